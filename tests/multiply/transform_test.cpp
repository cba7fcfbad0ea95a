// The transforms on the operands that strain their proofs.
#include <gmp.h>

#include <cmath>
#include <numbers>

#include "kernels/linear.hpp"
#include "kernels/transform/fft/unit_roots.hpp"
#include "kernels/transform/ntt/primes.hpp"
#include "multiply/fft/bound.hpp"
#include "multiply/fft/measured_error.hpp"
#include "multiply/transform/convolution.hpp"
#include "multiply/wrapped.hpp"
#include "support/products.hpp"

// The kernels' own headers refuse fast maths, which only the library's sources are shielded from.
#if !defined(__FAST_MATH__) && !defined(__ASSOCIATIVE_MATH__)
#define BIGMUL_TEST_FIELDS
#include "kernels/transform/ntt/float_field.hpp"
#include "kernels/transform/ntt/prime_ring.hpp"
#endif

namespace bigmul::test {
namespace {

using namespace detail;

Algorithm algorithm_of(Transform transform) {
  return transform == Transform::fft ? Algorithm::fft : Algorithm::ntt;
}

Plan typical_plan(Transform transform, std::size_t size) {
  return plan_whole({transform, Digits::typical, size, size}).value();
}

// The sum of digit(j) 2^(bits j), cut off at `size` limbs.
template <class Digit>
LimbVector from_digits(std::size_t size, unsigned bits, Digit digit) {
  LimbVector limbs;
  SignedDoubleLimb pending = 0;
  for (std::size_t j = 0; limbs.size() < size; ++j) {
    pending += SignedDoubleLimb{digit(j)} << (j * bits - kLimbBits * limbs.size());
    if ((j + 1) * bits >= kLimbBits * (limbs.size() + 1)) {
      limbs.push_back(static_cast<Limb>(pending));
      pending >>= kLimbBits;
    }
  }
  return limbs;
}

// Balanced digits of the given amplitude whose spectrum is as peaked as can be: constant of either
// sign, alternating, and sinusoids, one of which falls on a root of x^points - i.
std::vector<LimbVector> peaked_operands(std::size_t size, unsigned bits, std::size_t points,
                                        double amplitude) {
  std::vector<LimbVector> operands;
  const auto add = [&](auto shape) {
    operands.push_back(from_digits(size, bits, [&](std::size_t j) {
      return std::llround(amplitude * shape(static_cast<double>(j)));
    }));
  };
  add([](double) { return 1.0; });
  add([](double) { return -1.0; });
  for (const double frequency : {0.5, 1.0 / 3, 37.25 / static_cast<double>(points)}) {
    add([&](double j) { return std::cos(2 * std::numbers::pi * frequency * j); });
  }
  return operands;
}

Plan plan_with(Transform transform, const TransformShape& shape) {
  Plan plan{transform, shape, 0, 0};
  plan.wrap_size = shape.length() * plan.table().stripes() * shape.digit_bits / kLimbBits;
  return plan;
}

// Whether a plan that holds the whole product either refuses it, if it may, or gets it right.
testing::AssertionResult convolves(const Plan& plan, const LimbVector& a, const LimbVector& b,
                                   bool may_refuse) {
  LimbVector product(a.size() + b.size());
  if (!convolve(plan, product, a, b)) return testing::AssertionResult(may_refuse) << "refused";
  return same_limbs(product, gmp_product(a, b))
         << " with leaf " << plan.shape.leaf << ", " << plan.shape.levels << " levels and "
         << plan.shape.digit_bits << "-bit digits";
}

TEST(Transform, BothSidesOfEachChangeOfPlan) {
  Random random(1);
  for (const Transform transform : {Transform::fft, Transform::ntt}) {
    int changes = 0;
    for (std::size_t size = 1; size < 4000; ++size) {
      const Plan below = typical_plan(transform, size);
      const Plan above = typical_plan(transform, size + 1);
      if (below.wrap_size == above.wrap_size &&
          (2 * size < below.wrap_size) == (2 * size + 2 < above.wrap_size)) {
        continue;
      }
      ++changes;
      for (const std::size_t side : {size, size + 1}) {
        const LimbVector ones = all_ones(side);
        ASSERT_TRUE(multiplies(ones, ones, algorithm_of(transform)));
        // Where a short plan wraps this square, making up the rest carries through every limb.
        LimbVector top_only(side);
        top_only.back() = ~Limb{0};
        ASSERT_TRUE(multiplies(top_only, top_only, algorithm_of(transform)));
        ASSERT_TRUE(multiplies(random_limbs(random, side), random_limbs(random, side),
                               algorithm_of(transform)));
      }
    }
    EXPECT_GT(changes, 20);
  }
}

TEST(Transform, LongEnoughToBeCutIntoTiles) {
  Random random(2);
  for (const auto& [transform, size] : {std::pair{Transform::fft, 12'000U},
                                        {Transform::fft, 22'000U},
                                        {Transform::ntt, 50'000U},
                                        {Transform::ntt, 95'000U}}) {
    ASSERT_TRUE(multiplies(random_limbs(random, size), runs_of_bits(random, size),
                           algorithm_of(transform)));
  }
}

TEST(Ntt, EveryWidthLeafAndNumberOfPrimesOnTheLargestDigits) {
  for (const auto& [primes, least, most] : {std::array{3U, 64U, 66U}, {4U, 74U, 90U}}) {
    for (unsigned bits = least; bits <= most; bits += 2) {
      for (unsigned leaf = TransformShape::kMinLeaf; leaf <= TransformShape::kMaxLeaf; ++leaf) {
        const Plan plan =
            plan_with(Transform::ntt, {leaf, 5 + bits / 2 % 2, bits, primes, nullptr});
        const std::size_t size = plan.wrap_size / 3;
        const LimbVector ones = all_ones(size);
        ASSERT_TRUE(convolves(plan, all_ones(2 * size - 1), ones, false));
        ASSERT_TRUE(convolves(plan, ones, ones, false));
      }
    }
  }
}

// All-ones operands of the last size before the digits narrow come closest to the primes' product.
TEST(Ntt, TheLargestCoefficientsThatTheWidestDigitsAllow) {
  int limits = 0;
  for (std::size_t a_size : {0U, 3000U, 3700U, 4400U, 5300U}) {
    const auto plan_for = [&](std::size_t size) {
      return plan_whole({Transform::ntt, Digits::typical, size + a_size, size}).value().shape;
    };
    for (std::size_t size = 1; size < 6000; ++size) {
      const TransformShape shape = plan_for(size);
      const TransformShape next = plan_for(size + 1);
      if (next.channels != shape.channels || next.digit_bits == shape.digit_bits) continue;
      ++limits;
      ASSERT_TRUE(multiplies(all_ones(size + a_size), all_ones(size), Algorithm::ntt));
    }
  }
  EXPECT_GT(limits, 3);
}

TEST(Ntt, EveryPlanKeepsCoefficientsBelowThePrimesProduct) {
  for (std::size_t size = 1; size < std::size_t{1} << 34; size += 1 + size / 300) {
    const TransformShape shape = typical_plan(Transform::ntt, size).shape;
    LimbVector primes = {1, 0, 0, 0};
    for (unsigned i = 0; i < shape.channels; ++i)
      mpn_mul_1(primes.data(), primes.data(), 4, kPrimes[i]);
    const unsigned bits = 2 * shape.digit_bits;
    const DoubleLimb terms = DoubleLimb{divide_up(size * kLimbBits, shape.digit_bits)}
                             << bits % kLimbBits;
    LimbVector most(4);
    most[bits / kLimbBits] = low_limb(terms);
    most[bits / kLimbBits + 1] = high_limb(terms);
    ASSERT_LE(mpn_cmp(most.data(), primes.data(), 4), 0) << size;
  }
}

#ifdef BIGMUL_TEST_FIELDS

// No operands bring the residues on doubles near the ends of their ranges, so this starts there.
class RingOnDoubles : public testing::TestWithParam<unsigned> {
 protected:
  struct Scalar : VectorLanes<Scalar, 1> {
    static constexpr bool kFused = true;
    static double multiply_add(double a, double b, double c) { return std::fma(a, b, c); }
    static double multiply_subtract(double a, double b, double c) { return std::fma(-a, b, c); }
  };
  using Ring = PrimeRing<FloatField<Scalar>>;

  static SignedDoubleLimb exact(double x) { return static_cast<std::int64_t>(x); }

  // Just inside `size`, on the side of its sign.
  double near(double size) {
    return std::trunc(size * prime) - std::copysign(random() % 100'000, size);
  }

  [[nodiscard]] bool is_residue(double x, SignedDoubleLimb value, double size) const {
    return std::fabs(x) <= size * prime && x == std::trunc(x) &&
           (exact(x) - value) % exact(prime) == 0;
  }

  Random random{6};
  const double prime = static_cast<double>(kPrimes[GetParam()]);
  const Ring ring{{}, GetParam()};
};

TEST_P(RingOnDoubles, LeafTakesSizeEight) {
  constexpr std::size_t kLeaf = TransformShape::kMaxLeaf;
  for (int round = 0; round < 300; ++round) {
    // Halves are what reducing leaves largest.
    const double x_size = std::array{8.0, 7.5, -7.5, 2.5, -2.5}[random() % 5];
    const double y_size = std::array{-8.0, 7.5, -7.5}[random() % 3];
    const double root = round % 2 == 0 ? 1 : near(1);
    std::array<double, kLeaf> x;
    std::array<double, kLeaf> y;
    std::ranges::generate(x, [&] { return near(x_size); });
    std::ranges::generate(y, [&] { return near(y_size); });
    const bool square = round % 3 == 0;
    if (square) y = x;
    std::array<SignedDoubleLimb, 2 * kLeaf> whole{};
    for (std::size_t i = 0; i < kLeaf; ++i) {
      for (std::size_t j = 0; j < kLeaf; ++j) whole[i + j] += exact(x[i]) * exact(y[j]);
    }
    if (square) {
      ring.square_leaf<kLeaf>(x.data(), root);
    } else {
      ring.multiply_leaf<kLeaf>(x.data(), y.data(), root);
    }
    for (std::size_t k = 0; k < kLeaf; ++k) {
      ASSERT_TRUE(is_residue(x[k], whole[k] + whole[k + kLeaf] % exact(prime) * exact(root), 2))
          << x_size << " " << y_size;
    }
  }
}

TEST_P(RingOnDoubles, CrownOfFourLanesTakesSizeFour) {
  const auto roots = ring.crown_roots<Direction::inverse>(0);
  for (unsigned signs = 0; signs < 320; ++signs) {
    std::array<double, 4> v;
    for (unsigned i = 0; i < 4; ++i) v[i] = near((signs >> i & 1) != 0 ? -4 : 4);
    const SignedDoubleLimb left = exact(v[0] - v[1]);
    const SignedDoubleLimb right = exact(v[2] - v[3]) * exact(roots.right);
    const std::array expected = {exact(v[0] + v[1]) + exact(v[2] + v[3]), left + right,
                                 exact(v[0] + v[1]) - exact(v[2] + v[3]), left - right};
    ring.inverse4(v.data(), roots);
    for (unsigned i = 0; i < 4; ++i) ASSERT_TRUE(is_residue(v[i], expected[i], 2)) << signs;
  }
}

INSTANTIATE_TEST_SUITE_P(EveryPrime, RingOnDoubles, testing::Range(0U, unsigned{kPrimes.size()}));

#endif

TEST(Fft, ExtremeDigitsOfEveryWidth) {
  for (unsigned bits = 8; bits <= 24; ++bits) {
    for (unsigned leaf = TransformShape::kMinLeaf; leaf <= TransformShape::kMaxLeaf; ++leaf) {
      const Plan plan = plan_with(Transform::fft, {leaf, 5 + bits % 2, bits, 1, nullptr});
      const auto operands = peaked_operands(plan.wrap_size / 2 - 1, bits, 1000,
                                            std::ldexp(0.5, static_cast<int>(bits)));
      for (const LimbVector& a : operands) {
        ASSERT_TRUE(convolves(plan, a, operands[leaf - TransformShape::kMinLeaf], bits > 17));
        ASSERT_TRUE(convolves(plan, a, a, bits > 17));
        ASSERT_TRUE(multiplies(a, a, Algorithm::fft));
      }
    }
  }
}

TEST(Fft, FallsBackToNarrowerDigitsWhenTheBoundFails) {
  int fallbacks = 0;
  for (std::size_t size = 100; size < 3000; size += size / 4) {
    const Plan plan = typical_plan(Transform::fft, size);
    const unsigned bits = plan.shape.digit_bits;
    const LimbVector a =
        peaked_operands(size, bits, 1000, std::ldexp(0.5, static_cast<int>(bits)) - 1)[0];
    LimbVector result(std::min(2 * size, plan.wrap_size));
    if (convolve(plan, result, a, a)) continue;
    ++fallbacks;
    EXPECT_LT(measure_fft_error(a, a).digit_bits, bits);
    ASSERT_TRUE(multiplies(a, a, Algorithm::fft));
    ASSERT_TRUE(multiplies(a, a, Algorithm::automatic));

    LimbVector product(2 * size);
    Multiplier(a, size).multiply(product, a);
    ASSERT_TRUE(same_limbs(product, gmp_product(a, a)));
  }
  EXPECT_GT(fallbacks, 3);
}

// Real errors are far below the bound, so no product would show that it is applied too laxly. The
// longer operand reaches the points' imaginary parts, and the longer plan is cut into tiles.
TEST(Fft, RefusesJustWhenTheBoundFailsOnTheTrueNorms) {
  constexpr unsigned kBits = 22;
  for (const unsigned levels : {5U, 12U}) {
    const Plan plan = plan_with(Transform::fft, {5, levels, kBits, 1, nullptr});
    const double growth = fft_error_growth(plan.table(), plan.shape);
    const auto operand = [&](std::size_t size, double norm) {
      const std::size_t count = size * kLimbBits / kBits;
      const auto digit = std::llround(norm / std::sqrt(count));
      return from_digits(size, kBits, [&](std::size_t j) { return j < count ? digit : 0; });
    };
    for (const double bound : {0.496, 0.501}) {
      const double norm = std::sqrt(bound * 0x1p55 / growth);
      const LimbVector a = operand(plan.wrap_size * 3 / 4, 1.5 * norm);
      const LimbVector b = operand(plan.wrap_size / 5, norm / 1.5);
      const LimbVector c = operand(plan.wrap_size / 3, norm);
      LimbVector product(a.size() + b.size());
      const bool holds = bound < 0.5;
      EXPECT_EQ(convolve(plan, product, a, b).has_value(), holds) << levels;
      EXPECT_EQ(convolve(plan, product, b, a).has_value(), holds) << levels;
      EXPECT_EQ(Spectrum(plan, a).convolve(product, b).has_value(), holds) << levels;
      EXPECT_EQ(static_cast<bool>(convolves(plan, c, c, false)), holds) << levels;
    }
  }
}

// Peaked operands are scaled until the bound only just holds.
TEST(Fft, ObservedErrorStaysUnderTheBound) {
  Random random(3);
  double worst_share = 0;
  for (const std::size_t size : {70U, 300U, 1100U, 2500U, 7000U}) {
    const FftError typical =
        measure_fft_error(random_limbs(random, size), random_limbs(random, size));
    EXPECT_GT(typical.observed, 0);
    EXPECT_LT(typical.observed, typical.bound);
    EXPECT_LT(typical.bound, 0.5);

    const double most = std::ldexp(0.5, static_cast<int>(typical.digit_bits)) - 1;
    const double limit = most * std::sqrt(0.48 / (3 * typical.bound));
    for (const double amplitude : {limit, std::numbers::sqrt2 * limit}) {
      for (const LimbVector& a :
           peaked_operands(size, typical.digit_bits, typical.points, std::min(amplitude, most))) {
        const FftError error = measure_fft_error(a, a);
        ASSERT_TRUE(multiplies(a, a, Algorithm::fft));  // so the nearest integer is the true one
        EXPECT_LT(error.observed, error.bound);
        EXPECT_LT(error.bound, 0.5);
        worst_share = std::max(worst_share, error.observed / error.bound);
      }
    }
  }
  EXPECT_GT(worst_share, 0.02);  // these operands do strain the bound
}

TEST(Fft, TheBoundIsTheProvenOne) {
  // docs/exactness.md works this case: 4096 points, fused, on four lanes.
  TransformKernels fft{};
  fft.lanes = 4;
  fft.fused = true;
  const TransformShape shape{4, 8, 18, 1, nullptr};
  EXPECT_EQ(fft_error_growth(fft, shape), 328U);
  fft.fused = false;
  EXPECT_EQ(fft_error_growth(fft, shape), 362U);

  constexpr Limb kNormAtOneHalf = Limb{1} << 46;  // with a growth of 2^8
  EXPECT_TRUE(fft_rounds_exactly(256, kNormAtOneHalf, kNormAtOneHalf / 200 * 199));
  EXPECT_FALSE(fft_rounds_exactly(256, kNormAtOneHalf, kNormAtOneHalf / 300 * 299));
  EXPECT_FALSE(fft_rounds_exactly(256, Limb{1} << 61, Limb{1} << 61));
}

TEST(Fft, RootsAreAsAccurateAsTheProofAssumes) {
  if (std::numeric_limits<long double>::digits < 64) GTEST_SKIP() << "no wider type to judge by";
  Random random(4);
  constexpr long double kLimit = 0x1p-54L + 0x1p-60L;
  for (Turn round = 0; round < 20'000; ++round) {
    const Turn angle = round < 48 ? (round / 3 << 60) + round % 3 - 1 : random();
    // Within half a turn of zero, the judge's own error is below 2^-61.
    const long double radians =
        static_cast<std::int64_t>(angle) * 0x1p-63L * std::numbers::pi_v<long double>;
    const UnitRoot root = unit_root(angle);
    ASSERT_LT(std::fabs(root.re - std::cos(radians)), kLimit) << angle;
    ASSERT_LT(std::fabs(root.im - std::sin(radians)), kLimit) << angle;
  }
}

class Wrapped : public testing::Test {
 protected:
  // Draws operands on both sides of the sizes at which wrapping starts.
  void draw() {
    const auto operand = [&](std::size_t size) {
      return random() % 3 == 0   ? all_ones(size)
             : random() % 2 == 0 ? runs_of_bits(random, size)
                                 : random_limbs(random, size);
    };
    a = operand(1 + random() % (random() % 4 == 0 ? 60 : 1500));
    b = operand(1 + random() % (2 * a.size()));
    product = gmp_product(a, b);
  }

  Random random{5};
  LimbVector a;
  LimbVector b;
  LimbVector product;
};

TEST_F(Wrapped, SubtractProductFindsASmallDifferenceOfEitherSign) {
  for (int round = 0; round < 150; ++round) {
    draw();
    LimbVector expected = round % 5 == 0 ? LimbVector(a.size()) : runs_of_bits(random, a.size());
    expected.back() >>= 1;
    LimbVector minuend = product;
    minuend.push_back(0);
    if (round % 2 == 0 && compare(product, expected) >= 0) {
      subtract(minuend, minuend, expected);
      negate(expected);
    } else {
      add(minuend, minuend, expected);
    }
    LimbVector difference(a.size());
    subtract_product(difference, minuend, a, b);
    ASSERT_TRUE(same_limbs(difference, expected));
    WrappedFactor(b, a.size(), a.size() + 1).subtract_product(difference, minuend, a);
    ASSERT_TRUE(same_limbs(difference, expected));
  }
}

TEST_F(Wrapped, MiddleProductIsOffByAtMostOne) {
  for (int round = 0; round < 150; ++round) {
    draw();
    const std::size_t skip = random() % product.size();
    LimbVector window(1 + random() % divide_up(product.size() - skip, 2));
    if (round % 2 == 0) {
      middle_product(window, skip, a, b);
    } else {
      WrappedFactor(b, a.size(), std::max(skip + window.size(), product.size() - skip))
          .middle_product(window, skip, a);
    }
    subtract(window, window, std::span(product).subspan(skip, window.size()));
    increment(window);
    ASSERT_TRUE(compare(window, LimbVector{2}) <= 0) << a.size() << " " << b.size() << " " << skip;
  }
}

}  // namespace
}  // namespace bigmul::test

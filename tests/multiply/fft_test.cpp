// The FFT product on the operands that strain its proof.
#include <cmath>
#include <numbers>

#include "kernels/transform/digit_source.hpp"
#include "kernels/transform/fft/unit_roots.hpp"
#include "multiply/fft/bound.hpp"
#include "multiply/fft/measured_error.hpp"
#include "multiply/plans.hpp"
#include "runtime/float_environment.hpp"
#include "support/kernels.hpp"
#include "support/pi.hpp"

namespace bigmul::test {
namespace {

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

// The first segment of a product is never near enough to integers, and is wrong.
KernelSet straying_kernels() {
  KernelSet set = kernels();
  set.fft.store_if_near = [](Limbs product, const TransformShape& shape, const std::byte* columns,
                             ColumnRange range, Spills spills) {
    const bool near =
        KernelsInUse::replaced->fft.store_if_near(product, shape, columns, range, spills);
    if (range.begin == 0) ++product[0];
    return near && range.begin != 0;
  };
  return set;
}

TEST(Fft, ExtremeDigitsOfEveryWidth) {
  for (unsigned bits = 8; bits <= 24; ++bits) {
    for (unsigned leaf = kernels().fft.least_leaf; leaf <= TransformShape::kMaxLeaf; ++leaf) {
      const Plan plan = plan_with(Transform::fft, {leaf, 5 + bits % 2, bits, 1, nullptr});
      const auto operands = peaked_operands(plan.wrap_size / 2 - 1, bits, 1000,
                                            std::ldexp(0.5, static_cast<int>(bits)));
      for (const LimbVector& a : operands) {
        ASSERT_TRUE(convolves(plan, a, operands[leaf % operands.size()], bits > 17));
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
  Random random(5);
  for (const unsigned levels : {5U, 12U}) {
    const Plan plan = plan_with(Transform::fft, {5, levels, kBits, 1, nullptr});
    const double growth = fft_error_growth(plan.table(), plan.shape);
    const auto operand = [&](std::size_t size, double norm) {
      const std::size_t count = size * kLimbBits / kBits;
      const auto digit = std::llround(norm / std::sqrt(count));
      return from_digits(size, kBits, [&](std::size_t j) {
        return j >= count ? 0 : j + 1 < count && random() % 2 == 0 ? -digit : digit;
      });
    };
    for (const double bound : {0.496, 0.501, 0.931, 0.938}) {
      const double norm = std::sqrt(bound * 0x1p55 / growth);
      const LimbVector a = operand(plan.wrap_size * 3 / 4, 1.5 * norm);
      const LimbVector b = operand(plan.wrap_size / 5, norm / 1.5);
      const LimbVector c = operand(plan.wrap_size / 3, norm);
      LimbVector product(a.size() + b.size());
      const auto expect_accepted = [&](bool accepted) {
        SCOPED_TRACE(testing::Message() << levels << " levels, bound " << bound);
        EXPECT_EQ(convolve(plan, product, a, b).has_value(), accepted);
        EXPECT_EQ(convolve(plan, product, b, a).has_value(), accepted);
        EXPECT_EQ(Spectrum(plan, a).convolve(product, b).has_value(), accepted);
        EXPECT_EQ(static_cast<bool>(convolves(plan, c, c, false)), accepted);
      };
      expect_accepted(bound < 15.0 / 16);
      const KernelsInUse straying(straying_kernels());
      expect_accepted(bound < 0.5);
    }
  }
}

// Storing what was just loaded gives each digit over 2^levels, so any distance can be planted.
TEST(Fft, NoticesEachCoefficientThatIsNotNearAnInteger) {
  const DefaultFloatEnvironment environment;
  const TransformKernels& fft = kernels().fft;
  const Plan plan = plan_with(Transform::fft, {2, 6, 16, 1, nullptr});
  const ColumnRange all{0, plan.shape.length()};
  const std::size_t count = all.count * fft.stripes();
  const Block columns(all.count * fft.column_bytes(), Tenure::brief);
  LimbVector result(plan.wrap_size);
  std::vector<SignedDoubleLimb> spills(fft.stripes());
  for (std::size_t place = 0; place + 5 < count; ++place) {
    for (const int sixty_fourths : {3, -3, 5, -5, 16, 32}) {
      const LimbVector a = from_digits(plan.wrap_size - 1, 16, [&](std::size_t j) {
        return j + 4 >= count ? 0 : 64 * 7 + (j == place ? sixty_fourths : 0);
      });
      fft.load({&plan.shape, 0, columns.data()}, DigitSource(a), all, columns.data());
      ASSERT_EQ(fft.store_if_near(result, plan.shape, columns.data(), all, {spills.data(), 1}),
                std::abs(sixty_fourths) < 4)
          << sixty_fourths << "/64 at " << place;
    }
  }
}

TEST(Fft, FallsBackWhenACoefficientStrays) {
  Random random(6);
  const KernelsInUse straying(straying_kernels());
  int fallbacks = 0;
  for (std::size_t size = 100; size < 3000; size += size / 4) {
    const LimbVector a = random_limbs(random, 20 * size);
    const LimbVector b = random_limbs(random, size);
    const Plan plan = typical_plan(Transform::fft, size);
    LimbVector result(std::min(2 * size, plan.wrap_size));
    if (!convolve(plan, result, b, b)) ++fallbacks;
    ASSERT_TRUE(multiplies(b, b, Algorithm::fft));
    ASSERT_TRUE(multiplies(a, b, Algorithm::fft));
  }
  EXPECT_GT(fallbacks, 2);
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
    EXPECT_LT(typical.bound, 15.0 / 16);

    const double most = std::ldexp(0.5, static_cast<int>(typical.digit_bits)) - 1;
    const double limit = most * std::sqrt(0.9 / (3 * typical.bound));
    for (const double amplitude : {limit, std::numbers::sqrt2 * limit}) {
      for (const LimbVector& a :
           peaked_operands(size, typical.digit_bits, typical.points, std::min(amplitude, most))) {
        const FftError error = measure_fft_error(a, a);
        ASSERT_TRUE(multiplies(a, a, Algorithm::fft));  // so the nearest integer is the true one
        EXPECT_LT(error.observed, error.bound);
        EXPECT_LT(error.bound, error.observed <= kNearDistance ? 15.0 / 16 : 0.5);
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
  const auto verdict_at = [](double bound) {
    return fft_verdict(256, kNormAtOneHalf, static_cast<Limb>(4 * bound * bound * kNormAtOneHalf));
  };
  EXPECT_EQ(verdict_at(0.4990), Verdict::exact);
  EXPECT_EQ(verdict_at(0.4991), Verdict::exact_if_near);
  EXPECT_EQ(verdict_at(0.9356), Verdict::exact_if_near);
  EXPECT_EQ(verdict_at(0.9357), Verdict::unproven);
  EXPECT_EQ(fft_verdict(256, Limb{1} << 61, Limb{1} << 61), Verdict::unproven);
}

TEST(Fft, RootsAreAsAccurateAsTheProofAssumes) {
  if (std::numeric_limits<long double>::digits < 64) GTEST_SKIP() << "no wider type to judge by";
  Random random(4);
  constexpr long double kLimit = 0x1p-54L + 0x1p-60L;
  for (Turn round = 0; round < 20'000; ++round) {
    const Turn angle = round < 48 ? (round / 3 << 60) + round % 3 - 1 : random();
    // Within half a turn of zero, the judge's own error is below 2^-61.
    const long double radians = static_cast<std::int64_t>(angle) * 0x1p-63L * kPi;
    const UnitRoot root = unit_root(angle);
    ASSERT_LT(std::fabs(root.re - std::cos(radians)), kLimit) << angle;
    ASSERT_LT(std::fabs(root.im - std::sin(radians)), kLimit) << angle;
  }
}

}  // namespace
}  // namespace bigmul::test

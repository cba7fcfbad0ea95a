// The public products at every shape and threshold.
#include <cfenv>
#include <cmath>

#include "kernels/kernel_set.hpp"
#include "multiply/thresholds.hpp"
#include "support/products.hpp"

namespace bigmul::test {
namespace {

// Uniform in the logarithm.
std::size_t any_size(Random& random, double most) {
  return static_cast<std::size_t>(std::pow(most, std::uniform_real_distribution()(random)));
}

TEST(Multiply, EverySmallShape) {
  Random random(1);
  for (std::size_t a_size = 0; a_size <= 27; ++a_size) {
    for (std::size_t b_size = 0; b_size <= 27; ++b_size) {
      ASSERT_TRUE(multiplies(random_limbs(random, a_size), runs_of_bits(random, b_size)));
      ASSERT_TRUE(multiplies(all_ones(a_size), all_ones(b_size)));
    }
  }
}

TEST(Multiply, EverySizeOfSquareAndBalancedProductUpToTheTransforms) {
  Random random(2);
  constexpr std::array kDirect = {Algorithm::automatic, Algorithm::schoolbook,
                                  Algorithm::karatsuba};
  for (std::size_t size = 0; size <= 270; ++size) {
    for (const LimbVector& a :
         {random_limbs(random, size), runs_of_bits(random, size), all_ones(size)}) {
      ASSERT_TRUE(multiplies(a, a, kDirect));
      ASSERT_TRUE(multiplies(a, any_operand(random, size), kDirect));
    }
  }
}

TEST(Multiply, BothSidesOfEachThreshold) {
  Random random(3);
  std::vector<std::size_t> sizes = {1025};
  if (const detail::DigitKernels* const digits = detail::kernels().digits) {
    sizes.insert(sizes.end(), {digits->max_short_size + 1, digits->max_long_size + 1,
                               digits->max_karatsuba_size + 1});
  }
  const detail::Tuning& tuning = detail::tuning();
  for (const detail::Crossovers& from : {tuning.product, tuning.square, tuning.lopsided}) {
    sizes.insert(sizes.end(), {from.digits, from.karatsuba, from.karatsuba2, from.fft, from.ntt});
  }
  for (const std::size_t threshold : sizes) {
    // Past this a forced algorithm's own tests cover the same code far sooner.
    if (threshold > 50'000) continue;
    for (const std::size_t size : {threshold - 1, threshold}) {
      const auto algorithms = std::span(kAlgorithms).first(size < 2000 ? kAlgorithms.size() : 1);
      const LimbVector a = any_operand(random, size);
      ASSERT_TRUE(multiplies(a, a, algorithms));
      if (size < 300) {
        ASSERT_TRUE(multiplies(a, any_operand(random, 30 * size), algorithms));
      }
      for (const std::size_t other :
           {std::size_t{5}, std::size_t{13}, size / 2, size / 2 + 1, size}) {
        ASSERT_TRUE(multiplies(a, any_operand(random, other), algorithms));
      }
    }
  }
}

// Karatsuba's column sums on digits are largest when the differences are: one half full and the
// other empty, at both levels.
TEST(Multiply, KaratsubaWithEveryPatternOfFullQuarters) {
  const detail::DigitKernels* const digits = detail::kernels().digits;
  const std::size_t quarter = digits != nullptr ? digits->max_karatsuba_size / 4 : 25;
  const auto quarters = [quarter](unsigned pattern) {
    LimbVector limbs(4 * quarter);
    for (std::size_t i = 0; i < limbs.size(); ++i) limbs[i] = -Limb{pattern >> i / quarter & 1};
    return limbs;
  };
  for (unsigned pattern = 0; pattern < 256; ++pattern) {
    ASSERT_TRUE(multiplies(quarters(pattern % 16), quarters(pattern / 16), Algorithm::karatsuba));
  }
}

// Differences that are left unborrowed have digits of either sign, and are largest where one piece
// is full and the other empty. The pieces are whole blocks of 48-bit digits.
TEST(Multiply, KaratsubaWithFullAndEmptyPieces) {
  Random random(11);
  for (const std::size_t piece : {9U, 12U, 15U, 18U, 21U, 24U, 30U, 36U}) {
    for (std::size_t pieces = 2; pieces * piece <= 192; pieces *= 2) {
      const auto operand = [&] {
        LimbVector limbs;
        while (limbs.size() < pieces * piece) limbs.insert(limbs.end(), piece, -(random() % 2));
        return limbs;
      };
      for (int round = 0; round < 60; ++round) {
        const LimbVector a = operand();
        ASSERT_TRUE(multiplies(a, operand(), Algorithm::karatsuba));
        ASSERT_TRUE(multiplies(a, a, Algorithm::karatsuba));
      }
    }
  }
}

// On doubles, the low half of a product of digits is largest at a tie, where its sign follows the
// parity of the high half. Digits of 2^24 and an odd multiple of 2^23 make every term such a tie,
// and their neighbours make every term nearly one of the same sign.
TEST(Multiply, DigitsWhoseProductsRoundWorst) {
  const auto repeated = [](Limb digit, std::size_t size) {
    const std::array<Limb, 3> block = {digit | digit << 48, digit >> 16 | digit << 32,
                                       digit >> 32 | digit << 16};
    LimbVector limbs(size);
    for (std::size_t i = 0; i < size; ++i) limbs[i] = block[i % 3];
    return limbs;
  };
  constexpr Limb kHalf = Limb{1} << 23;
  constexpr Limb kRootOfTie = 11'863'283;  // the square root of 2^47, rounded down
  for (const std::size_t size : {21U, 24U, 36U, 42U, 48U, 49U, 96U, 97U, 192U}) {
    for (const Limb digit : {kHalf - 1, kHalf, kHalf + 1, 3 * kHalf, kRootOfTie, kRootOfTie + 1}) {
      const LimbVector a = repeated(digit, size);
      ASSERT_TRUE(multiplies(a, a));
      ASSERT_TRUE(multiplies(a, repeated(2 * kHalf, size)));
      ASSERT_TRUE(multiplies(a, repeated(2 * kHalf, 3 * size)));
    }
  }
}

TEST(Multiply, NeitherHeedsTheRoundingModeNorRaisesAFlag) {
  Random random(10);
  for (const int mode : {FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO, FE_TONEAREST}) {
    for (const std::size_t size : {30U, 48U, 96U}) {
      const LimbVector a = random_limbs(random, size);
      const LimbVector b = random_limbs(random, size);
      std::fesetround(mode);
      std::feclearexcept(FE_ALL_EXCEPT);
      const bool exact = multiplies(a, a) && multiplies(a, b);
      const int raised = std::fetestexcept(FE_ALL_EXCEPT);
      std::fesetround(FE_TONEAREST);
      EXPECT_TRUE(exact) << mode << " " << size;
      EXPECT_EQ(raised, 0);
    }
  }
}

TEST(Multiply, RandomShapes) {
  Random random(4);
  for (int round = 0; round < 150; ++round) {
    ASSERT_TRUE(multiplies(any_operand(random, any_size(random, 1500)),
                           any_operand(random, any_size(random, 1500))));
  }
}

TEST(Multiply, Unbalanced) {
  Random random(5);
  for (const std::size_t b_size : {1U, 2U, 9U, 40U, 150U, 700U}) {
    ASSERT_TRUE(multiplies(any_operand(random, b_size), any_operand(random, 12'000 + b_size)));
  }
}

TEST(Multiply, HighZeroLimbsAndOperandsThatShareMemory) {
  Random random(6);
  LimbVector a = random_limbs(random, 600);
  const std::span<const Limb> view = a;
  ASSERT_TRUE(multiplies(view, view.first(599)));
  ASSERT_TRUE(multiplies(view.subspan(1), view.first(599)));
  std::fill(a.begin() + 3, a.end(), 0);
  ASSERT_TRUE(multiplies(a, a));
  ASSERT_TRUE(multiplies(a, LimbVector(400)));
}

}  // namespace
}  // namespace bigmul::test

// The public products and the loops under them, as a caller sees them.
#include <gmp.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cfenv>
#include <cmath>
#include <stdexcept>

#include "kernels/linear.hpp"
#include "multiply/thresholds.hpp"
#include "support/products.hpp"

namespace bigmul::test {
namespace {

LimbVector any_operand(Random& random, std::size_t size) {
  switch (random() % 4) {
    case 0:
      return all_ones(size);
    case 1:
      return runs_of_bits(random, size);
    default:
      return random_limbs(random, size);
  }
}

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
  for (const std::size_t size : {48U, 49U, 96U, 97U}) {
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

// Limbs with an unmapped page on both sides.
class GuardedLimbs {
 public:
  GuardedLimbs()
      : base_(static_cast<std::byte*>(
            mmap(nullptr, kBytes + 2 * page_, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0))) {
    EXPECT_EQ(mprotect(base_ + page_, kBytes, PROT_READ | PROT_WRITE), 0);
  }
  GuardedLimbs(const GuardedLimbs&) = delete;
  GuardedLimbs& operator=(const GuardedLimbs&) = delete;
  ~GuardedLimbs() { munmap(base_, kBytes + 2 * page_); }

  std::span<Limb> place(const LimbVector& value, bool at_end) {
    const std::span all(reinterpret_cast<Limb*>(base_ + page_), kBytes / sizeof(Limb));
    const std::span<Limb> limbs = at_end ? all.last(value.size()) : all.first(value.size());
    std::copy(value.begin(), value.end(), limbs.begin());
    return limbs;
  }

 private:
  static constexpr std::size_t kBytes = 1 << 16;
  std::size_t page_ = static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
  std::byte* base_;
};

TEST(Multiply, TouchesNothingOutsideItsSpans) {
  Random random(7);
  std::array<GuardedLimbs, 3> memory;
  for (std::size_t a_size = 1; a_size < 3000; a_size += 1 + a_size / 12) {
    for (const bool at_end : {false, true}) {
      const auto a = memory[0].place(random_limbs(random, a_size), at_end);
      const auto b = at_end && a_size % 3 == 0
                         ? a
                         : memory[1].place(random_limbs(random, 1 + random() % a_size), at_end);
      const LimbVector expected = gmp_product(a, b);
      for (const Algorithm algorithm : kAlgorithms) {
        const auto product = memory[2].place(LimbVector(expected.size()), at_end);
        multiply(product, a, b, algorithm);
        ASSERT_TRUE(same_limbs(product, expected));
      }
    }
  }
}

TEST(Multiply, RejectsAProductOfTheWrongSize) {
  for (const std::size_t size : {0U, 1U, 2U, 4U, 100U}) {
    const LimbVector a(size, 1);
    for (const Algorithm algorithm : kAlgorithms) {
      LimbVector product(2 * size + 1, 7);
      EXPECT_THROW(multiply(product, a, a, algorithm), std::invalid_argument);
      EXPECT_THROW(square(product, a, algorithm), std::invalid_argument);
      EXPECT_THROW(Multiplier(a, size).multiply(product, a), std::invalid_argument);
      EXPECT_EQ(product, LimbVector(2 * size + 1, 7));
    }
  }
}

TEST(Multiply, RejectsJustTheProductsThatOverlapAnOperand) {
  for (const std::size_t size : {1U, 2U, 3U, 20U}) {
    LimbVector memory(6 * size, 1);
    const LimbVector other(size, 2);
    const std::span<Limb> product = std::span(memory).subspan(2 * size, 2 * size);
    for (std::size_t start = 0; start <= 5 * size; ++start) {
      const auto a = std::span(memory).subspan(start, size);
      if (start <= size || start >= 4 * size) {
        multiply(product, a, other);
        EXPECT_TRUE(same_limbs(product, gmp_product(a, other)));
        continue;
      }
      EXPECT_THROW(multiply(product, a, other), std::invalid_argument);
      EXPECT_THROW(multiply(product, other, a), std::invalid_argument);
      EXPECT_THROW(square(product, a), std::invalid_argument);
    }
  }
}

TEST(Multiply, RejectsAnUnknownAlgorithm) {
  const LimbVector a = {3};
  LimbVector product(2);
  EXPECT_THROW(multiply(product, a, a, static_cast<Algorithm>(5)), std::invalid_argument);
}

TEST(Multiplier, TakesOperandsOfAnySizeWhateverItWasPreparedFor) {
  Random random(8);
  for (const std::size_t factor_size : {0U, 3U, 200U, 700U}) {
    for (const std::size_t hint : {std::size_t{0}, factor_size / 3, factor_size, ~std::size_t{0}}) {
      const LimbVector factor = any_operand(random, factor_size);
      const Multiplier multiplier(LimbVector(factor), hint);  // from a temporary
      ASSERT_TRUE(same_limbs(multiplier.factor(), factor));
      for (const std::size_t size : {std::size_t{0}, std::size_t{1}, factor_size / 3, factor_size,
                                     factor_size + 1, 20 * factor_size}) {
        const LimbVector operand = any_operand(random, size);
        LimbVector product(factor_size + size, 1);
        multiplier.multiply(product, operand);
        ASSERT_TRUE(same_limbs(product, gmp_product(factor, operand)))
            << factor_size << " " << size;
      }
    }
  }
}

TEST(Linear, MatchesGmp) {
  Random random(9);
  for (std::size_t round = 0; round < 2000; ++round) {
    const LimbVector a = any_operand(random, 1 + round % 110);
    const LimbVector b = any_operand(random, a.size());
    const Limb factor = round % 3 == 0 ? ~Limb{0} : random();
    const auto bits = static_cast<unsigned>(1 + random() % 63);
    const auto size = std::ssize(a);
    LimbVector ours = b;
    LimbVector gmp = b;
    const auto agree = [&](Limb our_carry, Limb gmp_carry) {
      return our_carry == gmp_carry && ours == gmp;
    };
    ASSERT_TRUE(agree(detail::add_multiple(ours, a, factor),
                      mpn_addmul_1(gmp.data(), a.data(), size, factor)));
    ASSERT_TRUE(agree(detail::subtract_multiple(ours, b, factor),
                      mpn_submul_1(gmp.data(), b.data(), size, factor)));
    ASSERT_TRUE(agree(detail::multiply_limb(ours, a, factor),
                      mpn_mul_1(gmp.data(), a.data(), size, factor)));
    ASSERT_TRUE(agree(detail::add(ours, a, b), mpn_add_n(gmp.data(), a.data(), b.data(), size)));
    ASSERT_TRUE(
        agree(detail::subtract(ours, a, b), mpn_sub_n(gmp.data(), a.data(), b.data(), size)));
    ASSERT_TRUE(agree(detail::shift_left(ours, ours, bits),
                      mpn_lshift(gmp.data(), gmp.data(), size, bits)));
    ASSERT_TRUE(agree(detail::shift_right(ours, ours, bits),
                      mpn_rshift(gmp.data(), gmp.data(), size, bits)));
  }
}

}  // namespace
}  // namespace bigmul::test

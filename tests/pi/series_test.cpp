// Binary splitting against GMP, and the exact division by which it cancels.
#include <gmpxx.h>
#include <gtest/gtest.h>

#include "pi/exact_divisor.hpp"
#include "pi/splitting.hpp"
#include "support/integers.hpp"
#include "support/kernels.hpp"
#include "support/stand_in.hpp"

namespace bigmul::test {
namespace {

using namespace detail;

Integer odd_divisor(Random& random, std::size_t size) {
  return random_positive(random, size).set_bit(0);
}

testing::AssertionResult divides(const ExactDivisor& by, const Integer& divisor,
                                 const Integer& quotient) {
  const Integer dividend = gmp(mpz_mul, divisor, quotient);
  const Buffer<Limb> found = by.quotient_of(dividend.limbs());
  if (found.span().size() == dividend.limbs().size() - by.size() + 1 &&
      Integer::from_limbs(found.span()) == quotient) {
    return testing::AssertionSuccess();
  }
  return testing::AssertionFailure() << dividend.limbs().size() << " limbs by " << by.size();
}

// The quotients reach from one limb to well past what the transform holds. Half of the inverses are
// negative.
TEST(ExactDivisor, FindsEveryLengthOfQuotient) {
  constexpr std::size_t kLeast = ExactDivisor::kLeastTransformedLimbs;
  Random random(1);
  for (const Transform transform : {Transform::fft, Transform::ntt}) {
    for (const std::size_t size : {std::size_t{1}, kLeast - 1, kLeast, 3 * kLeast, 20 * kLeast}) {
      for (const std::size_t expected : {size, size + 70, 4 * size + 300, 5 * size + 1000}) {
        const Integer divisor = odd_divisor(random, size);
        const ExactDivisor by(divisor, expected, transform);
        const std::size_t fit = plan_negacyclic(transform, expected + 1).value().wrap_size - size;
        for (const std::size_t length : {std::size_t{1}, fit / 2 + 1, fit, fit + 1, 2 * fit}) {
          ASSERT_TRUE(divides(by, divisor, random_positive(random, length)));
          ASSERT_TRUE(divides(by, divisor, Integer::from_limbs(all_ones(length))));
        }
        ASSERT_TRUE(
            divides(by, divisor, random_positive(random, std::max<std::size_t>(fit, 2) - 1)));
      }
    }
  }
}

TEST(ExactDivisor, WorksInTiles) {
  Random random(2);
  for (const Transform transform : {Transform::fft, Transform::ntt}) {
    const std::size_t size = transform == Transform::fft ? 70'000 : 400'000;
    const Integer divisor = odd_divisor(random, 40);
    const Integer quotient = Integer::from_limbs(random_limbs(random, size - 40));
    EXPECT_TRUE(divides(ExactDivisor(divisor, size, transform), divisor, quotient));
  }
}

TEST(ExactDivisor, PassesOverAModulusThatSharesAFactor) {
  Random random(3);
  for (const Transform transform : {Transform::fft, Transform::ntt}) {
    // With k an odd number m of times j, B^j + 1 divides B^k + 1.
    std::size_t size = 500;
    std::size_t j = 0;
    for (; j == 0; size += 50) {
      const std::size_t k = plan_negacyclic(transform, size + 1).value().wrap_size;
      if (k % 3 == 0) j = k / 3;
    }
    const Integer divisor = (Integer(1) << j * kLimbBits) + 1;
    EXPECT_TRUE(
        divides(ExactDivisor(divisor, size - 50, transform), divisor, random_positive(random, j)));
  }
}

TEST(ExactDivisor, DividesAnywayIfTheFftRefuses) {
  static bool refuses_once = false;
  KernelSet set = kernels();
  set.fft.load = [](Channel channel, const DigitSource& source, ColumnRange range, std::byte* to) {
    if (std::exchange(refuses_once, false)) return Limb{1} << 61;
    return KernelsInUse::replaced->fft.load(channel, source, range, to);
  };
  const KernelsInUse in_use(set);
  Random random(4);
  const Integer divisor = odd_divisor(random, 20);
  const ExactDivisor by(divisor, 400, Transform::fft);
  refuses_once = true;
  EXPECT_TRUE(divides(by, divisor, random_positive(random, 350)));
  EXPECT_FALSE(refuses_once);
}

struct PlainSum {
  mpz_class p;
  mpz_class q;
  mpz_class t;
};

// By the definition in splitting.hpp, with nothing cancelled.
PlainSum plain_sum(std::uint64_t begin, std::uint64_t end) {
  if (end - begin == 1) {
    const mpz_class k = end;
    const mpz_class q = k * k * k * 10'939'058'860'032'000;
    return {(6 * k - 5) * (2 * k - 1) * (6 * k - 1), q,
            (13'591'409 + 545'140'134 * (k - 1)) * q * (begin % 2 == 0 ? 1 : -1)};
  }
  const PlainSum left = plain_sum(begin, (begin + end) / 2);
  const PlainSum right = plain_sum((begin + end) / 2, end);
  return {left.p * right.p, left.q * right.q, left.t * right.q + left.p * right.t};
}

mpz_class to_mpz(ConstLimbs limbs) { return mpz_class(Mpz(Integer::from_limbs(limbs))); }

// Returns the bits of the factor that P, Q and T have lost.
std::size_t expect_exact_sum(TermRange range) {
  const PiOptions options;
  Progress progress(options);
  const StoredSum sum = sum_range(NearSpace(), range, progress);
  const PlainSum plain = plain_sum(range.begin, range.end);
  const mpz_class factor = plain.p / to_mpz(sum.p);
  EXPECT_TRUE(to_mpz(sum.p) * factor == plain.p && to_mpz(sum.t) * factor == plain.t &&
              (to_mpz(sum.q) << sum.q_zeros * kLimbBits) * factor == plain.q)
      << range.begin << " to " << range.end;
  EXPECT_TRUE(sum.p.back() != 0 && sum.q.back() != 0 && sum.t.back() != 0 && sum.q[0] != 0);
  return mpz_sizeinbase(factor.get_mpz_t(), 2);
}

// The late ranges belong to runs far too long for a test, where p(k) and q(k) have more limbs. The
// sizes lie around those at which a tree gains a merge, a cancelling depth and a second block.
TEST(PiSeries, SumsRangesExactly) {
  for (const std::uint64_t end :
       {std::uint64_t{2100}, (std::uint64_t{1} << 21) - 2, std::uint64_t{70'000'000},
        (std::uint64_t{1} << 32) - 2, std::uint64_t{33'838'536'000}, kMostTerms}) {
    for (std::uint64_t terms = 6; terms <= 90; terms += 2) expect_exact_sum({end - terms, end});
    for (const std::uint64_t terms : {334U, 336U, 350U, 670U, 672U, 1344U, 2048U, 2050U, 2052U}) {
      expect_exact_sum({end - terms, end});
    }
  }
}

TEST(PiSeries, CancelsInLongRanges) {
  for (const TermRange range : {TermRange{0, 36'002}, TermRange{5'000'000, 5'020'478},
                                TermRange{kMostTerms - 12'286, kMostTerms}}) {
    EXPECT_GT(expect_exact_sum(range), 11 * range.size());
  }
  const StandInThreads threads(8);
  EXPECT_GT(expect_exact_sum({1000, 21'000}), 10 * 20'000);
}

}  // namespace
}  // namespace bigmul::test

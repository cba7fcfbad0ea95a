#include <gtest/gtest.h>

#include <algorithm>
#include <stdexcept>
#include <thread>
#include <vector>

#include "number_theory/factor/methods.hpp"
#include "number_theory/searches.hpp"

namespace bigmul::test {
namespace {

class Factor : public Searches {
 protected:
  const SearchOptions unlimited{};
  detail::Search search{unlimited};
};

Integer multiplied(const Powers& powers) {
  Integer n = 1;
  for (const auto& [base, exponent] : powers) n *= pow(base, exponent);
  return n;
}

void check_factors(Powers primes, const SearchOptions& options = {}) {
  std::ranges::sort(primes, {}, &IntegerPower::base);
  const Factorization found = factor(multiplied(primes), options);
  EXPECT_EQ(found.primes, primes);
  EXPECT_TRUE(found.complete());
}

// What holds however early the search stopped.
void check_account(const Factorization& found, const Integer& n) {
  EXPECT_EQ(found.sign * multiplied(found.primes) * multiplied(found.composites) *
                multiplied(found.untested),
            n);
  Integer earlier = 1;
  for (const Powers* list : {&found.primes, &found.composites}) {
    EXPECT_TRUE(std::ranges::is_sorted(*list, {}, &IntegerPower::base));
    for (const IntegerPower& power : *list) {
      EXPECT_GT(power.base, 1);
      EXPECT_EQ(mpz_probab_prime_p(Mpz(power.base), 20) != 0, list == &found.primes) << power;
      EXPECT_EQ(gmp(mpz_gcd, earlier, power.base), 1);
      earlier *= power.base;
    }
  }
}

TEST_F(Factor, EverySmallNumber) {
  EXPECT_THROW((void)factor(0), std::domain_error);
  for (int n = 1; n < 2000; ++n) {
    Factorization expected;
    for (int rest = n, p = 2; rest != 1; ++p) {
      if (rest % p == 0) expected.primes.push_back({p, 0});
      for (; rest % p == 0; rest /= p) ++expected.primes.back().exponent;
    }
    ASSERT_EQ(factor(n), expected) << n;
    expected.sign = -1;
    ASSERT_EQ(factor(-n), expected) << n;
  }
}

TEST_F(Factor, KnownAnswers) {
  check_factors({{274177}, {67280421310721}});      // 2^64 + 1
  check_factors({{193707721}, {761838257287}});     // 2^67 - 1
  check_factors({{149491}, {747451}, {34233211}});  // a strong pseudoprime to the bases up to 31
  check_factors({{32749, 2}, {32771}, {32779}});    // around the end of the table of primes
  check_factors({{32771, 2}});
  check_factors({{safe_prime()}});
}

// Chernick's, in which each p - 1 has the same largest prime.
TEST_F(Factor, CarmichaelNumbers) {
  int found = 0;
  for (Integer k = 1 << 24; found < 4; ++k) {
    const Powers primes = {{6 * k + 1}, {12 * k + 1}, {18 * k + 1}};
    if (!std::ranges::all_of(primes, is_probable_prime, &IntegerPower::base)) continue;
    check_factors(primes);
    ++found;
  }
}

TEST_F(Factor, RandomPrimePowers) {
  for (int round = 0; round < 24; ++round) {
    Powers primes;
    for (std::uint64_t bits = 2 + random() % 20; bits < 30; bits += 1 + random() % 6) {
      primes.push_back({prime(bits), round % 2 == 0 ? 1 : 1 + random() % 3});
    }
    if (round % 3 == 0) primes.push_back({prime(100), 1 + random() % 2});
    check_factors(primes);
  }
}

TEST_F(Factor, ManyPrimesThatAreFoundTogether) {
  Powers primes = {{32771}};
  while (primes.size() < 40) primes.push_back({next_prime(primes.back().base), 1 + random() % 3});
  check_factors(primes);
}

TEST_F(Factor, LongPowersTakeNoEffort) {
  check_factors({{2, 9000}, {3, 1000}, {safe_prime(), 41}}, {.max_effort = 0});
  check_factors({{40'009, 6}, {(Integer(1) << 2203) - 1, 3}}, {.max_effort = 5000});
}

// Modulo 2^k + 1 or 2^k - 1, small bases and constants are at their least random.
TEST_F(Factor, NeighboursOfPowersOfTwo) {
  for (unsigned k = 60; k < 80; ++k) {
    for (const Integer& n : {(Integer(1) << k) - 1, (Integer(1) << k) + 1}) {
      const Factorization found = factor(n);
      check_account(found, n);
      EXPECT_TRUE(found.complete());
    }
  }
}

TEST_F(Factor, ClosePrimesByFermat) {
  const Integer p = prime(256);
  for (const unsigned gap_bits : {0U, 128U, 139U}) {
    const Integer q = next_prime(p + (Integer(1) << gap_bits));
    EXPECT_EQ(detail::split_by_fermat(p * q, search), p);
    check_factors({{3}, {p}, {q}}, {.max_effort = 1000});
  }
  EXPECT_EQ(detail::split_by_fermat(p * next_prime(2 * p), search), std::nullopt);
}

TEST_F(Factor, SmallPrimesByRho) {
  for (const unsigned other_bits : {40U, 200U, 700U}) {
    const Integer p = prime(20);
    EXPECT_EQ(detail::split_by_rho(p * prime(other_bits), search), p);
  }
  EXPECT_EQ(detail::split_by_rho(prime(60) * prime(60), search), std::nullopt);
}

TEST_F(Factor, EachStageOfPMinusOne) {
  constexpr std::uint64_t kBound = 1024;
  const Integer other = prime(100);
  for (const int last : {1, 1031, 16'381, 16'411}) {
    const Integer p = smooth_prime(70, 10, last);
    EXPECT_EQ(detail::split_by_p_minus_1(p * other, kBound, search),
              last < 16'384 ? detail::Divisor(p) : std::nullopt);
  }
  // Both primes are found at the same step.
  const Integer p = smooth_prime(70, 9, 1021);
  const Integer q = smooth_prime(70, 9, 1021);
  const detail::Divisor divisor = detail::split_by_p_minus_1(p * q, kBound, search);
  EXPECT_TRUE(divisor == p || divisor == q);
  check_factors({{smooth_prime(150, 12)}, {prime(200)}}, {.max_effort = 1'000'000});
}

// By the orders that PARI/GP gives, just one of the first 32 curves finds each prime, and only in
// its second stage. None finds the last.
TEST_F(Factor, SecondStageOfTheCurves) {
  const Integer other = (Integer(1) << 61) - 1;
  const auto split = [&](const Integer& p, std::uint64_t bound) {
    return detail::split_by_curves(p * other, bound, 0, 32, search);
  };
  for (const int offset : {115, 117, 253, 325, 621, 747, 757, 807}) {
    const Integer p = (Integer(1) << 36) + offset;
    EXPECT_EQ(split(p, 125), p);
  }
  set_threads(3);
  const Integer p = (Integer(1) << 54) + 477;
  EXPECT_EQ(split(p, 2000), p);
  EXPECT_EQ(split((Integer(1) << 36) + 165, 125), std::nullopt);
}

TEST_F(Factor, EveryLimitLeavesATrueAccountOnAnyNumberOfThreads) {
  const Integer n = -12 * pow(prime(20), 2) * prime(30) * prime(38) * prime(70);
  std::size_t most_primes = 0;
  for (std::uint64_t effort = 0;; effort = 3 * effort + 500) {
    set_threads(1);
    const Factorization found = factor(n, {.max_effort = effort});
    check_account(found, n);
    EXPECT_GE(found.primes.size(), most_primes);
    most_primes = found.primes.size();
    set_threads(3);
    EXPECT_EQ(factor(n, {.max_effort = effort}), found);
    if (found.complete()) break;
  }
  EXPECT_EQ(most_primes, 6U);
}

TEST_F(Factor, MarksWhatIsLeft) {
  const Factorization found = factor(10 * pow(hard_composite(), 2), {.max_effort = 10'000});
  EXPECT_EQ(found.primes, (Powers{{2}, {5}}));
  EXPECT_EQ(found.composites, (Powers{{hard_composite(), 2}}));
  EXPECT_FALSE(found.complete());

  // There was no time to show that this is prime, so it is called neither prime nor composite.
  const Integer mersenne = (Integer(1) << 4253) - 1;
  const Factorization untested = factor(3 * mersenne, {.max_effort = 100});
  EXPECT_EQ(untested.primes, (Powers{{3}}));
  EXPECT_EQ(untested.untested, (Powers{{mersenne}}));
  EXPECT_TRUE(untested.composites.empty() && !untested.complete());
  check_factors({{3}, {mersenne}});
}

TEST_F(Factor, ReportsOnTheCallersThreadUntilCancelled) {
  set_threads(3);
  const std::thread::id caller = std::this_thread::get_id();
  std::uint64_t effort = 0;
  bool cancelled = false;
  const auto progress = [&](const SearchProgress& now) {
    EXPECT_FALSE(cancelled);
    EXPECT_EQ(std::this_thread::get_id(), caller);
    EXPECT_EQ(now.bits, hard_composite().bit_length());
    EXPECT_GE(now.effort, effort);
    effort = now.effort;
    cancelled = now.method == "elliptic curves";
    return !cancelled;
  };
  const Factorization found = factor(7 * hard_composite(), {.progress = progress});
  EXPECT_EQ(found.primes, (Powers{{7}}));
  EXPECT_EQ(found.composites, (Powers{{hard_composite()}}));
}

TEST_F(Factor, TheCallbacksExceptionReachesTheCaller) {
  const auto progress = [](const SearchProgress& /*now*/) -> bool { throw SearchStopped("mine"); };
  EXPECT_THROW((void)factor(hard_composite(), {.progress = progress}), SearchStopped);
}

}  // namespace
}  // namespace bigmul::test

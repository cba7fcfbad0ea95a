// Pi against the Gauss-Legendre iteration in GMP, which shares no formula with the library.
#include <gmpxx.h>
#include <gtest/gtest.h>

#include <bigmul/pi.hpp>
#include <bigmul/runtime.hpp>
#include <string>
#include <thread>
#include <vector>

#include "kernels/linear.hpp"
#include "pi/chudnovsky.hpp"
#include "pi/digits.hpp"
#include "pi/verify.hpp"
#include "runtime/scratch.hpp"
#include "support/stand_in.hpp"

namespace bigmul::detail {
namespace {

constexpr std::size_t kOracleLimbs = 11'000;
constexpr std::size_t kOracleDigits = 170'000;

// floor(pi B^limbs), for limbs well below kOracleLimbs.
mpz_class scaled_pi(std::size_t limbs) {
  constexpr std::size_t kBits = kOracleLimbs * kLimbBits;
  static const mpz_class pi = [] {
    mpz_class a = mpz_class(1) << kBits;
    mpz_class b = sqrt(a * a / 2);
    mpz_class t = a / 4;
    for (unsigned step = 0; abs(a - b) > 2; ++step) {
      const mpz_class mean = (a + b) / 2;
      b = sqrt(a * b);
      t -= (a - mean) * (a - mean) << step >> kBits;
      a = mean;
    }
    return mpz_class(a * b / t);
  }();
  return pi >> (kBits - limbs * kLimbBits);
}

std::string expected_text(std::size_t count, int base = 10) {
  const auto all_digits = [](int radix) {
    mpz_class scale;
    mpz_ui_pow_ui(scale.get_mpz_t(), static_cast<unsigned>(radix), kOracleDigits);
    const mpz_class digits = scaled_pi(kOracleLimbs) * scale >> kOracleLimbs * kLimbBits;
    return digits.get_str(radix).insert(1, ".");
  };
  static const std::string decimal = all_digits(10);
  static const std::string hexadecimal = all_digits(16);
  return (base == 10 ? decimal : hexadecimal).substr(0, count == 0 ? 1 : count + 2);
}

mpz_class to_mpz(ConstLimbs limbs) {
  mpz_class value;
  mpz_import(value.get_mpz_t(), limbs.size(), -1, sizeof(Limb), 0, 0, limbs.data());
  return value;
}

class WithThreads {
 public:
  explicit WithThreads(unsigned count) { set_threads(count); }
  ~WithThreads() { set_threads(1); }
};

const PiOptions kNoOptions;

TEST(Pi, StartsAsEveryoneKnows) {
  EXPECT_EQ(pi_digits(0), "3");
  EXPECT_EQ(pi_digits(4), "3.1415");
  EXPECT_EQ(pi_digits(16, {.base = 16}), "3.243f6a8885a308d3");
}

TEST(Pi, IsRightAtEveryShortLength) {
  for (std::size_t count = 0; count <= 3000; ++count) {
    ASSERT_EQ(pi_digits(count), expected_text(count));
  }
  for (std::size_t count = 0; count <= 400; ++count) {
    ASSERT_EQ(pi_digits(count, {.verify = true}), expected_text(count));
    ASSERT_EQ(pi_digits(count, {.base = 16, .verify = true}), expected_text(count, 16));
  }
}

TEST(Pi, IsRightAroundTheFiveZeros) {
  ASSERT_TRUE(expected_text(17'538).ends_with("00000"));
  for (std::size_t count = 17'528; count <= 17'542; ++count) {
    ASSERT_TRUE(pi_digits(count) == expected_text(count)) << count;
  }
}

TEST(Pi, IsRightAtLongerLengthsOnAnyThreads) {
  for (std::size_t count = 3001, round = 0; count < kOracleDigits; count += count / 2, ++round) {
    const WithThreads threads(round % 2 == 0 ? 1 : 2);
    const int base = round % 3 == 0 ? 16 : 10;
    ASSERT_TRUE(pi_digits(count, {.base = base, .verify = true}) == expected_text(count, base))
        << count;
  }
}

// Long enough that sums, shifts and the hexadecimal text are done in pieces.
TEST(Pi, PassesVerificationWhenPlannedForManyThreads) {
  const test::StandInThreads threads(64);
  const std::string text = pi_digits(1'100'000, {.base = 16, .verify = true});
  EXPECT_TRUE(text.starts_with(expected_text(kOracleDigits, 16)));
}

// Scratch is seldom unmapped, so what is mapped at a report is about the most so far.
TEST(Pi, StaysWithinItsMemoryEstimate) {
  constexpr std::size_t kCount = 1'000'000;
  release_memory();
  std::size_t most = 0;
  const PiOptions options{.progress = [&](const PiProgress& now) {
    const std::size_t text = now.phase == PiPhase::conversion ? kCount : 0;
    most = std::max(most, mapped_scratch_bytes() + text);
    return true;
  }};
  EXPECT_TRUE(pi_digits(kCount, options).ends_with("5779458151"));
  EXPECT_GT(most, 4 * kCount);
  EXPECT_LT(most, pi_memory_estimate(kCount, options));
}

TEST(Pi, RefusesBadRequests) {
  EXPECT_THROW(static_cast<void>(pi_digits(10, {.base = 8})), std::invalid_argument);
  EXPECT_THROW(static_cast<void>(pi_digits(200'000'000'001)), std::length_error);
  EXPECT_THROW(static_cast<void>(pi_memory_estimate(SIZE_MAX)), std::length_error);
}

// The sizes lie on both sides of those at which the series gains a second, a third and a fourth
// stretch, each of which is joined in another way.
TEST(PiValue, KeepsItsErrorBound) {
  Progress progress(kNoOptions);
  for (const std::size_t first : {1U, 745U, 1068U, 1526U, 10'000U}) {
    for (std::size_t n = first; n < first + (first < 10'000 ? 16 : 1); ++n) {
      const Buffer<Limb> value = approximate_pi(n, progress);
      const mpz_class error = (to_mpz(value.span()) << kLimbBits) - scaled_pi(n + 1);
      ASSERT_TRUE(abs(error) < mpz_class(kPiError) << kLimbBits) << n;
    }
  }
}

// The library's own error is too small ever to reach a boundary, so these sources are as far off as
// a far looser bound allows.
TEST(PiLastDigit, IsRecomputedWhenInDoubt) {
  constexpr Limb kError = Limb{1} << 61;
  for (const bool too_high : {false, true}) {
    std::size_t attempts = 0;
    const auto approximate = [&](std::size_t n, Progress& progress) {
      ++attempts;
      Buffer<Limb> value = approximate_pi(n, progress);
      static_cast<void>(too_high ? increment(value.span(), kError - kPiError)
                                 : decrement(value.span(), kError - kPiError));
      return value;
    };
    const auto attempts_for = [&](std::size_t count, int base) {
      attempts = 0;
      const PiOptions options{.base = base, .verify = count < 1000};
      EXPECT_TRUE(certain_digits(count, options, {approximate, kError}) ==
                  expected_text(count, base))
          << count;
      return attempts;
    };
    for (std::size_t count = 0; count < 800; ++count) attempts_for(count, count < 200 ? 16 : 10);
    EXPECT_EQ(attempts_for(761, 10), 3);  // four guard digits do not pass the six nines
    EXPECT_EQ(attempts_for(17'533, 10), 3);
    EXPECT_EQ(attempts_for(5, 10), 1);
  }
}

TEST(PiVerification, CatchesAFlippedBitAnywhere) {
  for (const int base : {10, 16}) {
    for (std::size_t bit = 5; bit < 26 * kLimbBits; bit += 7) {
      const auto corrupt = [&](std::size_t n, Progress& progress) {
        Buffer<Limb> value = approximate_pi(n, progress);
        value.span()[bit / kLimbBits % (n + 1)] ^= Limb{1} << bit % kLimbBits;
        return value;
      };
      ASSERT_THROW(certain_digits(450, {.base = base, .verify = true}, {corrupt, kPiError}),
                   PiVerificationError)
          << bit;
    }
  }
}

TEST(PiVerification, CatchesAWrongDigitAnywhere) {
  constexpr std::size_t kCount = 500;
  Progress progress(kNoOptions);
  const Buffer<Limb> value = approximate_pi(39, progress);
  for (const unsigned base : {10U, 16U}) {
    const Limb expected = expected_checksum(value.span().first(39), kCount, base);
    const std::string digits = expected_text(kCount, static_cast<int>(base)).substr(2);
    EXPECT_EQ(checksum(digits, base), expected);
    for (std::size_t i = 0; i < kCount; ++i) {
      std::string wrong = digits;
      wrong[i] = wrong[i] == '7' ? '8' : '7';
      ASSERT_NE(checksum(wrong, base), expected) << i;
    }
  }
}

TEST(PiProgress, RisesThroughEachPhaseOnTheCallingThread) {
  const WithThreads threads(2);
  const std::thread::id caller = std::this_thread::get_id();
  PiProgress last{PiPhase::conversion, 1};
  std::vector<PiPhase> phases;
  std::size_t partway = 0;
  const auto watch = [&](const PiProgress& now) {
    EXPECT_EQ(std::this_thread::get_id(), caller);
    if (now.phase == last.phase) {
      EXPECT_GE(now.fraction, last.fraction);
    } else {
      EXPECT_EQ(last.fraction, 1);
      EXPECT_EQ(now.fraction, 0);
      phases.push_back(now.phase);
    }
    if (now.fraction > 0 && now.fraction < 1) ++partway;
    last = now;
    return true;
  };
  static_cast<void>(pi_digits(100'000, {.verify = true, .progress = watch}));
  EXPECT_EQ(phases, (std::vector{PiPhase::series, PiPhase::square_root, PiPhase::division,
                                 PiPhase::verification, PiPhase::conversion}));
  EXPECT_EQ(last.fraction, 1);
  EXPECT_GE(partway, 5);
}

TEST(PiProgress, CancelsOrThrowsAtAnyCall) {
  for (const unsigned count : {1U, 2U}) {
    const WithThreads threads(count);
    for (std::size_t fatal_call = 1;; ++fatal_call) {
      const bool throws = fatal_call % 2 == 0;
      std::size_t calls = 0;
      const auto stop = [&](const PiProgress&) {
        if (++calls == fatal_call && throws) throw std::logic_error("the caller's own");
        return calls != fatal_call;
      };
      try {
        EXPECT_TRUE(pi_digits(25'000, {.verify = true, .progress = stop}) == expected_text(25'000));
        ASSERT_LT(calls, fatal_call);
        break;
      } catch (const PiCancelled&) {
        EXPECT_FALSE(throws);
      } catch (const std::logic_error&) {
        EXPECT_TRUE(throws);
      }
      ASSERT_EQ(calls, fatal_call);
    }
  }
}

}  // namespace
}  // namespace bigmul::detail

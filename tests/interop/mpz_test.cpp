// The accelerator's mpz functions against GMP's: values, aliasing, the allocator and errors.
#include <gtest/gtest.h>

#include <array>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <map>
#include <new>
#include <string>
#include <utility>
#include <vector>

#include "interop/accelerated.hpp"
#include "interop/accelerator/thresholds.hpp"
#include "support/integers.hpp"

#define OURS(function) accelerated<decltype(function)>(SYMBOL_OF(function))

namespace bigmul::test {
namespace {

using detail::accelerator::Job;

// Calls name their mpz_t arguments by these. The first three hold operands, and the rest are new.
enum Variable { kA, kB, kC, kX, kY, kZ };
using Operands = std::array<Integer, 3>;

// Every variable after the call, and then what it returned.
template <class Result, class... Parameters, class... Arguments>
std::vector<Integer> state_after(Result (*function)(Parameters...), const Operands& operands,
                                 Arguments... arguments) {
  std::array<Mpz, 6> variables = {operands[kA], operands[kB], operands[kC]};
  const auto pass = [&]<class T>(T argument) {
    if constexpr (std::is_same_v<T, Variable>) {
      return static_cast<mpz_ptr>(variables[argument]);
    } else {
      return argument;
    }
  };
  Integer returned;
  if constexpr (std::is_void_v<Result>) {
    function(pass(arguments)...);
  } else {
    returned = function(pass(arguments)...);
  }
  std::vector<Integer> state;
  for (const Mpz& variable : variables) {
    state.push_back(variable.integer());
    EXPECT_EQ(state.back().limbs().size(), mpz_size(variable)) << "high zeros were left";
  }
  state.push_back(returned);
  return state;
}

#define EXPECT_AS_GMP(function, ...)                                \
  EXPECT_TRUE(state_after(OURS(function), operands, __VA_ARGS__) == \
              state_after(function, operands, __VA_ARGS__))         \
      << #function "(" #__VA_ARGS__ ") at size " << size

// Just below the job's threshold, at it, and beyond.
std::vector<std::size_t> sizes_around(Job job) {
  const auto least = static_cast<std::size_t>(takeover_size(job, detail::kernels()));
  return {least - 1, least, least + 70};
}

// Each pair of signs.
std::vector<Operands> with_signs(const Integer& a, const Integer& b, const Integer& c = 0) {
  return {{a, b, c}, {-a, b, c}, {a, -b, -c}, {-a, -b, -c}};
}

TEST(Mpz, Products) {
  Random random(1);
  for (const Job job : {Job::product, Job::square}) {
    for (const std::size_t size : sizes_around(job)) {
      const Integer a = random_positive(random, size);
      const Integer b = random_positive(random, size + random() % 9);
      for (const Operands& operands : with_signs(a, b, a * b)) {
        for (const Variable result : {kX, kA, kB, kC}) {
          for (const Variable other : {kA, kB}) {
            EXPECT_AS_GMP(mpz_mul, result, kA, other);
            EXPECT_AS_GMP(mpz_addmul, result, kA, other);
            EXPECT_AS_GMP(mpz_submul, result, other, kA);
          }
        }
      }
    }
  }
}

TEST(Mpz, Powers) {
  Random random(2);
  for (const std::size_t size : sizes_around(Job::power)) {
    const Operands operands = {-random_positive(random, size / 3 + 1) << 130, -1, 0};
    for (const unsigned long exponent : {0UL, 1UL, 3UL, 4UL}) {
      EXPECT_AS_GMP(mpz_pow_ui, kX, kA, exponent);
      EXPECT_AS_GMP(mpz_pow_ui, kA, kA, exponent);
    }
    EXPECT_AS_GMP(mpz_pow_ui, kX, kB, ~0UL);
    EXPECT_AS_GMP(mpz_pow_ui, kX, kC, ~0UL);
    for (const unsigned long base : {0UL, 2UL, 10UL, 257UL, ~0UL}) {
      EXPECT_AS_GMP(mpz_ui_pow_ui, kA, base, 8 * size);
    }
  }
}

TEST(Mpz, DivisionInEachRounding) {
  Random random(3);
  for (const std::size_t size : sizes_around(Job::division)) {
    const Integer b = random_positive(random, size);
    const Integer multiple = b * random_positive(random, size + 1);
    for (const Integer& a : {multiple, multiple + 1, multiple - 1}) {
      for (const Operands& operands : with_signs(a, b)) {
        for (const auto& [q, r] : {std::pair{kX, kY}, {kA, kB}, {kB, kA}}) {
          EXPECT_AS_GMP(mpz_tdiv_qr, q, r, kA, kB);
          EXPECT_AS_GMP(mpz_fdiv_qr, q, r, kA, kB);
          EXPECT_AS_GMP(mpz_cdiv_qr, q, r, kA, kB);
          EXPECT_AS_GMP(mpz_tdiv_q, q, kA, kB);
          EXPECT_AS_GMP(mpz_fdiv_q, q, kA, kB);
          EXPECT_AS_GMP(mpz_cdiv_q, q, kA, kB);
          EXPECT_AS_GMP(mpz_tdiv_r, r, kA, kB);
          EXPECT_AS_GMP(mpz_fdiv_r, r, kA, kB);
          EXPECT_AS_GMP(mpz_cdiv_r, r, kA, kB);
          EXPECT_AS_GMP(mpz_mod, r, kA, kB);
        }
      }
    }
  }
  for (const std::size_t size : sizes_around(Job::exact_division)) {
    const Integer b = random_positive(random, size);
    for (const Operands& operands : with_signs(b * random_positive(random, size + 1), b)) {
      for (const Variable q : {kX, kA, kB}) EXPECT_AS_GMP(mpz_divexact, q, kA, kB);
    }
  }
}

TEST(Mpz, SquareRoots) {
  Random random(4);
  for (const std::size_t size : sizes_around(Job::root)) {
    const Integer square = pow(random_positive(random, size / 2 + 1), 2);
    for (const Integer& a : {random_positive(random, size), square, square - 1}) {
      const Operands operands = {a};
      for (const auto& [root, rest] : {std::pair{kX, kY}, {kA, kY}, {kX, kA}}) {
        EXPECT_AS_GMP(mpz_sqrt, root, kA);
        EXPECT_AS_GMP(mpz_sqrtrem, root, rest, kA);
      }
    }
  }
}

TEST(Mpz, GcdsWithGmpsChoiceOfCofactors) {
  Random random(5);
  for (const std::size_t size : sizes_around(Job::gcd)) {
    const bool is_slow = size > 1000;  // where a kernel set takes over only that late
    const Integer a = random_positive(random, size) | 1;
    const Integer b = is_slow ? a + 4 : random_positive(random, size);
    std::vector<std::pair<Integer, Integer>> pairs = {{a, b},
                                                      {a, a + 1},
                                                      {a, a},
                                                      {a, 0},
                                                      {a, 2 * a},
                                                      {2 * a, a},
                                                      {3 * a, 2 * a},
                                                      {2 * a, 3 * a},
                                                      {a * b, a},
                                                      {6 * a, b * b * 4},
                                                      {a << 200, b << 70},
                                                      {a, b << 64}};
    if (is_slow) pairs.resize(1);
    for (const auto& [first, second] : pairs) {
      for (const Operands& operands : with_signs(first, second)) {
        for (const Variable result : {kX, kA, kB}) {
          EXPECT_AS_GMP(mpz_gcd, result, kA, kB);
          EXPECT_AS_GMP(mpz_lcm, result, kA, kB);
          EXPECT_AS_GMP(mpz_invert, result, kB, kA);
          EXPECT_AS_GMP(mpz_gcdext, result, kY, kZ, kA, kB);
          EXPECT_AS_GMP(mpz_gcdext, kY, result, nullptr, kA, kB);
        }
        EXPECT_AS_GMP(mpz_gcdext, nullptr, kB, kA, kA, kB);
      }
    }
  }
}

TEST(Mpz, ModularPowers) {
  Random random(6);
  for (const std::size_t size : sizes_around(Job::modular_power)) {
    const Integer m = random_positive(random, size) | 1;
    const Integer exponent = (Integer(1) << 64) + 5;
    for (const Operands& operands :
         {Operands{random_integer(random, size + 1), exponent, -m}, Operands{m + 2, -exponent, m},
          Operands{-3, exponent, m << 70}}) {
      EXPECT_AS_GMP(mpz_powm, kB, kA, kB, kC);
    }
  }
  for (const std::size_t size : sizes_around(Job::short_modular_power)) {
    const Integer m = random_positive(random, size) | 1;
    for (const unsigned long exponent : {0UL, 1UL, 2UL, 21UL}) {
      const Operands operands = {random_integer(random, size), exponent, m};
      for (const Variable result : {kX, kA, kC}) {
        EXPECT_AS_GMP(mpz_powm, result, kA, kB, kC);
        EXPECT_AS_GMP(mpz_powm_ui, result, kA, exponent, kC);
      }
    }
    // Powers on both sides of the modulus's length, and an inverse.
    const Integer base = random_positive(random, 2);
    const auto fitting = static_cast<long>(m.bit_length() / (base.bit_length() + 1));
    for (const long exponent : {fitting - 1, fitting, fitting + 1, fitting + 9, -fitting}) {
      for (const Operands& operands : with_signs(base, m * base + 1, exponent)) {
        EXPECT_AS_GMP(mpz_powm, kX, kA, kC, kB);
      }
    }
  }
}

TEST(Mpz, ReadsWhatGmpReadsAndRefusesTheRest) {
  Random random(7);
  const Operands operands = {5};
  for (const std::size_t size : sizes_around(Job::from_decimal)) {
    std::string digits(19 * size, '1');
    for (char& digit : digits) digit = static_cast<char>('1' + random() % 7);
    for (const std::string& text : {digits, "-" + digits, "+" + digits, "--" + digits, "0" + digits,
                                    "-0x" + digits, " " + digits, "1 " + digits + "\n",
                                    digits + "a", "-" + std::string(digits.size(), '0')}) {
      for (const int base : {10, 0, 9}) EXPECT_AS_GMP(mpz_set_str, kA, text.c_str(), base);
      mpz_t fresh;
      Mpz expected;
      EXPECT_EQ(OURS(mpz_init_set_str)(fresh, text.c_str(), 10),
                mpz_set_str(expected, text.c_str(), 10));
      EXPECT_EQ(mpz_cmp(fresh, expected), 0);
      mpz_clear(fresh);
    }
  }
}

// While it exists, GMP's allocator checks the sizes that it is told, and counts its calls.
class StrictAllocator {
 public:
  StrictAllocator() { mp_set_memory_functions(allocate, reallocate, free); }
  StrictAllocator(const StrictAllocator&) = delete;
  StrictAllocator& operator=(const StrictAllocator&) = delete;
  ~StrictAllocator() {
    mp_set_memory_functions(nullptr, nullptr, nullptr);
    EXPECT_TRUE(blocks_.empty());
  }

  static void free(void* block, std::size_t bytes) {
    EXPECT_EQ(blocks_[block], bytes);
    blocks_.erase(block);
    std::free(block);
  }

  static inline int calls = 0;
  static inline int failing_call = 0;

 private:
  static void* allocate(std::size_t bytes) {
    if (++calls == failing_call) throw std::bad_alloc();
    void* const block = std::malloc(bytes);
    blocks_[block] = bytes;
    return block;
  }

  static void* reallocate(void* old, std::size_t old_bytes, std::size_t bytes) {
    void* const block = std::memcpy(allocate(bytes), old, std::min(old_bytes, bytes));
    free(old, old_bytes);
    return block;
  }

  static inline std::map<void*, std::size_t> blocks_;
};

TEST(Mpz, WritesDecimalIntoABufferAStreamOrABlockOfGmps) {
  const StrictAllocator allocator;
  Random random(8);
  for (const std::size_t size : sizes_around(Job::to_decimal)) {
    for (const int base : {10, -10, -11}) {
      const Mpz a(random_integer(random, size));
      std::string expected(mpz_sizeinbase(a, std::abs(base)) + 2, '?');
      std::string buffer = expected;
      EXPECT_EQ(OURS(mpz_get_str)(buffer.data(), base, a), buffer.data());
      expected = std::string(mpz_get_str(expected.data(), base, a));
      EXPECT_STREQ(buffer.c_str(), expected.c_str());

      char* const block = OURS(mpz_get_str)(nullptr, base, a);
      EXPECT_EQ(block, expected);
      StrictAllocator::free(block, expected.size() + 1);

      testing::internal::CaptureStdout();
      EXPECT_EQ(OURS(mpz_out_str)(nullptr, base, a), expected.size());
      EXPECT_EQ(testing::internal::GetCapturedStdout(), expected);

      std::FILE* const unwritable = std::fopen("/dev/null", "r");
      EXPECT_EQ(OURS(mpz_out_str)(unwritable, base, a), 0U);
      std::fclose(unwritable);
    }
  }
}

// What each of several calls returned, the value after it, and how far the stream had been read.
std::vector<Integer> reading(decltype(mpz_inp_str)* read, std::string text, int base) {
  std::FILE* const stream = fmemopen(text.data(), text.size(), "r");
  std::vector<Integer> seen;
  Mpz value(5);
  for (int call = 0; call < 4; ++call) {
    seen.emplace_back(read(value, stream, base));
    seen.insert(seen.end(), {value.integer(), std::ftell(stream), std::feof(stream)});
  }
  std::fclose(stream);
  return seen;
}

TEST(Mpz, ReadsAStreamAsFarAsGmpDoes) {
  const StrictAllocator allocator;
  std::vector<std::string> texts = {" ",     "-",        "- 1",   "+1",        "--1",  "1-2-3",
                                    "-0 00", "0789 09",  "0x 0b", "-0XfFg",    "0xG1", "0x@1 0x`1",
                                    "0B12",  "1a\xff-2", "1:2/3", "0x\x11\xc1"};
  for (const std::size_t size : sizes_around(Job::from_decimal)) {
    const std::string digits = pow(Integer(7), 23 * size).to_string();
    texts.push_back(digits);
    texts.push_back("\t\n-" + digits + " 00" + digits + ",1");
  }
  for (const std::string& text : texts) {
    for (const int base : {10, 0, 12}) {
      EXPECT_TRUE(reading(OURS(mpz_inp_str), text, base) == reading(mpz_inp_str, text, base))
          << text.substr(0, 20) << " in base " << base;
    }
  }
}

// At this size GMP would ask its allocator for scratch. So this also shows that the work left GMP.
TEST(Mpz, AllocatesNothingForAResultThatFits) {
  const StrictAllocator allocator;
  constexpr std::size_t kSize = 5100;
  Random random(9);
  const Integer divisor = random_positive(random, kSize) | 1;
  const Mpz a(divisor * random_positive(random, kSize));
  const Mpz b(divisor);
  const Mpz three(3);
  Mpz x(Integer(1) << 64 * 4 * kSize);
  Mpz y(x.integer());
  std::string text(40 * kSize, '\0');
#define EXPECT_NO_ALLOCATION(function, ...) \
  StrictAllocator::calls = 0;               \
  OURS(function)(__VA_ARGS__);              \
  EXPECT_EQ(StrictAllocator::calls, 0) << #function
  EXPECT_NO_ALLOCATION(mpz_mul, x, a, b);
  EXPECT_NO_ALLOCATION(mpz_addmul, x, a, b);
  EXPECT_NO_ALLOCATION(mpz_pow_ui, x, b, 3);
  EXPECT_NO_ALLOCATION(mpz_fdiv_qr, x, y, a, b);
  EXPECT_NO_ALLOCATION(mpz_mod, x, a, b);
  EXPECT_NO_ALLOCATION(mpz_divexact, x, a, b);
  EXPECT_NO_ALLOCATION(mpz_sqrt, x, a);
  EXPECT_NO_ALLOCATION(mpz_gcd, x, a, b);
  EXPECT_NO_ALLOCATION(mpz_gcdext, x, y, nullptr, a, b);
  EXPECT_NO_ALLOCATION(mpz_powm, x, a, three, b);
  EXPECT_NO_ALLOCATION(mpz_get_str, text.data(), 10, a);
  EXPECT_NO_ALLOCATION(mpz_set_str, x, text.c_str(), 10);
#undef EXPECT_NO_ALLOCATION
  mpz_mod(x, a, b);
  EXPECT_GT(StrictAllocator::calls, 0);
}

TEST(Mpz, PassesOnWhatTheAllocatorThrowsAndChangesNothing) {
  const StrictAllocator allocator;
  Random random(10);
  const std::size_t size = sizes_around(Job::division).back();
  const Integer dividend = random_positive(random, 2 * size);
  Mpz a(dividend);
  const Mpz b(pow(Integer(3), 40 * size));
  Mpz remainder;
  StrictAllocator::failing_call = StrictAllocator::calls + 1;
  EXPECT_THROW(OURS(mpz_tdiv_qr)(a, remainder, a, b), std::bad_alloc);
  StrictAllocator::failing_call = 0;
  EXPECT_TRUE(a.integer() == dividend);
}

TEST(MpzDeathTest, GmpRaisesItsOwnErrors) {
  constexpr int kRaised = 42;
  const auto watch = [] { std::signal(SIGFPE, [](int) { std::_Exit(kRaised); }); };
  const testing::ExitedWithCode raised(kRaised);
  const Mpz negative(1 - (Integer(1) << 64 * 4000));  // a multiple of 3
  Mpz x;
  EXPECT_EXIT((watch(), OURS(mpz_tdiv_q)(x, negative, Mpz())), raised, "");
  EXPECT_EXIT((watch(), OURS(mpz_sqrt)(x, negative)), raised, "");
  EXPECT_EXIT((watch(), OURS(mpz_powm)(x, Mpz(3), Mpz(-2), negative)), raised, "");
}

TEST(Mpz, LeavesTheSecureFunctionsAlone) {
  for (const char* symbol :
       {"__gmpz_powm_sec", "__gmpn_sec_powm", "__gmpn_sec_mul", "__gmpn_sec_sqr"}) {
    EXPECT_THROW(accelerated<void()>(symbol), std::runtime_error) << symbol;
  }
}

}  // namespace
}  // namespace bigmul::test

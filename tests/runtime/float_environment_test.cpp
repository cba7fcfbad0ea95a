// No result depends on the caller's floating-point state, and no call changes that state.
#include <unistd.h>

#include <bigmul/bigmul.hpp>

#include <cfenv>
#include <cstdio>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <string>

#include "runtime/fixture.hpp"
#include "runtime/threads.hpp"

namespace bigmul::test {
namespace {

#if defined(__x86_64__)

// SSE and the x87 unit each have modes and flags of their own.
struct FloatState {
  const char* name;
  unsigned sse;
  std::uint16_t x87_modes;
  int x87_flags;

  static FloatState now() {
    std::uint16_t modes = 0;
    std::uint16_t status = 0;
    asm volatile("fnstcw %0; fnstsw %1" : "=m"(modes), "=m"(status));
    return {"", __builtin_ia32_stmxcsr(), modes, status & 0x3f};
  }

  void enter() const {
    std::fesetenv(FE_DFL_ENV);
    std::feraiseexcept(x87_flags);
    asm volatile("fldcw %0" : : "m"(x87_modes));
    __builtin_ia32_ldmxcsr(sse);
  }

  bool operator==(const FloatState& other) const {
    return sse == other.sse && x87_modes == other.x87_modes && x87_flags == other.x87_flags;
  }
};

constexpr FloatState kDefaultState = {"Default", 0x1f80, 0x37f, 0};
constexpr std::array kHostileStates = {
    FloatState{"EveryTrap", 0x0000, 0x340, 0},
    FloatState{"DownwardWithFlagsAnd24Bits", 0x3f8c, 0x47f, FE_OVERFLOW},
    FloatState{"UpwardWithoutSubnormalsAnd53Bits", 0xdfc0, 0xa7f, 0},
    FloatState{"TowardZero", 0x7f80, 0xf7f, 0}};

#else

struct FloatState {
  const char* name;
  int rounding;
  int flags;

  static FloatState now() { return {"", std::fegetround(), std::fetestexcept(FE_ALL_EXCEPT)}; }

  void enter() const {
    std::fesetenv(FE_DFL_ENV);
    std::fesetround(rounding);
    std::feraiseexcept(flags);
  }

  bool operator==(const FloatState& other) const {
    return rounding == other.rounding && flags == other.flags;
  }
};

constexpr FloatState kDefaultState = {"Default", FE_TONEAREST, 0};
constexpr std::array kHostileStates = {FloatState{"DownwardWithFlags", FE_DOWNWARD, FE_DIVBYZERO},
                                       FloatState{"Upward", FE_UPWARD, 0},
                                       FloatState{"TowardZero", FE_TOWARDZERO, 0}};

#endif

// Calls every part of the public interface in one state, and keeps each result's bytes. It does no
// floating-point arithmetic of its own.
class Sweep {
 public:
  explicit Sweep(const FloatState& state) : state_(state) {
    state.enter();
    for (const unsigned threads : {0U, 1U}) {
      set_threads(threads);
      products(threads == 1 ? 3000 : 48'000);
      integers(threads == 1 ? 1000 : 8000);
      pi(threads == 1 ? 3000 : 40'000);
      transforms(threads == 1 ? 64 : 65'536);
    }
    conversions();
    number_theory();
    searches();
    polynomials();
    kDefaultState.enter();
  }

  std::vector<std::pair<std::string, std::string>> results;  // by name
  std::string complaints;

 private:
  template <class T>
  static std::string bytes(const std::vector<T>& values) {
    return {reinterpret_cast<const char*>(values.data()), values.size() * sizeof(T)};
  }
  static std::string bytes(const Integer& value) { return value.to_string(16); }
  static std::string bytes(const std::vector<Integer>& values) { return bytes(product(values)); }
  static std::string bytes(const std::string& text) { return text; }

  void check_state(const std::string& name) {
    if (FloatState::now() == state_) return;
    complaints += name + " changed the state\n";
    state_.enter();
  }

  template <class T>
  void note(const std::string& name, const T& result) {
    check_state(name);
    results.emplace_back(name, bytes(result));
  }

  Integer draw(std::size_t size) { return Integer::from_limbs(random_limbs(random_, size)); }

  void products(std::size_t most) {
    for (std::size_t size = most; size != 0; size /= 3) {
      const Integer a = draw(size);
      const Integer b = draw(size);
      for (const Algorithm algorithm : std::span(kAlgorithms).last(size < 300 ? 5 : 2)) {
        note("multiply", multiply(a, b, algorithm));
      }
      note("square", a * a);
      LimbVector product(2 * size);
      Multiplier(a.limbs(), size).multiply(product, b.limbs());
      note("Multiplier", product);
    }
    note("a lopsided product", draw(4 * most) * draw(30));
  }

  void integers(std::size_t most) {
    for (std::size_t size = most; size != 0; size /= 4) {
      const Integer a = draw(size);
      note("division", a * a / draw(size));
      note("isqrt", isqrt(a));
      note("iroot", iroot(a, 3) + iroot(a, 5 * size));
      note("pow", pow(Integer(6), 7 * size));
      note("factorial", factorial(2 * size));
      note("fibonacci", fibonacci(20 * size));
      note("binomial", binomial(9 * size, 4 * size) + binomial(a, 3));
      note("parse", Integer::parse(a.to_string()));
      for (const Algorithm algorithm : {Algorithm::automatic, Algorithm::fft, Algorithm::ntt}) {
        note("multiply_text", multiply_text(a.to_string(16), a.to_string(8), 17, algorithm));
      }
      note("to_string", a.to_string(size < most ? 7 : 16));
    }
    std::stringstream stream;
    Integer read;
    stream << draw(70);
    stream >> read;
    note("streams", read);
    note("random_below", random_below(random_, read));
  }

  void conversions() {
    note("from float", Integer(0x1.fffffep70F) + Integer(0x1p-140F) + Integer(-2.5F));
    note("from double", Integer(123456789012345.0) + Integer(5e-324) + Integer(-2.5));
    note("from long double", Integer(0x1.fffffffffffffffep99L) + Integer(-2.5L));
    for (const std::size_t size : {1U, 3U, 20U}) {
      note("to_double", std::vector{draw(size).to_double()});
      long double wide = 0;
      detail::round_to_nearest(wide, draw(size));  // as boost_int converts
      note("to long double", Integer(wide));
    }
    EXPECT_THROW(Integer{std::numeric_limits<double>::signaling_NaN()}, std::domain_error);
    EXPECT_THROW(static_cast<void>(factorial(~Limb{0})), std::length_error);
    EXPECT_THROW(static_cast<void>(fibonacci(~Limb{0})), std::length_error);
    EXPECT_THROW(static_cast<void>(binomial(~Limb{0}, ~Limb{0} / 3)), std::length_error);
    check_state("a refusal");
  }

  void number_theory() {
    for (const std::size_t size : {1U, 5U, 40U, 300U}) {
      const Integer odd = draw(size) | 1;
      note("extended_gcd", extended_gcd(draw(size), odd).x);
      note("jacobi", Integer(jacobi(draw(size), odd)));
      note("pow_mod", pow_mod(draw(size), draw(1), odd) + Modulus(odd << 9).pow(draw(size), 99));
    }
    const Integer prime = next_prime(draw(2));
    note("sqrt_mod", sqrt_mod(pow(draw(2), 2), prime).value());
    note("random_prime", random_prime(random_, 90));
    note("chinese_remainder", chinese_remainder({{1, prime}, {2, draw(3)}}).value().residue);
  }

  void searches() {
    const Integer p = 1'099'511'627'791;
    const Integer n = p * next_prime(draw(1));
    note("factor", factor(n).primes.back().base);
    note("euler_phi", euler_phi(p - 1));
    note("multiplicative_order", multiplicative_order(2, p).value());
    note("primitive_root", primitive_root(p).value() + Integer(is_primitive_root(5, p) ? 1 : 0));
    note("discrete_log", discrete_log(5, 3, p).value());
    note("discrete_log_below", discrete_log_below(pow_mod(3, 999, n), 3, n, 1000).value());
    note("perfect_power", perfect_power(pow(n, 6)).base);
    note("convergents", convergents(n, p + 2).back().numerator + continued_fraction(p, n).back());
  }

  void pi(std::size_t digits) {
    std::string ends;
    const auto progress = [&](const PiProgress& now) {
      check_state("the way to the progress callback");
      if (std::bit_cast<Limb>(now.fraction) == std::bit_cast<Limb>(1.0)) ends += '.';
      return true;
    };
    note("pi_digits", pi_digits(digits, {.verify = true, .progress = progress}));
    note("progress", ends);
    note("pi in base 16", pi_digits(1000, {.base = 16}));
    note("pi_memory_estimate", Integer(pi_memory_estimate(1001 * digits)));

    const std::string folder = testing::TempDir() + "bigmul-floats-" + std::to_string(getpid());
    const FarOptions far_options{folder, 0, [](const FarProgress&) { return true; }};
    std::string text;
    const auto keep = [&](std::string_view piece) { text += piece; };
    pi_digits(1000, {.verify = true}, far_options, keep);
    const std::string operand = folder + "/operand";
    std::ofstream(operand) << text.substr(2);
    multiply_files(operand, operand, 10, far_options, keep);
    std::filesystem::remove_all(folder);
    note("far jobs", text);
    note("pi_far_estimate", Integer(pi_far_estimate(1001 * digits, {}, 0).moved));
  }

  void polynomials() {
    const LimbVector a = random_limbs(random_, 3000);
    const LimbVector b = random_limbs(random_, 3000);
    note("multiply_mod", poly::multiply_mod(a, b, ~Limb{0} - 58));
    note("multiply_cyclic_mod", poly::multiply_cyclic_mod(a, b, 1024, 998'244'353));
    note("multiply_mod_2_64", poly::multiply_mod_2_64(a, b));
    const std::vector<Integer> c(a.begin(), a.begin() + 100);
    note("poly::multiply", poly::multiply(c, c));
  }

  void transforms(std::size_t longest) {
    using namespace fourier;
    for (const std::size_t n :
         {longest, std::size_t{1}, std::size_t{6}, std::size_t{60}, std::size_t{94}}) {
      // Every other length has subnormals alone.
      std::vector<double> reals(n);
      const Limb exponent = n % 4 == 0 ? Limb{1000} << 52 : 0;
      for (double& x : reals) x = std::bit_cast<double>(exponent | random_() >> 12);
      std::vector<std::complex<double>> points(reals.begin(), reals.end());
      fft(points, Norm::ortho);
      note("fft", points);
      if (n > 100) continue;
      ifft2(points, n % 2 == 0 ? 2 : 1, (n + 1) / 2);
      note("ifft2", points);
      note("rfft", irfft(rfft(reals, Norm::forward), n, Norm::ortho));
      note("convolve", convolve(reals, reals));
      note("correlate_cyclic", correlate_cyclic(points, points));
      for (const Type type : {Type::i, Type::ii, Type::iii}) {
        if (n > 1) dct(reals, type, Norm::ortho);
        idst(reals, type);
        note("dct and dst", reals);
      }
    }
  }

  const FloatState state_;
  Random random_{1};
};

// The hostile state comes first, so that the library's threads and tables are made in it.
bool sweeps_alike(const FloatState& state) {
  const Sweep hostile(state);
  release_memory();
  const Sweep usual(kDefaultState);
  std::string complaints = hostile.complaints + usual.complaints;
  for (std::size_t i = 0; i < usual.results.size(); ++i) {
    if (hostile.results[i] != usual.results[i]) complaints += usual.results[i].first + " differs\n";
  }
  std::fputs(complaints.c_str(), stderr);
  return complaints.empty() && !testing::Test::HasFailure();
}

class HostileFloats : public Runtime, public testing::WithParamInterface<FloatState> {};

// NOLINTBEGIN(concurrency-mt-unsafe)
TEST_P(HostileFloats, ChangeNoResultAndAreLeftAsTheyWere) {
  EXPECT_EXIT(_exit(sweeps_alike(GetParam()) ? 0 : 1), testing::ExitedWithCode(0), "");
}
// NOLINTEND(concurrency-mt-unsafe)

TEST_P(HostileFloats, DoNotReachForkedTasks) {
  set_threads(0);
  if (thread_count() == 1) GTEST_SKIP() << "nothing forks";
  std::array<Limb, 64> sums{};
  GetParam().enter();
  detail::parallel_for(true, sums.size(), [&](std::size_t index) {
    const volatile double least = 0x1p-1074;
    const volatile double one = 1;
    sums[index] = std::bit_cast<Limb>(one + least) + std::bit_cast<Limb>(one - least) +
                  std::bit_cast<Limb>(least + least);
  });
  const bool kept = FloatState::now() == GetParam();
  kDefaultState.enter();
  EXPECT_TRUE(kept);
  for (const Limb sum : sums) EXPECT_EQ(sum, 2 * std::bit_cast<Limb>(1.0) + 2);
}

INSTANTIATE_TEST_SUITE_P(EachState, HostileFloats, testing::ValuesIn(kHostileStates),
                         [](const auto& info) { return info.param.name; });

TEST_F(Runtime, WhatAProgressCallbackDoesToTheStateLasts) {
  set_threads(0);
  int calls = 0;
  const auto mode_after = [](int count) { return count % 2 == 0 ? FE_TONEAREST : FE_UPWARD; };
  const auto progress = [&](const PiProgress& /*now*/) {
    EXPECT_EQ(std::fegetround(), mode_after(calls));
    return std::fesetround(mode_after(++calls)) == 0;
  };
  const std::string digits = pi_digits(60'000, {.progress = progress});
  EXPECT_EQ(std::fegetround(), mode_after(calls));
  kDefaultState.enter();
  EXPECT_EQ(digits, pi_digits(60'000));
}

}  // namespace
}  // namespace bigmul::test

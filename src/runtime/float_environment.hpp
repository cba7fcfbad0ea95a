// The floating-point state that the exactness proofs assume.
//
// The library neither depends on its caller's state nor changes it. So each floating-point
// operation is either exact on normal numbers, or runs under a DefaultFloatEnvironment. Sizes and
// costs are reckoned in integers. On x86-64 nothing is computed on the x87 unit.
#pragma once

#include <cfenv>

namespace bigmul::detail {

// While one lives, its thread has the given or the default state, on the x87 unit too. Then the
// earlier one comes back. This takes some hundreds of cycles.
class WholeFloatEnvironment {
 public:
  WholeFloatEnvironment() : WholeFloatEnvironment(FE_DFL_ENV) {}
  explicit WholeFloatEnvironment(const std::fenv_t* state) {
    std::fegetenv(&saved_);
    std::fesetenv(state);
  }
  ~WholeFloatEnvironment() { std::fesetenv(&saved_); }

  WholeFloatEnvironment(const WholeFloatEnvironment&) = delete;
  WholeFloatEnvironment& operator=(const WholeFloatEnvironment&) = delete;

 private:
  std::fenv_t saved_{};
};

// While one lives, its thread rounds to nearest, keeps subnormals and traps on nothing. The
// caller's modes and exception flags then come back as they were.
//
// Compilers move arithmetic freely past a change of mode, so whatever depends on it must sit behind
// a call that they cannot see into, such as one through a kernel table or with_default_floats.
//
// Work that OnlyRounds raises no flag but inexact. What it did to the flags is then known without
// reading them, which takes as long as a small product.
#if defined(__x86_64__)
template <bool OnlyRounds>
class FloatEnvironment {
 public:
  // Only SSE and AVX arithmetic is used, and MXCSR is many times cheaper to swap than fenv_t.
  FloatEnvironment() : saved_(__builtin_ia32_stmxcsr()) {
    if (!had_default_modes()) __builtin_ia32_ldmxcsr(kDefaultModes);
  }
  ~FloatEnvironment() {
    const bool unchanged = OnlyRounds ? had_default_modes() && (saved_ & kInexact) != 0
                                      : __builtin_ia32_stmxcsr() == saved_;
    if (!unchanged) __builtin_ia32_ldmxcsr(saved_);
  }

  FloatEnvironment(const FloatEnvironment&) = delete;
  FloatEnvironment& operator=(const FloatEnvironment&) = delete;

 private:
  static constexpr unsigned kInexact = 0x20;
  static constexpr unsigned kFlags = 0x3f;
  static constexpr unsigned kDefaultModes = 0x1f80;

  [[nodiscard]] bool had_default_modes() const { return (saved_ & ~kFlags) == kDefaultModes; }

  unsigned saved_;
};
#else
template <bool OnlyRounds>
using FloatEnvironment = WholeFloatEnvironment;
#endif

using DefaultFloatEnvironment = FloatEnvironment<false>;
using InexactFloatEnvironment = FloatEnvironment<true>;

// Returns work(), computed under a DefaultFloatEnvironment.
template <class Work>
auto with_default_floats(const Work& work) {
  using Result = decltype(work());
  Result (*const volatile opaque)(const Work&) = [](const Work& same) { return same(); };
  const DefaultFloatEnvironment environment;
  return opaque(work);
}

}  // namespace bigmul::detail

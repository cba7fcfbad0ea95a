// The floating-point state that the exactness proofs assume.
#pragma once

#include <cfenv>

namespace bigmul::detail {

// While one lives, its thread rounds to nearest, keeps subnormals and traps on nothing. The
// caller's modes and exception flags then come back as they were.
//
// Compilers move arithmetic freely past a change of mode, so whatever depends on it must sit behind
// a call that they cannot see into, such as one through a kernel table.
class DefaultFloatEnvironment {
 public:
#if defined(__x86_64__)
  // Only SSE and AVX arithmetic is used, and MXCSR is many times cheaper to swap than fenv_t.
  DefaultFloatEnvironment() : saved_(__builtin_ia32_stmxcsr()) {
    if ((saved_ & ~kFlags) != kDefaultModes) __builtin_ia32_ldmxcsr(kDefaultModes);
  }
  ~DefaultFloatEnvironment() {
    if (__builtin_ia32_stmxcsr() != saved_) __builtin_ia32_ldmxcsr(saved_);
  }
#else
  DefaultFloatEnvironment() {
    std::fegetenv(&saved_);
    std::fesetenv(FE_DFL_ENV);
  }
  ~DefaultFloatEnvironment() { std::fesetenv(&saved_); }
#endif

  DefaultFloatEnvironment(const DefaultFloatEnvironment&) = delete;
  DefaultFloatEnvironment& operator=(const DefaultFloatEnvironment&) = delete;

 private:
#if defined(__x86_64__)
  static constexpr unsigned kFlags = 0x3f;
  static constexpr unsigned kDefaultModes = 0x1f80;
  unsigned saved_;
#else
  std::fenv_t saved_{};
#endif
};

}  // namespace bigmul::detail

#include "runtime/cpu.hpp"

#if defined(__x86_64__)
#include <cpuid.h>
#endif

namespace bigmul::detail {

#if defined(__x86_64__)

namespace {

bool has_all(unsigned bits, unsigned wanted) { return (bits & wanted) == wanted; }

// The registers that the operating system saves across a context switch.
unsigned saved_state() {
  unsigned low = 0;
  unsigned high = 0;
  asm volatile("xgetbv" : "=a"(low), "=d"(high) : "c"(0));
  return low;
}

}  // namespace

CpuFeatures cpu_features() {
  constexpr unsigned kYmmState = 0x06;  // XMM and the upper halves of YMM
  constexpr unsigned kZmmState = 0xe6;  // also the masks and all of ZMM
  unsigned eax = 0;
  unsigned ebx = 0;
  unsigned ecx = 0;
  unsigned edx = 0;
  if (__get_cpuid(1, &eax, &ebx, &ecx, &edx) == 0 ||
      !has_all(ecx, bit_OSXSAVE | bit_AVX | bit_FMA) ||
      __get_cpuid_count(7, 0, &eax, &ebx, &ecx, &edx) == 0) {
    return {};
  }
  const unsigned state = saved_state();
  const bool avx2 =
      has_all(state, kYmmState) && has_all(ebx, bit_AVX2 | bit_BMI | bit_BMI2 | bit_ADX);
  const bool avx512 =
      avx2 && has_all(state, kZmmState) && has_all(ecx, bit_AVX512VBMI) &&
      has_all(ebx, bit_AVX512F | bit_AVX512DQ | bit_AVX512BW | bit_AVX512VL | bit_AVX512IFMA);
  return {.avx2 = avx2, .avx512 = avx512};
}

#elif defined(__aarch64__)

CpuFeatures cpu_features() { return {.neon = true}; }  // part of the base architecture

#else

CpuFeatures cpu_features() { return {}; }

#endif

}  // namespace bigmul::detail

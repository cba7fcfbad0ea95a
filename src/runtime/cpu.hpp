// What the CPU and the operating system together can run, and the size of its cache.
#pragma once

#include <cstddef>

namespace bigmul::detail {

// Each includes the older extensions that compilers take it to imply.
struct CpuFeatures {
  bool avx2 = false;  // with FMA, BMI1 and BMI2
  bool adx = false;
  bool avx512f = false;  // all of the above, with F, DQ, BW and VL
  bool avx512 = false;   // with VBMI and IFMA too
  bool neon = false;
};

CpuFeatures cpu_features();

// The cache that one core can count on to be fast: its second level, taken as 1 to 2 MiB. A larger
// one is shared among cores. Behind a smaller one, the third level is quick enough to make it up.
std::size_t near_cache_bytes();

// No CPU reports this, so it is inferred as above, from a second level of 1 MiB or more.
bool has_slow_third_level();

#if defined(__x86_64__)

// The words of CPUID and XCR0 that the features follow from; zero where the CPU has no such word.
struct X86Report {
  unsigned leaf1_ecx;
  unsigned leaf7_ebx;
  unsigned leaf7_ecx;
  unsigned saved_state;  // the registers that the operating system keeps across a context switch
};

CpuFeatures features_of(const X86Report& report);

#endif

}  // namespace bigmul::detail

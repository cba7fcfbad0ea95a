#include "runtime/cpu.hpp"

#include <algorithm>
#include <atomic>

#include "runtime/os.hpp"

#if defined(__x86_64__)
#include <cpuid.h>
#endif

namespace bigmul::detail {
namespace {

constexpr std::size_t kMiB = std::size_t{1} << 20;

// At least 1. Asking may trap to a hypervisor. Racing callers store the same value.
std::size_t second_level_bytes() {
  static constinit std::atomic<std::size_t> known = 0;
  if (const std::size_t bytes = known.load(std::memory_order_relaxed)) return bytes;
  const std::size_t bytes = std::max<std::size_t>(os::second_level_cache_bytes(), 1);
  known.store(bytes, std::memory_order_relaxed);
  return bytes;
}

}  // namespace

std::size_t near_cache_bytes() { return std::clamp(second_level_bytes(), kMiB, 2 * kMiB); }

bool has_slow_third_level() { return second_level_bytes() >= kMiB; }

#if defined(__x86_64__)

namespace {

bool has_all(unsigned bits, unsigned wanted) { return (bits & wanted) == wanted; }

X86Report read_report() {
  X86Report report{};
  unsigned eax = 0;
  unsigned ebx = 0;
  unsigned edx = 0;
  __get_cpuid(1, &eax, &ebx, &report.leaf1_ecx, &edx);
  __get_cpuid_count(7, 0, &eax, &report.leaf7_ebx, &report.leaf7_ecx, &edx);
  if (has_all(report.leaf1_ecx, bit_OSXSAVE)) {
    asm volatile("xgetbv" : "=a"(report.saved_state), "=d"(edx) : "c"(0));
  }
  return report;
}

}  // namespace

CpuFeatures features_of(const X86Report& report) {
  constexpr unsigned kYmmState = 0x06;  // XMM and the upper halves of YMM
  constexpr unsigned kZmmState = 0xe6;  // also the masks and all of ZMM
  // A target lets the compiler use every extension that it implies, and a hypervisor can hide any
  // one of them. For Clang, AVX-512 implies F16C too.
  constexpr unsigned kImpliedByAvx =
      bit_SSE3 | bit_SSSE3 | bit_SSE4_1 | bit_SSE4_2 | bit_POPCNT | bit_XSAVE;
  const bool avx2 = has_all(report.saved_state, kYmmState) &&
                    has_all(report.leaf1_ecx, kImpliedByAvx | bit_AVX | bit_FMA) &&
                    has_all(report.leaf7_ebx, bit_AVX2 | bit_BMI | bit_BMI2);
  const bool adx = has_all(report.leaf7_ebx, bit_ADX);
  const bool avx512f =
      avx2 && adx && has_all(report.saved_state, kZmmState) &&
      has_all(report.leaf1_ecx, bit_F16C) &&
      has_all(report.leaf7_ebx, bit_AVX512F | bit_AVX512DQ | bit_AVX512BW | bit_AVX512VL);
  const bool avx512 = avx512f && has_all(report.leaf7_ecx, bit_AVX512VBMI) &&
                      has_all(report.leaf7_ebx, bit_AVX512IFMA);
  return {.avx2 = avx2, .adx = adx, .avx512f = avx512f, .avx512 = avx512};
}

CpuFeatures cpu_features() { return features_of(read_report()); }

#elif defined(__aarch64__)

CpuFeatures cpu_features() { return {.neon = true}; }  // part of the base architecture

#else

CpuFeatures cpu_features() { return {}; }

#endif

}  // namespace bigmul::detail

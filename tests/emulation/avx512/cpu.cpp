// The library's own detection of the CPU, but with AVX-512 always reported.
#include "runtime/cpu.hpp"

#define cpu_features real_cpu_features
#include "runtime/cpu.cpp"
#undef cpu_features

bigmul::detail::CpuFeatures bigmul::detail::cpu_features() {
  CpuFeatures features = real_cpu_features();
  features.avx512f = features.avx512 = true;
  return features;
}

// What the CPU and the operating system together can run.
#pragma once

namespace bigmul::detail {

struct CpuFeatures {
  bool avx2 = false;    // with FMA, BMI1, BMI2 and ADX
  bool avx512 = false;  // all of the above, with F, DQ, BW, VL, VBMI and IFMA
  bool neon = false;
};

CpuFeatures cpu_features();

}  // namespace bigmul::detail

// Lets the unchanged source of an AVX-512 kernel set, included after this, compile for the baseline
// x86-64 CPU.
#pragma once

#include <immintrin.h>  // the one beside this

#include "kernels/prelude.hpp"

#undef BIGMUL_BEGIN_TARGET
#undef BIGMUL_END_TARGET
#define BIGMUL_BEGIN_TARGET(features)
#define BIGMUL_END_TARGET

// The scalar kernels need BMI2 and ADX. They are the avx2 set's too, and are tested there.
#define mulx plain
#define kMulxReductions kPlainReductions

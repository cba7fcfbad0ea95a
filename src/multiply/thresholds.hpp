// Where one algorithm gives way to the next. bench/tune.cpp measures and prints these tables.
#pragma once

#include <cstddef>
#include <limits>

#include "kernels/kernel_set.hpp"

namespace bigmul::detail {

inline constexpr std::size_t kNever = std::numeric_limits<std::size_t>::max();

// The least size, in limbs of each operand, at which each method is used.
struct Crossovers {
  std::size_t radix52;
  std::size_t karatsuba;   // in radix 2^52 where the kernel set has it
  std::size_t karatsuba2;  // a second level in radix 2^52
  std::size_t fft;
  std::size_t ntt;
};

struct Tuning {
  Crossovers product;
  Crossovers square;
};

// clang-format off
//                                             radix52  karatsuba  karatsuba2     fft      ntt
inline constexpr Tuning kPortableThresholds = {{kNever,        21,     kNever,     82, 1000000},
                                               {kNever,        17,     kNever,     74, 1000000}};
inline constexpr Tuning kAvx2Thresholds     = {{kNever,        41,     kNever,     70, 1000000},
                                               {kNever,        17,     kNever,     67, 1000000}};
inline constexpr Tuning kAvx512Thresholds   = {{    10,        49,        174,    295,    4719},
                                               {    11,        82,     kNever,    270,   18011}};
// clang-format on

// NEON has not been measured. It has the portable set's scalar code and vector width.
inline const Crossovers& crossovers(bool square) {
  const Isa isa = kernels().isa;
  const Tuning& thresholds = isa == Isa::avx512 ? kAvx512Thresholds
                             : isa == Isa::avx2 ? kAvx2Thresholds
                                                : kPortableThresholds;
  return square ? thresholds.square : thresholds.product;
}

// Whether operands of these sizes, with a_size >= b_size, have reached a threshold that was
// measured on equal ones. Below it cost grows as a_size * b_size and above it as a_size + b_size,
// so what counts is their harmonic mean.
constexpr bool reaches(std::size_t threshold, std::size_t a_size, std::size_t b_size) {
  if (b_size >= threshold) return true;
  return 2 * b_size > threshold &&
         DoubleLimb{a_size} * (2 * b_size - threshold) >= DoubleLimb{threshold} * b_size;
}

}  // namespace bigmul::detail

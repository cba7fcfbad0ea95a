// Where one algorithm gives way to the next. bench/tune.cpp measures and prints these tables.
// Digits start a little later than it says, since they lose more than limbs do on a shared core.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <limits>

#include "kernels/kernel_set.hpp"

namespace bigmul::detail {

inline constexpr std::size_t kNever = std::numeric_limits<std::size_t>::max();

// The least size, in limbs of the shorter operand, at which each method is used.
struct Crossovers {
  std::size_t digits;      // schoolbook on digits rather than limbs
  std::size_t karatsuba;   // on digits where the kernel set has them
  std::size_t karatsuba2;  // every level that the digit kernels have
  std::size_t fft;
  std::size_t ntt;
};

// No kernel set converts equal operands of fewer limbs to digits.
inline constexpr std::size_t kLeastDigitSize = SchoolbookKernels::kMaxCheckedSize + 1;

struct Tuning {
  Crossovers product;  // of equal sizes
  Crossovers square;
  Crossovers lopsided;  // where one operand is far the longer
};

// clang-format off
//   digits  karatsuba  karatsuba2     fft      ntt
inline constexpr Tuning kPortableTuning = {
    {kNever,        18,     kNever,    105, 1000000},
    {kNever,        33,     kNever,    100, 1000000},
    {kNever,        29,     kNever,     39,   62500}};
inline constexpr Tuning kAvx2Tuning = {
    {    17,        22,         43,     96, 1000000},
    {    17,        31,         61,    100, 1000000},
    {     9,        74,     kNever,     38,   62500}};
inline constexpr Tuning kAvx512fTuning = {
    {    17,        32,         72,    104,   55000},
    {    17,        41,     kNever,    135,   70000},
    {     9,       100,     kNever,     47,   50000}};
inline constexpr Tuning kAvx512Tuning = {
    {     9,        52,         98,    261,    7373},
    {     9,        90,        174,    340,   22515},
    {     3,        91,     kNever,     91,    6709}};
// clang-format on

// NEON has not been measured. It has the portable set's scalar code and vector width.
inline const Tuning& tuning(Isa isa = kernels().isa) {
  static constexpr std::array kByIsa = {kPortableTuning, kAvx2Tuning, kAvx512fTuning, kAvx512Tuning,
                                        kPortableTuning};
  return kByIsa[static_cast<std::size_t>(isa)];
}

inline const Crossovers& crossovers(bool square) {
  return square ? tuning().square : tuning().product;
}

// Whether operands with a_size >= b_size have reached a method. Its threshold moves from the
// lopsided one to the equal one in step with b_size / a_size.
inline bool reaches(std::size_t Crossovers::*method, std::size_t a_size, std::size_t b_size,
                    bool square) {
  const Tuning& from = tuning();
  if (square) return b_size >= from.square.*method;
  const std::size_t equal = from.product.*method;
  const std::size_t lopsided = from.lopsided.*method;
  if (b_size >= std::max(equal, lopsided)) return true;
  if (b_size < std::min(equal, lopsided)) return false;
  return DoubleLimb{b_size} * a_size >=
         DoubleLimb{equal} * b_size + DoubleLimb{lopsided} * (a_size - b_size);
}

}  // namespace bigmul::detail

// The sizes that kernels/transform/ntt/field.hpp promises, in multiples of the prime. The interval
// check assumes them of every field, and Gappa proves them of the field on doubles.
#pragma once

namespace bigmul::proof {

inline constexpr int kMaxMultiplicand = 8;
inline constexpr int kProductSize = 1;  // also of a reduced value and of a twiddle

// A sum has at most this many products, and is no larger than as many of the largest positive
// residues squared.
inline constexpr int kMaxSumTerms = 7;
inline constexpr int kReducedSumSize = 2;

}  // namespace bigmul::proof

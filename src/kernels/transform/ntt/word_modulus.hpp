// What the NTT needs in order to leave its coefficients modulo one word instead of carrying them.
#pragma once

#include <array>
#include <cstddef>

#include "kernels/transform/ntt/primes.hpp"

namespace bigmul::detail {

// Garner's digit i has the weight p0 p1 ... p(i-1).
struct WordModulus {
  Limb modulus;
  // Each weight's residue of least size, at most modulus / 2, in two's complement.
  std::array<Limb, kPrimes.size()> weights;
  // Those divided by the modulus, to within 2^-54.
  std::array<double, kPrimes.size()> ratios;
};

// As TransformKernels::store, but each coefficient, reduced, becomes one word of the result, as far
// as that reaches. There may be from one to four channels. Needs a DefaultFloatEnvironment.
using StoreResidues = void (*)(Limbs result, const WordModulus&, const TransformShape&,
                               const std::byte* columns, ColumnRange);

}  // namespace bigmul::detail

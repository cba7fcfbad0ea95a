// Whole products from wrapped ones.
#pragma once

#include "multiply/transform/convolution.hpp"

namespace bigmul::detail {

// A product function; see operands.hpp. Where the FFT's bound fails it uses narrower digits, and
// beyond the FFT's sizes the NTT.
void multiply_by_transform(Limbs product, ConstLimbs a, ConstLimbs b, Transform transform);

// product = a * b, where `spectrum` is b's under the chunk plan. Operands are not empty, and either
// may be the longer.
void multiply_by_spectrum(Limbs product, ConstLimbs a, ConstLimbs b, const Spectrum& spectrum,
                          std::size_t chunk_size);

}  // namespace bigmul::detail

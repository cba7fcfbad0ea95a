// Whole products from wrapped ones.
#pragma once

#include "multiply/transform/convolution.hpp"
#include "multiply/transform/trace.hpp"

namespace bigmul::detail {

// A product function; see operands.hpp. Where the FFT's bound fails it uses narrower digits, and
// beyond the FFT's sizes the NTT. A `trace`, if given, is empty and is told what was done.
void multiply_by_transform(Limbs product, ConstLimbs a, ConstLimbs b, Transform transform,
                           ProductTrace* trace = nullptr);

// product = a * b, where `spectrum` is b's under the chunk plan. Operands are not empty, and either
// may be the longer. A `trace` is given a part for each chunk.
void multiply_by_spectrum(Limbs product, ConstLimbs a, ConstLimbs b, const Spectrum& spectrum,
                          std::size_t chunk_size, ProductTrace* trace = nullptr);

}  // namespace bigmul::detail

// Whole products from wrapped ones, for both fft/product.hpp and ntt/product.hpp.
#pragma once

#include "multiply/transform/convolution.hpp"
#include "multiply/transform/trace.hpp"

namespace bigmul::detail {

// A product function (see operands.hpp) under a plan from plan_chunks. Returns false, and leaves
// junk in the product, if the plan has one chunk and the FFT cannot prove its rounding.
bool multiply_by_plan(Limbs product, ConstLimbs a, ConstLimbs b, const ChunkPlan& chunks,
                      ProductTrace* trace);

// product = a * b, where `spectrum` is b's under the chunk plan. Operands are not empty, and either
// may be the longer. A `trace` is given a part for each chunk.
void multiply_by_spectrum(Limbs product, ConstLimbs a, ConstLimbs b, const Spectrum& spectrum,
                          std::size_t chunk_size, ProductTrace* trace = nullptr);

}  // namespace bigmul::detail

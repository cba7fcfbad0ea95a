#include "multiply/fft/product.hpp"

#include <cassert>

#include "multiply/ntt/product.hpp"
#include "multiply/transform/product.hpp"

namespace bigmul::detail {
namespace {

using Route = ProductTrace::Route;

void multiply_expecting(Digits digits, Limbs product, ConstLimbs a, ConstLimbs b,
                        ProductTrace* trace) {
  const std::optional<ChunkPlan> chunks = plan_chunks({Transform::fft, digits, a.size(), b.size()});
  if (!chunks) {
    return multiply_ntt(product, a, b, record_retry(trace, Route::too_long, a, b, nullptr));
  }
  if (multiply_by_plan(product, a, b, *chunks, trace)) return;
  assert(digits == Digits::typical);
  multiply_fft_extreme(product, a, b, record_retry(trace, Route::refused, a, b, &chunks->plan));
}

}  // namespace

void multiply_fft(Limbs product, ConstLimbs a, ConstLimbs b, ProductTrace* trace) {
  multiply_expecting(Digits::typical, product, a, b, trace);
}

void multiply_fft_extreme(Limbs product, ConstLimbs a, ConstLimbs b, ProductTrace* trace) {
  multiply_expecting(Digits::extreme, product, a, b, trace);
}

}  // namespace bigmul::detail

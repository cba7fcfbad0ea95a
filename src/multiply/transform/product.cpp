#include "multiply/transform/product.hpp"

#include <cassert>

#include "kernels/parallel_linear.hpp"
#include "kernels/signed_limbs.hpp"
#include "multiply/fft/product.hpp"
#include "multiply/lopsided.hpp"
#include "multiply/operands.hpp"
#include "multiply/transform/spills.hpp"

namespace bigmul::detail {
namespace {

using Route = ProductTrace::Route;

// Completes a product P whose first k = wrap_size limbs, with the overflow, hold some V that is
// congruent to it. P = V + t (B^k + s) for the modulus's sign s, so s t = P - V modulo B^k. |t| is
// below B^shortfall + 2^121, and so is found from a product of about that many low limbs.
void unwrap(Limbs product, Overflow overflow, const Plan& plan, ConstLimbs a, ConstLimbs b,
            ProductTrace* trace) {
  record(trace, Route::convolved, a, b, &plan);
  if (product.size() < plan.wrap_size) return;
  const Limbs wrapped = product.first(plan.wrap_size);
  const Limbs top = product.subspan(plan.wrap_size);
  const std::size_t size = std::max<std::size_t>(top.size(), 2) + 1;
  a = a.first(std::min(size, a.size()));
  b = b.first(std::min(size, b.size()));
  if (trace != nullptr) {
    trace->low_a = a;
    trace->low_b = b;
  }
  const ScratchLimbs scratch(2 * size);
  multiply(scratch.limbs().first(a.size() + b.size()), a, b);
  parallel::assign(scratch.limbs().subspan(a.size() + b.size()), {});

  const Limbs change = scratch.limbs().first(size);  // s t, in two's complement
  parallel::subtract(change, change, wrapped.first(size));
  const bool negative = is_negative(change);
  overflow += parallel::add(wrapped.first(size), wrapped.first(size), change) == 0
                  ? add_signed(wrapped.subspan(size), negative ? -1 : 0)
                  : add_signed(wrapped.subspan(size), negative ? 0 : 1);
  if (plan.modulus_sign() < 0) parallel::negate(change);
  parallel::assign(top, change.first(top.size()));
  add_signed(top, overflow);
}

Limbs wrapped_part(Limbs product, const Plan& plan) {
  return product.first(std::min(product.size(), plan.wrap_size));
}

}  // namespace

bool multiply_by_plan(Limbs product, ConstLimbs a, ConstLimbs b, const ChunkPlan& chunks,
                      ProductTrace* trace) {
  assert(is_ordered_product(product, a, b));
  const Plan& plan = chunks.plan;
  if (chunks.chunk_size < a.size()) {
    multiply_by_spectrum(product, a, b, Spectrum(plan, b), chunks.chunk_size, trace);
    return true;
  }
  const std::optional<Overflow> overflow = convolve(plan, wrapped_part(product, plan), a, b);
  if (overflow) unwrap(product, *overflow, plan, a, b, trace);
  return overflow.has_value();
}

void multiply_by_spectrum(Limbs product, ConstLimbs a, ConstLimbs b, const Spectrum& spectrum,
                          std::size_t chunk_size, ProductTrace* trace) {
  const Plan& plan = spectrum.plan();
  record(trace, Route::chunked, a, b, &plan);
  if (trace != nullptr) trace->parts.resize(divide_up(a.size(), chunk_size));
  multiply_in_chunks(product, a, chunk_size, [&](Limbs part, ConstLimbs chunk) {
    // Each chunk has its own part, so threads need no lock.
    const auto start = static_cast<std::size_t>(chunk.data() - a.data());
    ProductTrace* const own = trace != nullptr ? &trace->parts[start / chunk_size] : nullptr;
    // A short remainder costs less on its own than through a long transform.
    if (chunk.size() < chunk_size && 2 * part.size() < plan.wrap_size) {
      record(own, Route::automatic, chunk, b, nullptr);
      return multiply(part, chunk, b);
    }
    if (const auto overflow = spectrum.convolve(wrapped_part(part, plan), chunk)) {
      return unwrap(part, *overflow, plan, chunk, b, own);
    }
    ProductTrace* const retry = record_retry(own, Route::refused, chunk, b, &plan);
    ConstLimbs other = b;
    put_longer_first(chunk, other);
    multiply_fft_extreme(part, chunk, other, retry);
  });
}

}  // namespace bigmul::detail

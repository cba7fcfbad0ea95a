#include "multiply/transform/product.hpp"

#include <cassert>

#include "multiply/chunks.hpp"
#include "multiply/karatsuba.hpp"
#include "multiply/operands.hpp"
#include "multiply/transform/spills.hpp"

namespace bigmul::detail {
namespace {

// Completes a product P whose first k = wrap_size limbs, with the overflow, hold some V that is
// congruent to it. P = V + t (B^k + s) for the modulus's sign s, so s t = P - V modulo B^k. |t| is
// below B^shortfall + 2^121, and so is found from a product of about that many low limbs.
void unwrap(Limbs product, Overflow overflow, const Plan& plan, ConstLimbs a, ConstLimbs b) {
  if (product.size() < plan.wrap_size) return;
  const Limbs wrapped = product.first(plan.wrap_size);
  const Limbs top = product.subspan(plan.wrap_size);
  const std::size_t size = std::max<std::size_t>(top.size(), 2) + 1;
  a = a.first(std::min(size, a.size()));
  b = b.first(std::min(size, b.size()));
  const ScratchLimbs scratch(2 * size);
  multiply(scratch.limbs().first(a.size() + b.size()), a, b);
  assign(scratch.limbs().subspan(a.size() + b.size()), {});

  const Limbs change = scratch.limbs().first(size);  // s t, in two's complement
  subtract(change, change, wrapped.first(size));
  const bool negative = change.back() >> (kLimbBits - 1) != 0;
  overflow += add(wrapped.first(size), wrapped.first(size), change) == 0
                  ? add_signed(wrapped.subspan(size), negative ? -1 : 0)
                  : add_signed(wrapped.subspan(size), negative ? 0 : 1);
  if (plan.modulus_sign() < 0) negate(change);
  assign(top, change.first(top.size()));
  add_signed(top, overflow);
}

Limbs wrapped_part(Limbs product, const Plan& plan) {
  return product.first(std::min(product.size(), plan.wrap_size));
}

// Tries plans for the given digits and then for harder ones.
void multiply_planned(Limbs product, ConstLimbs a, ConstLimbs b, Transform transform,
                      Digits digits) {
  const std::optional<ChunkPlan> chunks = plan_chunks({transform, digits, a.size(), b.size()});
  if (!chunks) {
    if (transform == Transform::ntt) return multiply_karatsuba(product, a, b);
    return multiply_planned(product, a, b, Transform::ntt, digits);
  }
  const Plan& plan = chunks->plan;
  if (chunks->chunk_size < a.size()) {
    return multiply_by_spectrum(product, a, b, Spectrum(plan, b), chunks->chunk_size);
  }
  if (const auto overflow = convolve(plan, wrapped_part(product, plan), a, b)) {
    return unwrap(product, *overflow, plan, a, b);
  }
  assert(digits == Digits::typical);
  multiply_planned(product, a, b, transform, Digits::extreme);
}

}  // namespace

void multiply_by_transform(Limbs product, ConstLimbs a, ConstLimbs b, Transform transform) {
  assert(is_ordered_product(product, a, b));
  multiply_planned(product, a, b, transform, Digits::typical);
}

void multiply_by_spectrum(Limbs product, ConstLimbs a, ConstLimbs b, const Spectrum& spectrum,
                          std::size_t chunk_size) {
  const Plan& plan = spectrum.plan();
  multiply_in_chunks(product, a, chunk_size, [&](Limbs part, ConstLimbs chunk) {
    // A short remainder costs less on its own than through a long transform.
    if (chunk.size() < chunk_size && 2 * part.size() < plan.wrap_size) {
      return multiply(part, chunk, b);
    }
    if (const auto overflow = spectrum.convolve(wrapped_part(part, plan), chunk)) {
      return unwrap(part, *overflow, plan, chunk, b);
    }
    ConstLimbs other = b;
    put_longer_first(chunk, other);
    multiply_planned(part, chunk, other, plan.transform, Digits::extreme);
  });
}

}  // namespace bigmul::detail

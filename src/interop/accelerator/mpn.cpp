// The products of GMP's mpn layer. Unless GMP was linked to bind its own calls, all its other
// functions reach these through its PLT, and so gain too.
#include <bigmul/limbs.hpp>
#include <cassert>

#include "interop/accelerator/takeover.hpp"
#include "kernels/linear.hpp"
#include "runtime/scratch.hpp"

namespace bigmul::detail::accelerator {
namespace {

// a * b modulo B^size - 1, in min(size, a.size() + b.size()) limbs, for operands of at most `size`.
// GMP's callers rely on the result being zero only if an operand is: any other multiple of the
// modulus must come out as B^size - 1. Adding the halves with an end-around carry does just that.
void multiply_wrapped(Limb* result, std::size_t size, ConstLimbs a, ConstLimbs b) {
  assert(a.size() <= size && b.size() <= size);
  const std::size_t whole = a.size() + b.size();
  if (whole <= size) return multiply({result, whole}, a, b);
  const ScratchLimbs scratch(whole);
  const Limbs product = scratch.limbs();
  multiply(product, a, b);
  // A sum that carries leaves at most B^size - 2, so adding the carry cannot carry again.
  const Limbs sum(result, size);
  increment(sum, add(sum, product.first(size), product.subspan(size)));
}

}  // namespace

extern "C" {

// Requires a_size >= b_size >= 1. Returns the product's top limb, which may be zero.
Limb __gmpn_mul(Limb* product, const Limb* a, GmpSize a_size, const Limb* b, GmpSize b_size) {
  const auto ours = [](Limb* z, const Limb* x, GmpSize m, const Limb* y, GmpSize n) {
    multiply(view(z, m + n), view(x, m), view(y, n));
    return z[m + n - 1];
  };
  return take_over<"__gmpn_mul">(Job::product, b_size, ours, product, a, a_size, b, b_size);
}

void __gmpn_mul_n(Limb* product, const Limb* a, const Limb* b, GmpSize size) {
  const auto ours = [](Limb* z, const Limb* x, const Limb* y, GmpSize n) {
    multiply(view(z, 2 * n), view(x, n), view(y, n));
  };
  take_over<"__gmpn_mul_n">(Job::product, size, ours, product, a, b, size);
}

void __gmpn_sqr(Limb* product, const Limb* a, GmpSize size) {
  const auto ours = [](Limb* z, const Limb* x, GmpSize n) { square(view(z, 2 * n), view(x, n)); };
  take_over<"__gmpn_sqr">(Job::square, size, ours, product, a, size);
}

// Requires size >= a_size >= b_size >= 1. The scratch may be too short for the whole product.
void __gmpn_mulmod_bnm1(Limb* result, GmpSize size, const Limb* a, GmpSize a_size, const Limb* b,
                        GmpSize b_size, Limb* scratch) {
  const auto ours = [](Limb* z, GmpSize k, const Limb* x, GmpSize m, const Limb* y, GmpSize n,
                       Limb*) {
    multiply_wrapped(z, static_cast<std::size_t>(k), view(x, m), view(y, n));
  };
  take_over<"__gmpn_mulmod_bnm1">(Job::wrapped, b_size, ours, result, size, a, a_size, b, b_size,
                                  scratch);
}

void __gmpn_sqrmod_bnm1(Limb* result, GmpSize size, const Limb* a, GmpSize a_size, Limb* scratch) {
  const auto ours = [](Limb* z, GmpSize k, const Limb* x, GmpSize n, Limb*) {
    multiply_wrapped(z, static_cast<std::size_t>(k), view(x, n), view(x, n));
  };
  take_over<"__gmpn_sqrmod_bnm1">(Job::wrapped, a_size, ours, result, size, a, a_size, scratch);
}

}  // extern "C"

}  // namespace bigmul::detail::accelerator

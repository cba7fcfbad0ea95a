#include "pi/exact_divisor.hpp"

#include <bigmul/number_theory.hpp>

#include <algorithm>
#include <cassert>
#include <utility>

#include "kernels/parallel_linear.hpp"
#include "kernels/signed_limbs.hpp"
#include "multiply/transform/spills.hpp"
#include "natural/divide.hpp"

namespace bigmul::detail {

ExactDivisor::ExactDivisor(Integer divisor, std::size_t dividend_size, Transform transform)
    : divisor_(std::move(divisor)) {
  assert(divisor_.is_odd() && !divisor_.is_negative());
  if (size() < kLeastTransformedLimbs) return;
  // A prime factor of B^k + 1 is 1 modulo 128 times k's power of two, so a second try is rare.
  for (auto plan = plan_negacyclic(transform, std::max(dividend_size, size()) + 1); plan;
       plan = plan_negacyclic(transform, plan->wrap_size + 1)) {
    const Integer modulus = (Integer(1) << plan->wrap_size * kLimbBits) + 1;
    // With |x| at most (G - 1) / 2, the inverse (1 - M x) / G is below B^k / 2 in size.
    const ExtendedGcd bezout = extended_gcd(modulus, divisor_);
    if (bezout.gcd != 1) continue;
    inverse_.emplace(*plan, bezout.y.limbs());
    inverse_is_negative_ = bezout.y.is_negative();
    return;
  }
}

Buffer<Limb> ExactDivisor::quotient_of(ConstLimbs dividend) const {
  assert(dividend.size() >= size());
  const std::size_t quotient_size = dividend.size() - size() + 1;
  if (inverse_ && dividend.size() < inverse_->plan().wrap_size) {
    Buffer<Limb> storage(inverse_->plan().wrap_size);
    const Limbs value = storage.span();
    if (const std::optional<Overflow> overflow = inverse_->convolve(value, dividend)) {
      // That is Y or -Y, which is far below M in size, plus some multiple of M. So the multiple is
      // the nearest integer to the whole over B^k.
      const Limbs quotient = value.first(quotient_size);
      add_signed(quotient, -*overflow - (is_negative(value) ? 1 : 0));
      if (inverse_is_negative_) parallel::negate(quotient);
      storage.shrink(quotient_size);
      return storage;
    }
  }
  Buffer<Limb> quotient(quotient_size);
  divide(quotient.span(), dividend, divisor_.limbs());
  return quotient;
}

}  // namespace bigmul::detail

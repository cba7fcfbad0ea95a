#include <bigmul/number_theory.hpp>

#include <stdexcept>

#include "number_theory/power.hpp"
#include "number_theory/ring.hpp"

namespace bigmul {
namespace {

void require_modulus(const Integer& m) {
  if (m.is_zero()) throw std::domain_error("the modulus is zero");
}

// The residue to raise to the exponent's magnitude.
Integer effective_base(const Integer& base, const Integer& exponent, const Integer& m) {
  if (!exponent.is_negative()) return mod(base, m);
  std::optional<Integer> inverse = invert_mod(base, m);
  if (!inverse) {
    throw std::domain_error(
        "the exponent is negative, but the base has no inverse: it shares a factor with the "
        "modulus");
  }
  return std::move(*inverse);
}

}  // namespace

Integer mod(const Integer& a, const Integer& m) {
  require_modulus(m);
  Integer rest = a % m;
  if (!rest.is_negative()) return rest;
  return m.is_negative() ? std::move(rest) - m : std::move(rest) + m;
}

Integer pow_mod(const Integer& base, const Integer& exponent, const Integer& m) {
  const Integer residue = effective_base(base, exponent, m);
  return detail::power(*detail::make_ring(abs(m)), residue, exponent);
}

struct Modulus::State {
  std::unique_ptr<const detail::Ring> ring;
};

Modulus::Modulus(const Integer& m) {
  require_modulus(m);
  state_ = std::make_shared<const State>(State{detail::make_ring(abs(m))});
}

const Integer& Modulus::value() const noexcept { return state_->ring->modulus(); }

Integer Modulus::reduce(const Integer& a) const { return mod(a, value()); }

Integer Modulus::add(const Integer& a, const Integer& b) const { return reduce(a + b); }

Integer Modulus::subtract(const Integer& a, const Integer& b) const { return reduce(a - b); }

Integer Modulus::multiply(const Integer& a, const Integer& b) const { return reduce(a * b); }

Integer Modulus::pow(const Integer& base, const Integer& exponent) const {
  return detail::power(*state_->ring, effective_base(base, exponent, value()), exponent);
}

std::optional<Integer> Modulus::invert(const Integer& a) const { return invert_mod(a, value()); }

}  // namespace bigmul

#include <bigmul/number_theory.hpp>

#include <stdexcept>

#include "integer/access.hpp"
#include "number_theory/barrett.hpp"
#include "number_theory/power.hpp"
#include "number_theory/ring.hpp"
#include "number_theory/thresholds.hpp"

namespace bigmul {
namespace {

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

// A few products do not repay the making of a ring.
constexpr std::uint64_t kDirectExponentBits = 3;

Integer direct_power(const Integer& residue, const Integer& exponent, const Integer& m) {
  if (exponent.is_zero()) return 1 % m;
  Integer result = residue;
  for (std::uint64_t bit = exponent.bit_length() - 1; bit-- != 0;) {
    result = result * result % m;
    if (exponent.test_bit(bit)) result = result * residue % m;
  }
  return result;
}

}  // namespace

Integer mod(const Integer& a, const Integer& m) {
  detail::require_modulus(m);
  Integer rest = a % m;
  if (!rest.is_negative()) return rest;
  return m.is_negative() ? std::move(rest) - m : std::move(rest) + m;
}

Integer pow_mod(const Integer& base, const Integer& exponent, const Integer& m) {
  const Integer residue = effective_base(base, exponent, m);
  if (m.limbs().size() == 1) return detail::limb_power(residue.to<Limb>(), exponent, m.limbs()[0]);
  if (exponent.bit_length() <= kDirectExponentBits) return direct_power(residue, abs(exponent), m);
  return detail::power(*detail::make_ring(abs(m)), residue, exponent);
}

// Montgomery's form pays only over a chain of products, so single ones have a ring of their own.
struct Modulus::State {
  explicit State(const Integer& m) : powers(detail::make_ring(m)) {
    if (m.limbs().size() < detail::number_theory_thresholds().prepared_reduction) return;
    reducer = detail::suits_barrett(m) ? std::static_pointer_cast<const detail::BarrettRing>(powers)
                                       : std::make_shared<const detail::BarrettRing>(m);
  }

  std::shared_ptr<const detail::Ring> powers;
  std::shared_ptr<const detail::BarrettRing> reducer;  // null where division is as fast
};

Modulus::Modulus(const Integer& m)
    : state_(std::make_shared<const State>(detail::positive_modulus(m))) {}

const Integer& Modulus::value() const noexcept { return state_->powers->modulus(); }

Integer Modulus::reduce(const Integer& a) const {
  // A short quotient is found sooner by division.
  const std::size_t n = value().limbs().size();
  const std::size_t size = a.limbs().size();
  if (!state_->reducer || size > 2 * n || size < n + n / 2) return mod(a, value());
  Integer residue = detail::make_integer(
      n, false, [&](detail::Limbs limbs) { state_->reducer->reduce(limbs, a.limbs()); });
  if (a.is_negative() && residue) return value() - std::move(residue);
  return residue;
}

Integer Modulus::add(const Integer& a, const Integer& b) const { return reduce(a + b); }

Integer Modulus::subtract(const Integer& a, const Integer& b) const { return reduce(a - b); }

Integer Modulus::multiply(const Integer& a, const Integer& b) const { return reduce(a * b); }

Integer Modulus::pow(const Integer& base, const Integer& exponent) const {
  if (value().limbs().size() == 1) return pow_mod(base, exponent, value());
  const Integer residue = effective_base(base, exponent, value());
  return detail::power(*state_->powers, residue, exponent);
}

std::optional<Integer> Modulus::invert(const Integer& a) const { return invert_mod(a, value()); }

}  // namespace bigmul

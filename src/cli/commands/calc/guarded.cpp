#include "cli/commands/calc/guarded.hpp"

#include <algorithm>
#include <bigmul/combinatorics.hpp>
#include <bigmul/number_theory.hpp>
#include <bigmul/pi.hpp>
#include <cmath>
#include <limits>
#include <numbers>
#include <stdexcept>
#include <string>

namespace bigmul::cli::calc::guarded {
namespace {

// log2 |a|, for a != 0.
double log2_of(const Integer& a) {
  const auto top = a.limbs().last(std::min<std::size_t>(a.limbs().size(), 2));
  return std::log2(Integer::from_limbs(top).to_double()) +
         64 * static_cast<double>(a.limbs().size() - top.size());
}

double pow_mod_cost(const Integer& base, const Integer& exponent, const Integer& m) {
  return cost::quotient(bits(base), bits(m)) +
         (exponent.is_negative() ? 2 * cost::gcd(bits(base), bits(m)) : 0) +
         cost::modular_power(bits(exponent), bits(m));
}

// Factors of two cost only a shift. The base is not zero.
double pow_cost(const Integer& base, const Integer& exponent) {
  const double odd_bits = log2_of(base) - static_cast<double>(base.trailing_zeros());
  return cost::power(odd_bits > 0 ? odd_bits * exponent.to_double() : 0);
}

Integer remainder(const Integer& a, const Integer& m, Budget& budget) {
  budget.spend(cost::quotient(bits(a), bits(m)));
  return a % m;
}

// For a base >= 0 and m > 0.
Integer reduce_power(const Integer& base, const Integer& exponent, const Integer& m,
                     Budget& budget) {
  const auto is_quicker_in_full = [&] {
    if (base <= 1) return true;
    const double size = log2_of(base) * exponent.to_double();
    return budget.has_room_for(size + 1) &&
           pow_cost(base, exponent) + cost::quotient(size, bits(m)) <
               pow_mod_cost(base, exponent, m);
  };
  if ((exponent.is_negative() && base > 1) || !is_quicker_in_full()) {
    return pow_mod(base, exponent, m, budget);
  }
  return remainder(pow(base, exponent, budget), m, budget);
}

}  // namespace

std::uint64_t count(const Integer& n, std::string_view what) {
  if (n.is_negative()) throw std::domain_error(std::string(what) + " is negative");
  if (n.fits<std::uint64_t>()) return n.to<std::uint64_t>();
  return std::numeric_limits<std::uint64_t>::max() - (n.is_odd() ? 0 : 1);
}

Integer multiply(const Integer& a, const Integer& b, Budget& budget) {
  budget.expect_result(bits(a) + bits(b));
  budget.spend(cost::product(bits(a), bits(b)));
  return a * b;
}

Integer product(std::span<const Integer> factors, Budget& budget) {
  double size = 0;
  for (const Integer& factor : factors) {
    if (factor.is_zero()) return 0;
    size += log2_of(factor);
  }
  budget.expect_result(size);
  budget.spend(std::log2(factors.size() + 1) * cost::product(size / 2, size / 2));
  return bigmul::product(factors);
}

Integer pow(const Integer& base, const Integer& exponent, Budget& budget) {
  if (base.bit_length() == 1) return exponent.is_odd() ? base : 1;
  if (exponent.is_negative()) {
    throw std::domain_error(base.is_zero() ? "division by zero"
                                           : "a negative exponent gives a fraction; for an inverse "
                                             "modulo m, write a^-1 mod m");
  }
  if (!base.is_zero()) {
    budget.expect_result(log2_of(base) * exponent.to_double());
    budget.spend(pow_cost(base, exponent));
  }
  return bigmul::pow(base, count(exponent, "the exponent"));
}

Integer pow_mod(const Integer& base, const Integer& exponent, const Integer& m, Budget& budget) {
  budget.spend(pow_mod_cost(base, exponent, m));
  return bigmul::pow_mod(base, exponent, m);
}

Integer shift_left(const Integer& a, const Integer& distance, Budget& budget) {
  const std::uint64_t places = count(distance, "the shift");
  if (a.is_zero()) return 0;
  budget.expect_result(bits(a) + distance.to_double());
  return a << places;
}

Integer shift_right(const Integer& a, const Integer& distance, Budget& /*budget*/) {
  return a >> std::min(count(distance, "the shift"), a.bit_length());
}

Integer factorial(const Integer& n, Budget& budget) {
  const std::uint64_t top = count(n, "the argument of a factorial");
  const double real = std::max(n.to_double(), 3.0);
  const double size = real * std::log2(real / std::numbers::e);  // Stirling's, a little low
  budget.expect_result(size);
  budget.spend(3 * cost::power(size));
  return bigmul::factorial(top);
}

Integer binomial(const Integer& n, const Integer& k, Budget& budget) {
  if (k.is_negative()) throw std::domain_error("the number of items to choose is negative");
  // The symmetries bring a k of any size down, whenever the result is small.
  const Integer top = n.is_negative() ? k - n - 1 : n;
  if (top < k) return 0;
  const Integer chosen = std::min(k, top - k);
  const int sign = n.is_negative() && k.is_odd() ? -1 : 1;
  if (chosen.is_zero()) return sign;

  // With r = chosen / top, the logarithm is within 32 of top times the entropy of r.
  const double log_ratio = log2_of(top) - log2_of(chosen);
  const double r = std::exp2(-std::min(log_ratio, 100.0));
  const double size =
      chosen.to_double() * (log_ratio - (1 - r) / r * std::log1p(-r) * std::numbers::log2e);
  budget.expect_result(size);

  // Unless top is small enough to sieve, the numerator is multiplied out in full.
  constexpr double kLeastSievedRatio = 1.0 / 16;
  const double longest = r >= kLeastSievedRatio ? size : chosen.to_double() * bits(top);
  budget.require_room(2 * longest);
  budget.spend(2 * cost::tree(longest));
  return sign * bigmul::binomial(top, chosen.to<std::uint64_t>());
}

Integer fibonacci(const Integer& n, Budget& budget) {
  const std::uint64_t index = count(n, "the index");
  const double size = n.to_double() * std::log2(std::numbers::phi);
  budget.expect_result(size);
  budget.spend(2 * cost::power(size));
  return bigmul::fibonacci(index);
}

Integer pi_digits(const Integer& decimals, Budget& budget) {
  const std::uint64_t wanted = count(decimals, "the number of digits");
  const double size = decimals.to_double() * std::log2(10);
  budget.expect_result(size);
  budget.spend(12 * cost::tree(size));
  std::string digits = bigmul::pi_digits(wanted);
  if (wanted != 0) digits.erase(1, 1);
  return Integer::parse(digits);
}

std::size_t ModularProduct::operands() const {
  return raised.size() + static_cast<std::size_t>(std::ranges::count(raised, true)) + 1;
}

// Magnitudes are reduced, and the sign is kept apart.
Integer reduce(const ModularProduct& product, std::span<const Integer> operands, Budget& budget) {
  const Integer m = abs(operands.back());
  if (m.is_zero()) {
    throw std::domain_error(product.truncates ? "division by zero" : "the modulus is zero");
  }
  Integer result = 1;
  bool negative = product.negated;
  for (const bool raised : product.raised) {
    const Integer& base = operands[0];
    if (base.is_negative() && (!raised || operands[1].is_odd())) negative = !negative;
    const Integer factor =
        raised ? reduce_power(abs(base), operands[1], m, budget) : remainder(abs(base), m, budget);
    budget.require_room(bits(result) + bits(factor));
    budget.spend(cost::product(bits(result), bits(factor)));
    result = remainder(result * factor, m, budget);
    operands = operands.subspan(raised ? 2 : 1);
  }
  if (!negative || result.is_zero()) return result;
  return product.truncates ? -result : m - result;
}

}  // namespace bigmul::cli::calc::guarded

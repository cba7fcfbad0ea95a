#include "cli/commands/calc/guarded.hpp"

#include <algorithm>
#include <bigmul/combinatorics.hpp>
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
                                             "modulo m, use pow_mod or invert_mod");
  }
  if (!base.is_zero()) {
    const double size = log2_of(base) * exponent.to_double();
    budget.expect_result(size);
    // Factors of two cost only a shift.
    const double twos = static_cast<double>(base.trailing_zeros()) * exponent.to_double();
    budget.spend(cost::power(std::max(0.0, size - twos)));
  }
  return bigmul::pow(base, count(exponent, "the exponent"));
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

}  // namespace bigmul::cli::calc::guarded

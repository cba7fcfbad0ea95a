// The size of the group of units, the orders of its elements, and its generators.
#include "number_theory/order.hpp"

#include <algorithm>
#include <utility>

#include "number_theory/factor/factor.hpp"
#include "number_theory/power.hpp"

namespace bigmul {
namespace detail {
namespace {

constexpr std::string_view kPowers = "modular powers";

void include(Order& order, IntegerPower factor) {
  if (factor.exponent == 0) return;
  order.value *= value_of(factor);
  order.factors.push_back(std::move(factor));
}

Order order_modulo_prime(const Integer& p, const Integer& residue, Search& search) {
  const MeteredRing ring(p, search);
  // The component of the residue whose order divides this part of p - 1.
  const auto component = [&](const IntegerPower& part) {
    search.begin(kPowers, p.bit_length());
    return power(ring, residue, (p - 1) / value_of(part));
  };
  const auto matters = [&](const IntegerPower& part) { return component(part) != 1; };
  Order order;
  for (const IntegerPower& factor : prime_factors(p - 1, search, matters)) {
    std::uint64_t exponent = 0;
    for (Integer x = component(factor); x != 1; x = power(ring, x, factor.base)) {
      if (++exponent == factor.exponent) break;  // the next power is known to be 1
    }
    include(order, {factor.base, exponent});
  }
  return order;
}

// The p^k of an m above 4 that is p^k or 2 p^k. Only then are its units a cyclic group.
std::optional<IntegerPower> cyclic_part(const Integer& m, Search& search) {
  if (m.trailing_zeros() > 1) return std::nullopt;
  IntegerPower odd = perfect_power(m >> m.trailing_zeros());
  return is_prime(odd.base, search) ? std::optional(std::move(odd)) : std::nullopt;
}

// A unit generates those modulo p^k if it does modulo p^2, or modulo p where k is 1. It does so
// unless, for some prime q that divides their number, it is a q-th power.
class GeneratorTest {
 public:
  GeneratorTest(const IntegerPower& prime_power, Search& search)
      : ring_(pow(prime_power.base, std::min<std::uint64_t>(prime_power.exponent, 2)), search) {
    const Integer& p = prime_power.base;
    const Integer units = ring_.modulus() / p * (p - 1);
    for (const IntegerPower& q : prime_factors(p - 1, search)) exponents_.push_back(units / q.base);
    if (prime_power.exponent > 1) exponents_.push_back(p - 1);
    search.begin(kPowers, p.bit_length());
  }

  [[nodiscard]] bool passes(const Integer& unit) const {
    const Integer residue = mod(unit, ring_.modulus());
    return std::ranges::none_of(
        exponents_, [&](const Integer& exponent) { return power(ring_, residue, exponent) == 1; });
  }

 private:
  MeteredRing ring_;
  std::vector<Integer> exponents_;
};

}  // namespace

// An x that is 1 modulo p^v and no higher power has the order p^(k - v) modulo p^k, except that for
// p = 2 it must be 1 modulo 4.
Order order_modulo(const IntegerPower& prime_power, const Integer& unit, Search& search) {
  const auto& [p, k] = prime_power;
  Order order = p == 2 ? Order() : order_modulo_prime(p, mod(unit, p), search);
  if (k == 1) return order;
  const std::uint64_t squarings = p == 2 && mod(unit, 4) == 3 ? 1 : 0;
  const MeteredRing ring(value_of(prime_power), search);
  search.begin(kPowers, ring.modulus().bit_length());
  Integer excess = power(ring, mod(unit, ring.modulus()), order.value << squarings) - 1;
  const std::uint64_t v = excess.is_zero() ? k : remove_powers(excess, p);
  include(order, {p, k - v + squarings});
  return order;
}

}  // namespace detail

Integer euler_phi(const Integer& m, const SearchOptions& options) {
  detail::Search search(options);
  Integer count = 1;
  for (const auto& [p, k] : detail::prime_factors(detail::positive_modulus(m), search)) {
    count *= pow(p, k - 1) * (p - 1);
  }
  return count;
}

std::optional<Integer> multiplicative_order(const Integer& a, const Integer& m,
                                            const SearchOptions& options) {
  const Integer modulus = detail::positive_modulus(m);
  const Integer unit = mod(a, modulus);
  if (gcd(unit, modulus) != 1) return std::nullopt;
  detail::Search search(options);
  const auto matters = [&](const IntegerPower& part) { return unit % detail::value_of(part) != 1; };
  Integer order = 1;
  for (const IntegerPower& factor : detail::prime_factors(modulus, search, matters)) {
    order = lcm(order, detail::order_modulo(factor, unit, search).value);
  }
  return order;
}

bool is_primitive_root(const Integer& a, const Integer& m, const SearchOptions& options) {
  const Integer modulus = detail::positive_modulus(m);
  if (modulus <= 4) return mod(a, modulus) == modulus - 1;
  if (gcd(a, modulus) != 1) return false;
  detail::Search search(options);
  const std::optional<IntegerPower> part = detail::cyclic_part(modulus, search);
  // A square is ruled out before anything is factored.
  return part && jacobi(a, part->base) == -1 && detail::GeneratorTest(*part, search).passes(a);
}

std::optional<Integer> primitive_root(const Integer& m, const SearchOptions& options) {
  const Integer modulus = detail::positive_modulus(m);
  if (modulus <= 4) return modulus - 1;
  detail::Search search(options);
  const std::optional<IntegerPower> part = detail::cyclic_part(modulus, search);
  if (!part) return std::nullopt;
  const detail::GeneratorTest test(*part, search);
  Integer a = 2;
  while (gcd(a, modulus) != 1 || !test.passes(a)) ++a;
  return a;
}

}  // namespace bigmul

// Discrete logarithms modulo any number, brought down to groups of prime order.
#include <algorithm>
#include <utility>
#include <vector>

#include "number_theory/factor/factor.hpp"
#include "number_theory/logarithm/square_root_methods.hpp"
#include "number_theory/order.hpp"
#include "number_theory/power.hpp"

namespace bigmul {
namespace detail {
namespace {

constexpr std::string_view kPohligHellman = "Pohlig-Hellman";

// An exponent this short costs only some thousands of steps, even in a group that is out of reach.
constexpr std::uint64_t kSmallBits = 20;

// Pohlig and Hellman (1978), for a subgroup of order q^e modulo a power of the prime p.
class PrimePowerGroup {
 public:
  PrimePowerGroup(const Ring& ring, const Integer& p, const Integer& q, Search& search)
      : ring_(ring), p_(p), q_(q), search_(search) {}

  // The x modulo q^e with value * inverse^x = 1, where `inverse` has that order. If there is none,
  // q must be 2, and the result means nothing. Each half of the digits of x is a smaller logarithm,
  // so the powers take e log e steps and not e^2.
  [[nodiscard]] Integer log(const Integer& value, const Integer& inverse, std::uint64_t e) const {
    if (value == 1) return 0;
    if (e == 1) return mod(-digit(value, inverse), q_);
    search_.begin(kPohligHellman, ring_.modulus().bit_length());
    const Integer low_order = pow(q_, e / 2);
    const Integer high_order = pow(q_, e - e / 2);
    const Integer low =
        log(power(ring_, value, high_order), power(ring_, inverse, high_order), e / 2);
    const Integer rest = value * power(ring_, inverse, low) % ring_.modulus();
    return low + low_order * log(rest, power(ring_, inverse, low_order), e - e / 2);
  }

 private:
  // The logarithm of a value other than 1, to a base of order q.
  [[nodiscard]] Integer digit(const Integer& value, const Integer& base) const {
    if (q_ == 2) return 1;
    // The order of an element is the same modulo p, unless p divides it.
    if (q_ != p_) return log_in_prime_order(value % p_, base % p_, p_, q_, search_);
    // Modulo p^k, the powers of 1 + a p^(k - 1) are 1 + x a p^(k - 1).
    const Integer scale = ring_.modulus() / p_;
    return value / scale * invert_mod(base / scale, p_).value();
  }

  const Ring& ring_;
  const Integer& p_;
  const Integer& q_;
  Search& search_;
};

// The equation base^x = value modulo one prime power, for a base that is a unit.
class LocalEquation {
 public:
  LocalEquation(const Integer& value, const Integer& base, const IntegerPower& prime_power,
                Search& search)
      : p_(prime_power.base),
        modulus_(value_of(prime_power)),
        value_(value % modulus_),
        base_(base % modulus_),
        order_(order_modulo(prime_power, base_, search)) {}

  // This is cheap. For an odd p it is also enough, as the units are cyclic.
  [[nodiscard]] bool may_have_solution(Search& search) const {
    return power(MeteredRing(modulus_, search), value_, order_.value) == 1;
  }

  // Given that, the solutions or nothing.
  [[nodiscard]] std::optional<Congruence> solve(Search& search) const {
    const MeteredRing ring(modulus_, search);
    const Integer inverse = invert_mod(base_, modulus_).value();
    std::vector<Congruence> parts;
    for (const IntegerPower& factor : order_.factors) {
      search.begin(kPohligHellman, modulus_.bit_length());
      const Integer size = value_of(factor);
      const Integer others = order_.value / size;
      const PrimePowerGroup group(ring, p_, factor.base, search);
      parts.push_back(
          {group.log(power(ring, value_, others), power(ring, inverse, others), factor.exponent),
           size});
    }
    std::optional<Congruence> x = chinese_remainder(parts);
    return power(ring, base_, x.value().residue) == value_ ? x : std::nullopt;
  }

 private:
  Integer p_;
  Integer modulus_;
  Integer value_;
  Integer base_;
  Order order_;
};

// The least solution, for a base that is a unit.
std::optional<Integer> log_of_unit(const Integer& value, const Integer& base, const Integer& m,
                                   Search& search) {
  std::vector<LocalEquation> equations;
  for (const IntegerPower& factor : prime_factors(m, search)) {
    if (!equations.emplace_back(value, base, factor, search).may_have_solution(search)) {
      return std::nullopt;
    }
  }
  std::optional<Congruence> all = Congruence{0, 1};
  for (const LocalEquation& equation : equations) {
    const std::optional<Congruence> local = equation.solve(search);
    all = local ? chinese_remainder({*all, *local}) : std::nullopt;
    if (!all) return std::nullopt;
  }
  return std::move(all->residue);
}

std::optional<Integer> log_of_unit_small_first(const Integer& value, const Integer& base,
                                               const Integer& m, Search& search) {
  if (m.limbs().size() > 1) {
    if (auto x = log_by_steps(value, base, m, Integer(1) << kSmallBits, search)) return x;
  }
  return log_of_unit(value, base, m, search);
}

// The reach grows to the bound in stages, so that a generous bound does not delay a small answer.
// Where a stage's steps would be many, a part of their effort is first staked on the group being
// easy.
std::optional<Integer> log_of_unit_below(const Integer& value, const Integer& base,
                                         const Integer& m, const Integer& bound, Search& search) {
  constexpr std::uint64_t kBitsForEachStage = 6;
  constexpr std::uint64_t kLeastStake = 1 << 16;
  const std::uint64_t excess = std::max(bound.bit_length(), kSmallBits) - kSmallBits;
  std::optional<Integer> x;
  for (std::uint64_t stage = excess / kBitsForEachStage + 1; !x && stage-- != 0;) {
    const Integer reach = bound >> stage * kBitsForEachStage;
    const std::uint64_t stake = std::min(effort_of_steps(reach, search), search.effort_left()) / 8;
    const auto solve_outright = [&] { x = log_of_unit(value, base, m, search); };
    if (stake >= kLeastStake && search.attempt(stake, solve_outright)) break;
    x = log_by_steps(value, base, m, reach, search);
  }
  return x && *x < bound ? x : std::nullopt;
}

// Modulo the part of m that is made of the base's primes, the powers become zero after at most
// log2(m) steps and stay so. The first few are therefore tried one by one. The later ones need only
// be right modulo the rest of m, where the base is a unit.
std::optional<Integer> least_log(const Integer& any_value, const Integer& any_base,
                                 const Integer& m, const std::optional<Integer>& bound,
                                 Search& search) {
  const Integer value = mod(any_value, m);
  const Integer base = mod(any_base, m);
  search.begin("powers of the base", m.bit_length());
  Integer rest = m;
  Integer raised = 1 % m;
  std::uint64_t tried = 0;
  for (Integer shared = base;; ++tried) {
    if (bound && tried >= *bound) return std::nullopt;
    if (raised == value) return tried;
    shared = gcd(shared, rest);
    if (shared == 1) break;
    search.spend(1, product_ticks(m));
    rest /= shared;
    raised = raised * base % m;
  }
  if (value % (m / rest) != 0 || gcd(value, rest) != 1) return std::nullopt;

  // The rest is above 1, or the value would be the zero that was just tried.
  const Integer target = value * invert_mod(raised, rest).value() % rest;
  const Integer unit = base % rest;
  if (unit == 1) return std::nullopt;
  const std::optional<Integer> x =
      bound ? log_of_unit_below(target, unit, rest, std::min(*bound - tried, rest), search)
            : log_of_unit_small_first(target, unit, rest, search);
  return x ? std::optional(*x + tried) : std::nullopt;
}

}  // namespace
}  // namespace detail

std::optional<Integer> discrete_log(const Integer& value, const Integer& base, const Integer& m,
                                    const SearchOptions& options) {
  detail::Search search(options);
  return detail::least_log(value, base, detail::positive_modulus(m), std::nullopt, search);
}

std::optional<Integer> discrete_log_below(const Integer& value, const Integer& base,
                                          const Integer& m, const Integer& bound,
                                          const SearchOptions& options) {
  detail::Search search(options);
  return detail::least_log(value, base, detail::positive_modulus(m), bound, search);
}

}  // namespace bigmul

#include <bigmul/number_theory.hpp>

#include <algorithm>
#include <stdexcept>

namespace bigmul {
namespace {

// Both are reduced, and so is the result. It is a.residue + k a.modulus, where k must solve
// k a.modulus = b.residue - a.residue modulo b.modulus.
std::optional<Congruence> merge(const Congruence& a, const Congruence& b) {
  const ExtendedGcd bezout = extended_gcd(a.modulus % b.modulus, b.modulus);
  const DivMod gap = divmod((b.residue - a.residue) % b.modulus, bezout.gcd);
  if (gap.remainder) return std::nullopt;
  const Integer period = divide_exact(b.modulus, bezout.gcd);
  const Integer k = mod(gap.quotient * bezout.x, period);
  return Congruence{a.residue + k * a.modulus, a.modulus * period};
}

// By halves, so that many small moduli meet in few large products.
std::optional<Congruence> solve(std::span<const Congruence> all) {
  if (all.size() == 1) return Congruence{mod(all[0].residue, all[0].modulus), abs(all[0].modulus)};
  const std::optional<Congruence> first = solve(all.first(all.size() / 2));
  if (!first) return std::nullopt;
  const std::optional<Congruence> second = solve(all.subspan(all.size() / 2));
  return second ? merge(*first, *second) : std::nullopt;
}

}  // namespace

std::optional<Congruence> chinese_remainder(std::span<const Congruence> congruences) {
  if (std::ranges::any_of(congruences, &Integer::is_zero, &Congruence::modulus)) {
    throw std::domain_error("the modulus of a congruence is zero");
  }
  return congruences.empty() ? Congruence{0, 1} : solve(congruences);
}

}  // namespace bigmul

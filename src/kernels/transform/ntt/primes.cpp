#include "kernels/transform/ntt/primes.hpp"

namespace bigmul::detail {
namespace {

class Modulus {
 public:
  constexpr explicit Modulus(Limb prime) : prime_(prime) {}

  [[nodiscard]] constexpr Limb times(Limb x, Limb y) const {
    return low_limb(DoubleLimb{x} * y % prime_);
  }

  [[nodiscard]] constexpr Limb power(Limb base, Limb exponent) const {
    Limb result = 1;
    for (; exponent != 0; exponent /= 2, base = times(base, base)) {
      if (exponent % 2 != 0) result = times(result, base);
    }
    return result;
  }

  [[nodiscard]] constexpr Limb inverse(Limb x) const { return power(x, prime_ - 2); }

  [[nodiscard]] constexpr Multiplicand multiplicand(Limb x) const {
    return {x, low_limb((DoubleLimb{x} << 52) / prime_)};
  }

  // A root of order 2^kPrimeTwos. By Proth's theorem, finding one also proves the modulus prime.
  [[nodiscard]] constexpr Limb principal_root() const {
    Limb base = 3;
    while (power(base, prime_ / 2) != prime_ - 1) ++base;
    return power(base, prime_ >> kPrimeTwos);
  }

 private:
  Limb prime_;
};

constexpr RootConstants root_constants(Modulus modulus, Limb principal) {
  constexpr std::size_t kCount = RootConstants::kGenerators;
  RootConstants roots{};
  std::array<Limb, kCount> inverses{};
  Limb inverse = modulus.inverse(principal);
  for (std::size_t i = kCount; i-- != 0;) {
    roots.generators[i] = modulus.multiplicand(principal);
    inverses[i] = inverse;
    principal = modulus.times(principal, principal);
    inverse = modulus.times(inverse, inverse);
  }

  Limb cleared_bits = 1;
  for (std::size_t ones = 0; ones < roots.steps.size(); ++ones) {
    roots.steps[ones] =
        modulus.multiplicand(modulus.times(cleared_bits, roots.generators[ones + 1].value));
    cleared_bits = modulus.times(cleared_bits, inverses[ones + 1]);
  }

  for (std::size_t depth = 0; depth < roots.lane_roots.size(); ++depth) {
    auto& lanes = roots.lane_roots[depth];
    lanes[0] = 1;
    for (std::size_t lane = 1; lane < lanes.size(); ++lane) {
      const auto bit = static_cast<std::size_t>(std::countr_zero(lane));
      lanes[lane] = modulus.times(lanes[lane & (lane - 1)], roots.generators[depth + bit].value);
    }
  }
  for (std::size_t k = 0; k < roots.first_roots.size(); ++k) {
    roots.first_roots[k] = modulus.multiplicand(roots.lane_roots[0][k]);
  }
  return roots;
}

constexpr PrimeConstants prime_constants(std::size_t index) {
  const Limb prime = kPrimes[index];
  const Modulus modulus(prime);
  PrimeConstants constants{};
  constants.prime = prime;
  constants.reciprocal = 1 / static_cast<double>(prime);
  constants.radix = modulus.multiplicand(modulus.power(2, 52));
  for (std::size_t e = 0; e < constants.powers_of_two.size(); ++e) {
    constants.powers_of_two[e] = modulus.multiplicand(Limb{1} << e);
  }
  Limb scale = 1;
  for (std::size_t e = 0; e <= kPrimeTwos; ++e, scale = modulus.times(scale, (prime + 1) / 2)) {
    constants.scales[0][e] = modulus.multiplicand(scale);
    constants.scales[1][e] = modulus.multiplicand(modulus.times(scale, constants.radix.value));
  }
  constants.product[0] = 1;
  for (std::size_t factor = 0; factor <= index; ++factor) {
    if (factor < index) {
      constants.earlier_inverses[factor] = modulus.multiplicand(modulus.inverse(kPrimes[factor]));
    }
    constants.earlier_product = constants.product;
    DoubleLimb carry = 0;
    for (Limb& limb : constants.product) {
      carry = DoubleLimb{limb} * kPrimes[factor] + high_limb(carry);
      limb = low_limb(carry);
    }
  }
  const Limb root = modulus.principal_root();
  constants.roots = {root_constants(modulus, root), root_constants(modulus, modulus.inverse(root))};
  const Limb twist = constants.roots[0].generators[2].value;  // of order 16
  for (std::size_t e = 0; e < constants.twists.size(); ++e) {
    constants.twists[e] = modulus.multiplicand(modulus.power(twist, e));
    for (std::size_t crown = 0; crown < constants.untwists.size(); ++crown) {
      constants.untwists[crown][e] = modulus.power(twist, 15 * (e << 3 >> crown));
    }
  }
  return constants;
}

// The fields' reductions rely on this.
static_assert(kPrimes.front() < Limb{1} << kPrimeBits);
static_assert(kPrimes.back() > (Limb{1} << kPrimeBits) / 17 * 16);

}  // namespace

constinit const std::array<PrimeConstants, kPrimes.size()> kPrimeConstants = {
    prime_constants(0), prime_constants(1), prime_constants(2), prime_constants(3)};

}  // namespace bigmul::detail

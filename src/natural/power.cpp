#include "natural/power.hpp"

#include <array>
#include <utility>

#include "multiply/planner.hpp"
#include "natural/short_limbs.hpp"

namespace bigmul::detail {

std::size_t raise(Limbs power, Limbs spare, ConstLimbs base, std::uint64_t exponent) {
  // Start from the base, or from a power of it that fits two limbs.
  unsigned bit = kLimbBits - 1 - leading_zeros(exponent);
  ConstLimbs value = base;
  std::array<Limb, 2> start{};
  if (base.size() == 1) {
    const unsigned base_bits = kLimbBits - leading_zeros(base[0]);
    while (bit != 0 && (exponent >> (bit - 1)) * base_bits <= 2 * kLimbBits) --bit;
    const DoubleLimb small = raise_in_registers(base[0], exponent >> bit);
    start = {low_limb(small), high_limb(small)};
    value = trimmed(ConstLimbs(start));
  }

  // Each product changes buffers, so start in the one that makes the last land in `power`.
  unsigned products = bit;
  for (unsigned i = 0; base.size() > 1 && i < bit; ++i)
    products += static_cast<unsigned>(exponent >> i & 1);
  if (products == 0) assign(power.first(value.size()), value);
  if (products % 2 != 0) std::swap(power, spare);
  const auto multiply_by = [&](ConstLimbs factor) {
    std::swap(power, spare);
    const Limbs product = power.first(value.size() + factor.size());
    multiply_unchecked(product, value, factor);
    value = trimmed(product);
  };
  while (bit-- != 0) {
    multiply_by(value);
    if ((exponent >> bit & 1) == 0) continue;
    if (base.size() > 1) {
      multiply_by(base);
    } else {
      power[value.size()] = multiply_limb_short(power.first(value.size()), value, base[0]);
      value = trimmed(power.first(value.size() + 1));
    }
  }
  return value.size();
}

}  // namespace bigmul::detail

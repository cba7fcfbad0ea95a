// One node of the scaled remainder tree, which radix/to_digits.cpp explains and proves.
#pragma once

#include <cstdint>

#include "natural/space.hpp"

namespace bigmul::detail {

// Moves a fraction up or down, modulo 1, by between 1/8 and 1/4 of 1 / power.
template <class Space>
void nudge(Space space, SpanIn<Space> fraction, std::uint64_t power_bits, bool up) {
  const std::uint64_t place = fraction.size() * kLimbBits - power_bits - 2;
  const Limb bit = Limb{1} << place % kLimbBits;
  if (up) {
    space.increment(fraction.subspan(place / kLimbBits), bit);
  } else {
    space.decrement(fraction.subspan(place / kLimbBits), bit);
  }
}

// Sets `low` to g, the fractional part of fraction * power, and makes the fraction's top
// `high_size` limbs the high child's. `by_power` multiplies by the power's factor. Returns the
// quarter of [0, 1) that holds g.
template <class Space, class Power>
Limb split_fraction(Space space, SpanIn<Space> fraction, std::size_t high_size, SpanIn<Space> low,
                    const Power& power, const typename Space::Factor& by_power) {
  // The power's zero limbs would only lift the fraction's top limbs above the point.
  const auto operand = fraction.first(fraction.size() - power.zero_limbs());
  by_power.middle_product(low, operand.size() - low.size(), operand);
  const Limb quarter = space.limb(low, low.size() - 1) >> (kLimbBits - 2);
  nudge(space, fraction.last(high_size), power.bit_length(), quarter < 2);
  return quarter;
}

// What to add to the high child's digits, once the low child's first is known: 1, 0 or -1.
constexpr int carry_into_high(Limb quarter, Limb next_digit, unsigned base) {
  if (quarter == 3 && next_digit == 0) return 1;
  return quarter == 0 && next_digit == base - 1 ? -1 : 0;
}

// The whole part of fraction * power, modulo a limb. It comes from one exact product, and so checks
// the tree. The fraction has more limbs than the power has zero ones.
template <class Space, class Power>
Limb whole_part_modulo(Space space, ConstSpanIn<Space> fraction, const Power& power, Limb modulus) {
  const typename Space::Scratch product(fraction.size() + power.factor().size());
  space.multiply(product.limbs(), fraction, power.factor());
  return space.remainder(product.limbs().subspan(fraction.size() - power.zero_limbs()), modulus);
}

}  // namespace bigmul::detail

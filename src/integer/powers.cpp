// Powers of Integers.
#include <array>
#include <utility>

#include "integer/access.hpp"
#include "integer/logarithm.hpp"
#include "multiply/planner.hpp"
#include "natural/short_limbs.hpp"

namespace bigmul {

using namespace detail;

namespace {

// base^exponent modulo B^2.
DoubleLimb raise_in_registers(DoubleLimb base, std::uint64_t exponent) {
  DoubleLimb power = 1;
  for (; exponent != 0; exponent /= 2, base *= base) {
    if (exponent % 2 != 0) power *= base;
  }
  return power;
}

// power = base^exponent, where `spare` is as long and both have a limb more than that needs.
// Returns the limbs used.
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

}  // namespace

Integer pow(const Integer& base, std::uint64_t exponent) {
  if (exponent == 0) return 1;
  if (base.bit_length() <= 1) return exponent % 2 == 0 ? abs(base) : base;
  if (exponent == 1) return base;
  if (DoubleLimb{base.bit_length()} * exponent <= 2 * kLimbBits) {
    Integer power = raise_in_registers(base.limbs()[0], exponent);
    if (base.is_negative() && exponent % 2 != 0) power.negate();
    return power;
  }

  // Factors of two cost only a shift.
  const std::uint64_t twos = base.trailing_zeros();
  const Integer shifted = twos == 0 ? 0 : base >> twos;
  const Integer& odd = twos == 0 ? base : shifted;
  DoubleLimb odd_bits = DoubleLimb{odd.bit_length()} * exponent;  // at least those of its power
  constexpr std::uint64_t kSurelySmall = 1 << 14;
  if (DoubleLimb{base.bit_length()} * exponent > kSurelySmall) {
    constexpr double kMargin = 0x1p-46;  // for the error of the logarithm
    const double log2 = static_cast<double>(odd.bit_length()) + log2_of_leading(odd);
    const auto times = static_cast<double>(exponent);
    require_room((static_cast<double>(twos) + log2 * (1 - kMargin)) * times + 1);
    odd_bits = static_cast<std::uint64_t>(log2 * (1 + kMargin) * times) + 1;
  }

  const std::size_t size = divide_up(low_limb(odd_bits), kLimbBits) + 1;
  const std::size_t zero_limbs = twos * exponent / kLimbBits;
  const ScratchLimbs spare(size);
  const auto fill = [&](Limbs out) {
    const Limbs upper = out.subspan(zero_limbs);
    const Limbs power = upper.first(raise(upper, spare.limbs(), odd.limbs(), exponent));
    assign(out.first(zero_limbs), {});
    assign(upper.subspan(power.size() + 1), {});
    upper[power.size()] =
        twos == 0 ? 0 : shift_left_short(power, power, twos * exponent % kLimbBits);
  };
  return make_integer_trimmed(zero_limbs + size, base.is_negative() && exponent % 2 != 0, fill);
}

}  // namespace bigmul

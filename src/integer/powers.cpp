// Powers of Integers.
#include <algorithm>
#include <bit>
#include <utility>

#include "integer/access.hpp"
#include "integer/logarithm.hpp"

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
  // Each product changes buffers, so start in the one that makes the last land in `power`.
  const auto squares = static_cast<unsigned>(std::bit_width(exponent)) - 1;
  const auto products = static_cast<unsigned>(std::popcount(exponent)) - 1;
  if ((squares + (base.size() == 1 ? 0 : products)) % 2 != 0) std::swap(power, spare);
  Limbs value = power.first(base.size());
  assign(value, base);
  const auto multiply_by = [&](ConstLimbs factor) {
    std::swap(power, spare);
    const Limbs product = power.first(value.size() + factor.size());
    multiply(product, value, factor);
    value = trimmed(product);
  };
  for (unsigned bit = squares; bit-- != 0;) {
    multiply_by(value);
    if ((exponent >> bit & 1) == 0) continue;
    if (base.size() > 1) {
      multiply_by(base);
    } else {
      power[value.size()] = multiply_limb(value, value, base[0]);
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
  const Integer odd = base >> twos;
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
    assign(upper, power);
    upper[power.size()] = shift_left(power, power, twos * exponent % kLimbBits);
  };
  return make_integer_trimmed(zero_limbs + size, base.is_negative() && exponent % 2 != 0, fill);
}

}  // namespace bigmul

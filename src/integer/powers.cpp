// Powers of Integers.
#include "integer/access.hpp"
#include "natural/power.hpp"
#include "natural/short_limbs.hpp"

namespace bigmul {

using namespace detail;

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
    const DoubleLimb log2 = log2_of_power(leading_limb(odd), odd.bit_length(), exponent);
    require_room(DoubleLimb{twos} * exponent + log2 + 1);
    odd_bits = log2 + 2;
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

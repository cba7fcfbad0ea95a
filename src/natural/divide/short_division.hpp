// Division where the divisor or the quotient is short. It needs no scratch and shifts no operand.
//
// The divisor has at least two limbs and no high zero, and the dividend is at least as long.
#pragma once

#include <array>
#include <cassert>
#include <optional>

#include "kernels/linear.hpp"
#include "natural/thresholds.hpp"
#include "natural/word/limb_divisor.hpp"

namespace bigmul::detail {

using ShortDivision = void (*)(Limb* quotient, Limb* remainder, const Limb* dividend,
                               std::size_t dividend_size, const Limb* divisor);

// Indexed by KernelSet::has_adx, and by the divisor's size less two.
extern const std::array<std::array<ShortDivision, kShortDivisorLimbs - 1>, 2> kShortDivisions;

// For a divisor of up to kShortDivisorLimbs. Either result may be null, and is then not made. The
// quotient may be the dividend, and the remainder may be either operand.
inline void divide_short(Limb* quotient, Limb* remainder, ConstLimbs dividend, ConstLimbs divisor) {
  assert(divisor.size() >= 2 && divisor.size() <= kShortDivisorLimbs);
  kShortDivisions[kernels().has_adx ? 1 : 0][divisor.size() - 2](
      quotient, remainder, dividend.data(), dividend.size(), divisor.data());
}

// Whether divide_short is the best way, without trying evident_quotient first.
inline bool suits_short_division(ConstLimbs dividend, ConstLimbs divisor) {
  return divisor.size() >= 2 && divisor.size() <= kShortDivisorLimbs &&
         dividend.size() > divisor.size() + 1;
}

// The quotient, if it fits a limb and the leading limbs settle it. They nearly always settle one
// that is well below B and leaves a remainder, as those of Euclid's algorithm do.
inline std::optional<Limb> evident_quotient(ConstLimbs dividend, ConstLimbs divisor) {
  const std::size_t n = divisor.size();
  if (dividend.size() > n + 1) return std::nullopt;
  const Limb above = dividend.size() > n ? dividend[n] : 0;
  if (above >= divisor[n - 1]) return std::nullopt;
  const unsigned shift = leading_zeros(divisor[n - 1]);
  Limb rest = shifted_in(above, dividend[n - 1], shift);
  const Limb quotient = narrow_divide(rest, shifted_in(dividend[n - 1], dividend[n - 2], shift),
                                      shifted_in(divisor[n - 1], divisor[n - 2], shift));
  // That is never too small. It is right if it would also suit a divisor's top that is one more.
  if (rest < quotient) return std::nullopt;
  return quotient;
}

}  // namespace bigmul::detail

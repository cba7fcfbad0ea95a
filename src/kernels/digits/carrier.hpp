// Carry propagation across the lanes of a vector.
#pragma once

#include "kernels/lanes.hpp"

namespace bigmul::detail {

// Turns signed column sums into digits, block by block from the lowest.
template <class Lanes, unsigned DigitBits>
class DigitCarrier {
  using Words = typename Lanes::Words;

 public:
  BIGMUL_INLINE DigitCarrier() : carries_() {}

  BIGMUL_INLINE Words digits(Words columns) {
    const Words below = carries_;
    carries_ = Lanes::template shift_right_signed<DigitBits>(columns);
    Words digits = (columns & kMask) + Lanes::template shift_in<1>(carries_, below);
    // A carry is far smaller than a digit, so it seldom carries again. Each round settles one more
    // lane.
    while (Lanes::any_common_bit(digits, Lanes::splat(~kMask))) [[unlikely]] {
        const Words again = Lanes::template shift_right_signed<DigitBits>(digits);
        digits = (digits & kMask) + Lanes::template shift_in<1>(again, Words{});
        carries_ += again;
      }
    return digits;
  }

 private:
  static constexpr Limb kMask = low_mask(DigitBits);

  Words carries_;  // only the top lane's is still owed
};

}  // namespace bigmul::detail

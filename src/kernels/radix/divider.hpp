// Exact division of integers that are held in doubles.
#pragma once

#include "kernels/lanes.hpp"

namespace bigmul::detail {

template <class Lanes>
class RealDivider {
 public:
  using Words = typename Lanes::Words;
  using Reals = typename Lanes::Reals;

  // Between integers below 2^51 in size, in two's complement, and doubles.
  BIGMUL_INLINE static Reals to_reals(Words x) {
    return Lanes::from_bits(x + kRounderBits) - kRounder;
  }
  BIGMUL_INLINE static Words to_words(Reals x) {
    return Lanes::bits_of(x + kRounder) - kRounderBits;
  }

  // The divisor d is an integer in [2, 2^47].
  BIGMUL_INLINE explicit RealDivider(double divisor)
      : divisor_(Lanes::splat_real(divisor)),
        reciprocal_(Lanes::splat_real(1 / divisor)),
        centre_(Lanes::splat_real((divisor - 1) / 2)) {}

  // Returns floor(x / d) and leaves the remainder in x, an integer of at most 3 * 2^49 in size.
  //
  // With x = q d + r, (x - (d - 1) / 2) / d lies within 1/2 - 1/2d of q. That numerator is exact
  // and under 2^50.7 in size, so the two roundings of the quotient move it by less than 1/2d, and
  // its nearest integer is q. Then q d and r are integers below 2^52, and exact.
  BIGMUL_INLINE Reals divide(Reals& x) const {
    const Reals quotient = ((x - centre_) * reciprocal_ + kRounder) - kRounder;
    x = x - quotient * divisor_;
    return quotient;
  }

 private:
  Reals divisor_;
  Reals reciprocal_;
  Reals centre_;
};

}  // namespace bigmul::detail

// Stein's binary method, which beats Euclid's on one or two limbs.
#pragma once

#include <cassert>

#include "natural/word.hpp"

namespace bigmul::detail {

// Finds the gcd of a nonzero `a` and an odd n, and with it the Jacobi symbol (a / n). Each step
// replaces the larger by their difference without its twos. The code is inlined, so a caller pays
// only for what it asks.
class BinaryGcd {
 public:
  [[gnu::always_inline]] BinaryGcd(DoubleLimb a, DoubleLimb n) : n_(split_limbs(n)) {
    assert(a != 0 && n % 2 != 0);
    LimbPair x = without_twos(split_limbs(a));
    while ((x.high | n_.high) != 0) {
      if (x.low == n_.low && x.high == n_.high) return;
      const Limb swapped = mask_if(join_limbs(x.high, x.low) < join_limbs(n_.high, n_.low));
      flips_ ^= swapped & x.low & n_.low;
      const LimbPair difference = x - n_;
      n_ = n_ + (difference & swapped);
      x = without_twos(LimbPair{difference.high ^ swapped, difference.low ^ swapped} -
                       LimbPair{swapped, swapped});
    }
    while (x.low != n_.low) {
      const Limb difference = x.low - n_.low;
      const unsigned twos = trailing_zeros(difference);
      flips_ ^= mask_if(x.low < n_.low) & x.low & n_.low;
      const Limb distance = select_if_less(x.low, n_.low, n_.low - x.low, difference);
      n_.low = select_if_less(x.low, n_.low, x.low, n_.low);
      x.low = distance >> twos;
      count_twos(twos);
    }
  }

  [[nodiscard]] DoubleLimb gcd() const { return join_limbs(n_.high, n_.low); }
  [[nodiscard]] int symbol() const {
    if (gcd() != 1) return 0;
    return (flips_ & 2) != 0 ? -1 : 1;
  }

 private:
  void count_twos(unsigned twos) { flips_ ^= (Limb{twos} << 1) & (n_.low ^ (n_.low >> 1)); }

  LimbPair without_twos(LimbPair x) {
    if (x.low == 0) [[unlikely]] {
      x = {0, x.high};  // an even number of twos, which leaves the symbol alone
    }
    const unsigned twos = trailing_zeros(x.low);
    count_twos(twos);
    return {x.high >> twos, shifted_out(x.high, x.low, twos)};
  }

  LimbPair n_;
  // Bit 1 is the sign: (2 / n) is -1 when bits 1 and 2 of n differ, and a swap negates when both
  // numbers have bit 1.
  Limb flips_ = 0;
};

// Neither is zero.
inline DoubleLimb binary_gcd(DoubleLimb a, DoubleLimb b) {
  const auto twos = [](DoubleLimb x) {
    return low_limb(x) != 0 ? trailing_zeros(low_limb(x))
                            : kLimbBits + trailing_zeros(high_limb(x));
  };
  return BinaryGcd(a, b >> twos(b)).gcd() << twos(a | b);
}

// (a / n), where `a` is not zero and n is odd.
inline int binary_jacobi(DoubleLimb a, DoubleLimb n) { return BinaryGcd(a, n).symbol(); }

}  // namespace bigmul::detail

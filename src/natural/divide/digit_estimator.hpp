// How schoolbook division finds each limb of the quotient.
#pragma once

#include "natural/word/limb_divisor.hpp"

namespace bigmul::detail {

// Multiplies by a two-limb inverse. Its three products do not wait for each other, and leave a
// limb of fraction, so the digit needs a correction only once in about 2^59.
//
// Let d be the top two limbs of a divisor whose top bit is set, and u the top two of a dividend one
// limb longer, with a quotient x < B. The inverse I lies in (B^4 / d - 4, B^4 / d], so
//   x B < (u + 1) B^2 / d < (u + 1) (I + 4) / B^2 < u I / B^2 + 6,
// and the parts of u I that are dropped lose less than 3 more. Adding 9 thus makes the estimate no
// less than x. It exceeds x by less than 17 / B, even if u is given as much as 2 too large.
class DigitEstimator {
 public:
  // Finding the inverse takes as long as two digits, and a modular loop would find the same one
  // each time. So each thread remembers its last.
  [[gnu::always_inline]] static DigitEstimator of(LimbPair top) {
    static constinit thread_local struct {
      LimbPair top;
      LimbPair inverse;
    } memory{};
    auto* last = &memory;
    __asm__("" : "+r"(last));  // lest the compiler look the address up again at each use
    LimbPair inverse = last->inverse;
    if (top.high != last->top.high || top.low != last->top.low) {
      inverse = invert(top);
      *last = {top, inverse};
    }
    return DigitEstimator(inverse);
  }

  // floor(x), or rarely one more, but never more than B - 1.
  [[gnu::always_inline]] Limb operator()(LimbPair u) const {
    const LimbPair estimate = (u + LimbPair{0, kMargin} + wide_product(u.high, high_)) +
                              (LimbPair{0, wide_product(u.high, low_).high} +
                               LimbPair{0, wide_product(u.low, high_).high});
    if (estimate.high < u.high) [[unlikely]] {
      __asm__("");  // keeps this a branch, and so off the critical path
      return ~Limb{0};
    }
    return estimate.high;
  }

 private:
  static constexpr Limb kMargin = 9;

  explicit DigitEstimator(LimbPair inverse)
      : high_(in_register(inverse.high)), low_(in_register(inverse.low)) {}

  static LimbPair invert(LimbPair d) {
    const Limb high = TwoLimbDivisor(d).inverse();
    // B^3 - 1 - (B + high) d lies in [0, d), and the low limb is that times B / d.
    const Limb left = ~(d.low + high * d.high + wide_product(high, d.low).high);
    return {high, left + wide_product(left, high).high};
  }

  Limb high_;  // I = B^2 + high_ B + low_
  Limb low_;
};

}  // namespace bigmul::detail

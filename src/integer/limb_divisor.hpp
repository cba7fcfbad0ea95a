// Division by one or two limbs through a precomputed inverse, after Möller and Granlund, "Improved
// division by invariant integers" (2011).
#pragma once

#include <bit>
#include <cassert>
#include <type_traits>

#include "runtime/types.hpp"

namespace bigmul::detail {

constexpr DoubleLimb join_limbs(Limb high, Limb low) { return DoubleLimb{high} << kLimbBits | low; }

constexpr unsigned leading_zeros(Limb limb) {
  return static_cast<unsigned>(std::countl_zero(limb));
}

// The top limb of (high, low) << bits, for bits in [0, 64).
constexpr Limb shifted_in(Limb high, Limb low, unsigned bits) {
  return high << bits | low >> 1 >> (kLimbBits - 1 - bits);
}

// floor((B^2 - 1) / divisor) - B, for a divisor whose top bit is set.
constexpr Limb invert_limb(Limb divisor) {
  assert(leading_zeros(divisor) == 0);
#if defined(__x86_64__)
  if (!std::is_constant_evaluated()) {
    // Compilers cannot tell that the quotient fits a limb, and would call a library routine.
    Limb quotient = ~Limb{0};
    Limb remainder = ~divisor;
    asm("divq %2" : "+a"(quotient), "+d"(remainder) : "r"(divisor) : "cc");
    return quotient;
  }
#endif
  return low_limb(join_limbs(~divisor, ~Limb{0}) / divisor);
}

// Any limb but zero.
class LimbDivisor {
 public:
  constexpr explicit LimbDivisor(Limb divisor)
      : shift_(leading_zeros(divisor)),
        divisor_(divisor << shift_),
        inverse_(invert_limb(divisor_)) {}

  // quotient = a / divisor. Returns the remainder. The quotient has the size of `a`, and may be it.
  [[nodiscard]] Limb divide(Limbs quotient, ConstLimbs a) const {
    assert(quotient.size() == a.size());
    if (a.empty()) return 0;
    Limb rest = shifted_in(0, a.back(), shift_);
    for (std::size_t i = a.size() - 1; i != 0; --i) {
      quotient[i] = step(rest, shifted_in(a[i], a[i - 1], shift_));
    }
    quotient[0] = step(rest, a[0] << shift_);
    return rest >> shift_;
  }

  // a modulo the divisor.
  [[nodiscard]] Limb remainder(ConstLimbs a) const;

 private:
  // Divides (rest, low) by divisor_, where rest < divisor_, and leaves the remainder in `rest`.
  constexpr Limb step(Limb& rest, Limb low) const {
    const DoubleLimb estimate = DoubleLimb{rest} * inverse_ + join_limbs(rest + 1, low);
    Limb quotient = high_limb(estimate);
    rest = low - quotient * divisor_;
    // The estimate is one too large about half the time, so this must not be a branch.
    const Limb over = rest > low_limb(estimate) ? ~Limb{0} : 0;
    quotient += over;
    rest += over & divisor_;
    if (rest >= divisor_) [[unlikely]] {
      ++quotient;
      rest -= divisor_;
    }
    return quotient;
  }

  unsigned shift_;
  Limb divisor_;  // shifted until its top bit is set
  Limb inverse_;
};

// Two limbs whose top bit is set.
class TwoLimbDivisor {
 public:
  TwoLimbDivisor(Limb high, Limb low)
      : divisor_(join_limbs(high, low)), inverse_(invert_limb(high)) {
    // Lower the inverse of the high limb until (B + inverse) * divisor < B^3. `middle` is that
    // product's second limb, and each carry out of it means that the product is too large.
    Limb middle = high * inverse_;
    if (__builtin_add_overflow(middle, low, &middle)) {
      --inverse_;
      if (middle >= high) {
        --inverse_;
        middle -= high;
      }
      middle -= high;
    }
    const DoubleLimb cross = DoubleLimb{inverse_} * low;
    if (__builtin_add_overflow(middle, high_limb(cross), &middle)) {
      --inverse_;
      if (join_limbs(middle, low_limb(cross)) >= divisor_) --inverse_;
    }
  }

  [[nodiscard]] DoubleLimb value() const { return divisor_; }

  // Divides (rest, low), where rest < value(), and leaves the remainder in `rest`.
  Limb step(DoubleLimb& rest, Limb low) const {
    const DoubleLimb estimate = DoubleLimb{high_limb(rest)} * inverse_ + rest;
    Limb quotient = high_limb(estimate);
    rest = join_limbs(low_limb(rest) - quotient * high_limb(divisor_), low) - divisor_ -
           DoubleLimb{quotient} * low_limb(divisor_);
    const Limb over = high_limb(rest) >= low_limb(estimate) ? ~Limb{0} : 0;
    quotient += 1 + over;
    rest += join_limbs(over & high_limb(divisor_), over & low_limb(divisor_));
    if (rest >= divisor_) [[unlikely]] {
      ++quotient;
      rest -= divisor_;
    }
    return quotient;
  }

 private:
  DoubleLimb divisor_;
  Limb inverse_;  // floor((B^3 - 1) / divisor_) - B
};

}  // namespace bigmul::detail

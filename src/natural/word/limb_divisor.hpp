// Division by one or two limbs through a precomputed inverse, after Möller and Granlund, "Improved
// division by invariant integers" (2011).
#pragma once

#include <array>
#include <cassert>

#include "natural/word/limb_pair.hpp"

namespace bigmul::detail {

// floor((B^2 - 1) / divisor) - B, for a divisor whose top bit is set.
constexpr Limb invert_limb(Limb divisor) {
  assert(leading_zeros(divisor) == 0);
  return narrow_quotient({~divisor, ~Limb{0}}, divisor);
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
    if (a.size() >= kInterleaveFrom) return divide_interleaved(quotient, a);
    return finish(quotient, a, shifted_in(0, a.back(), shift_));
  }

  // Divides `a` in place kCount times over, and returns the remainders in order. Each division
  // follows a limb behind the one before, so their steps overlap in the pipeline.
  template <std::size_t kCount>
  [[nodiscard]] std::array<Limb, kCount> divide_repeatedly(Limbs a) const {
    const LimbDivisor by = *this;
    std::array<Limb, kCount> rests{};
    const auto sweep = [&](unsigned shift) {
      for (std::size_t i = a.size(); i-- != 0;) {
        Limb limb = a[i];
        for (Limb& rest : rests) {
          rest = shifted_in(0, limb, shift) | rest;
          limb = by.step(rest, limb << shift);
        }
        a[i] = limb;
      }
    };
    if (shift_ == 0) {
      sweep(0);
    } else {
      sweep(shift_);
    }
    for (Limb& rest : rests) rest >>= shift_;
    return rests;
  }

  // a modulo the divisor.
  [[nodiscard]] Limb remainder(ConstLimbs a) const;

 private:
  static constexpr std::size_t kInterleaveFrom = 22;
  static constexpr std::size_t kStridesFrom = 16;
  static constexpr std::size_t kStride = 4;

  // Divides (rest, low) by divisor_, where rest < divisor_, and leaves the remainder in `rest`.
  Limb step(Limb& rest, Limb low) const {
    const LimbPair estimate = wide_product(rest, inverse_) + LimbPair{rest + 1, low};
    rest = low - estimate.high * divisor_;
    Limb quotient = estimate.high + mask_if(rest > estimate.low);
    rest = select_if_less(estimate.low, rest, rest + divisor_, rest);
    if (rest >= divisor_) [[unlikely]] {
      __asm__("");  // keeps this a branch, and so off the critical path
      ++quotient;
      rest -= divisor_;
    }
    return quotient;
  }

  // As divide, given the shifted remainder of what lies above the shifted limbs of `a`.
  [[nodiscard]] Limb finish(Limbs quotient, ConstLimbs a, Limb rest) const {
    const LimbDivisor by = *this;  // a copy that the stores cannot alias
    for (std::size_t i = a.size() - 1; i != 0; --i) {
      quotient[i] = by.step(rest, shifted_in(a[i], a[i - 1], by.shift_));
    }
    quotient[0] = by.step(rest, a[0] << by.shift_);
    return rest >> by.shift_;
  }

  [[nodiscard]] Limb divide_interleaved(Limbs quotient, ConstLimbs a) const;

  // Two limbs that equal `a` modulo divisor_.
  [[nodiscard]] LimbPair fold_strides(ConstLimbs a) const;

  unsigned shift_;
  Limb divisor_;  // shifted until its top bit is set
  Limb inverse_;
};

// quotient = a / divisor, for a divisor that is used just once. Returns the remainder. The quotient
// has the size of `a`, and may be it.
inline Limb divide_by_limb(Limbs quotient, ConstLimbs a, Limb divisor) {
  constexpr std::size_t kInvertFrom = 9;  // a few limbs do not repay the inverse
  if (a.size() >= kInvertFrom) return LimbDivisor(divisor).divide(quotient, a);
  Limb rest = 0;
  for (std::size_t i = a.size(); i-- != 0;) quotient[i] = narrow_divide(rest, a[i], divisor);
  return rest;
}

// a modulo a divisor that is used just once.
inline Limb remainder_by_limb(ConstLimbs a, Limb divisor) {
  constexpr std::size_t kInvertFrom = 4;
  if (a.size() >= kInvertFrom) return LimbDivisor(divisor).remainder(a);
  Limb rest = 0;
  for (std::size_t i = a.size(); i-- != 0;) narrow_divide(rest, a[i], divisor);
  return rest;
}

// Two limbs whose top bit is set.
class TwoLimbDivisor {
 public:
  explicit TwoLimbDivisor(LimbPair divisor)
      : divisor_(divisor), inverse_(invert_limb(divisor.high)) {
    // Lower the inverse of the high limb until (B + inverse) * divisor < B^3. `middle` is that
    // product's second limb, and each carry out of it means that the product is too large.
    Limb middle = divisor.high * inverse_ + divisor.low;
    const Limb once = mask_if(middle < divisor.low);
    const Limb twice = once & mask_if(middle >= divisor.high);
    inverse_ += once + twice;
    middle -= (once & divisor.high) + (twice & divisor.high);

    const LimbPair cross = wide_product(inverse_, divisor.low);
    middle += cross.high;
    const Limb thrice = mask_if(middle < cross.high);
    inverse_ += thrice + (thrice & mask_if(join_limbs(middle, cross.low) >=
                                           join_limbs(divisor.high, divisor.low)));
  }

  [[nodiscard]] LimbPair value() const { return divisor_; }
  [[nodiscard]] Limb inverse() const { return inverse_; }

  // Divides (rest, low), where rest < value(), and leaves the remainder in `rest`.
  Limb step(LimbPair& rest, Limb low) const {
    const LimbPair estimate = wide_product(rest.high, inverse_) + rest;
    rest = LimbPair{rest.low, low} - divisor_;
    rest.high -= estimate.high * divisor_.high;
    rest = rest - wide_product(estimate.high, divisor_.low);
    Limb quotient = estimate.high + static_cast<Limb>(rest.high < estimate.low);
    const LimbPair restored = rest + divisor_;
    rest = {select_if_less(rest.high, estimate.low, rest.high, restored.high),
            select_if_less(rest.high, estimate.low, rest.low, restored.low)};
    if (rest.high >= divisor_.high && rest >= divisor_) [[unlikely]] {
      ++quotient;
      rest = rest - divisor_;
    }
    return quotient;
  }

 private:
  LimbPair divisor_;
  Limb inverse_;  // floor((B^3 - 1) / divisor_) - B
};

}  // namespace bigmul::detail

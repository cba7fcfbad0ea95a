// One step of schoolbook division.
#pragma once

#include <algorithm>
#include <span>

#include "kernels/linear.hpp"
#include "natural/word/limb_divisor.hpp"

namespace bigmul::detail {

// A divisor whose top bit is set, as its top two limbs and a tail. If the tail's size is fixed,
// a step makes no call and can keep everything in registers.
template <std::size_t kTailSize = std::dynamic_extent>
class LongDivisor {
 public:
  explicit LongDivisor(ConstLimbs divisor)
      : top_({divisor.back(), divisor[divisor.size() - 2]}),
        tail_(divisor.data(), divisor.size() - 2) {}

  // Divides (head, low), where `low` has one limb more than the tail and the quotient fits a limb.
  // The remainder replaces the head and all of `low` but its top limb.
  [[gnu::always_inline]] Limb step(LimbPair& head, Limb* low) const {
    const Limb next = low[tail_.size()];
    if (head == top_.value()) [[unlikely]] {
      // The digit is B - 1 exactly, and (head, next) - (B - 1) head = head + next. That may pass
      // B^2, but the borrow then brings it back.
      head = head + LimbPair{0, next} - LimbPair{0, subtract_tail(low, ~Limb{0})};
      return ~Limb{0};
    }
    // Three limbs by two give the digit, or rarely one more.
    const Limb digit = top_.step(head, next);
    const Limb before = head.high;
    head = head - LimbPair{0, subtract_tail(low, digit)};
    if (head.high <= before) [[likely]] {
      return digit;
    }
    head = head + top_.value() + LimbPair{0, add_tail(low)};
    return digit - 1;
  }

  // Forgets all but the top `size` limbs of the tail.
  void shorten(std::size_t size) { tail_ = tail_.last(size); }

  // Whether the quotient of (head, low) is too large for step(), as it can be after shorten().
  [[nodiscard]] bool overflows(LimbPair head, const Limb* low) const {
    return head == top_.value() && std::ranges::equal(ConstLimbs(low + 1, tail_.size()), tail_);
  }

 private:
  Limb subtract_tail(Limb* low, Limb factor) const {
    if constexpr (kTailSize == std::dynamic_extent) {
      return subtract_multiple({low, tail_.size()}, tail_, factor);
    }
    // x - y is the complement of ~x + y, and borrows what that carries.
    Limb borrow = 0;
    for (std::size_t i = 0; i != tail_.size(); ++i) {
      const LimbPair total =
          wide_product(tail_[i], factor) + LimbPair{0, ~low[i]} + LimbPair{0, borrow};
      low[i] = ~total.low;
      borrow = total.high;
    }
    return borrow;
  }

  Limb add_tail(Limb* low) const {
    Limb carry = 0;
    for (std::size_t i = 0; i != tail_.size(); ++i) {
      const LimbPair total = LimbPair{0, low[i]} + LimbPair{0, tail_[i]} + LimbPair{0, carry};
      low[i] = total.low;
      carry = total.high;
    }
    return carry;
  }

  TwoLimbDivisor top_;
  std::span<const Limb, kTailSize> tail_;
};

}  // namespace bigmul::detail

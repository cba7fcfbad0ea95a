#include "natural/word/limb_divisor.hpp"

#include <array>

namespace bigmul::detail {

// Each step waits for the one before, and leaves the core mostly idle. A remainder alone costs far
// less, so the high half's is found first, and then both halves are divided side by side.
Limb LimbDivisor::divide_interleaved(Limbs quotient, ConstLimbs a) const {
  const LimbDivisor by = *this;
  const std::size_t half = a.size() / 2;
  const std::size_t high_start = a.size() - half;
  const Limb between = a[high_start - 1];  // read now, since the quotient may replace it
  Limb high_rest = shifted_in(0, a.back(), shift_);
  Limb low_rest = shifted_in(remainder(a.last(half)), between, shift_);
  for (std::size_t i = 1; i < half; ++i) {
    const std::size_t high = a.size() - i;
    const std::size_t low = high_start - i;
    quotient[high] = by.step(high_rest, shifted_in(a[high], a[high - 1], by.shift_));
    quotient[low] = by.step(low_rest, shifted_in(a[low], a[low - 1], by.shift_));
  }
  quotient[high_start] = step(high_rest, shifted_in(a[high_start], between, shift_));
  const std::size_t left = high_start - half + 1;
  return finish(quotient.first(left), a.first(left), low_rest);
}

// With the residues of B, B^2, ... at hand, several limbs are folded into a three-limb sum at once,
// by products that do not wait for each other.
LimbPair LimbDivisor::fold_strides(ConstLimbs a) const {
  assert(a.size() % kStride == 2);
  // No residue exceeds divisor_, so a product of two can be reduced in one step.
  std::array<Limb, kStride + 3> power = {1, -divisor_, -inverse_ * divisor_};
  for (std::size_t i = 3; i < power.size(); ++i) {
    const LimbPair product = wide_product(power[i / 2], power[i - i / 2]);
    step(power[i] = product.high, product.low);
  }
  LimbPair sum = {a[a.size() - 1], a[a.size() - 2]};
  Limb overflow = 0;
  for (std::size_t size = a.size() - 2; size != 0; size -= kStride) {
    const Limb* const limbs = &a[size - kStride];
    LimbPair next = {limbs[1], limbs[0]};
    Limb carries = 0;
    const auto fold = [&](Limb limb, std::size_t place) {
      accumulate(carries, next, wide_product(limb, power[place]));
    };
    for (std::size_t i = 2; i < kStride; ++i) fold(limbs[i], i);
    fold(sum.low, kStride);
    fold(sum.high, kStride + 1);
    fold(overflow, kStride + 2);
    sum = next;
    overflow = carries;
  }
  step(overflow, sum.high);
  return {overflow, sum.low};
}

// Works modulo divisor_, a multiple of the divisor, so that `a` need not be shifted.
Limb LimbDivisor::remainder(ConstLimbs a) const {
  LimbPair sum{};
  std::size_t size = a.size();
  if (size >= kStridesFrom) {
    size = (size - 2) % kStride;
    sum = fold_strides(a.subspan(size));
  } else {
    for (int i = 0; i < 2 && size != 0; ++i) sum = {sum.low, a[--size]};
  }
  // This residue of B^2 is at most divisor_. So taking divisor_ B from a sum that wraps repairs it.
  const Limb b_squared = -inverse_ * divisor_;
  while (size != 0) {
    const Limb before = sum.low;  // a sum that wraps has a lower high limb than this
    sum = wide_product(sum.high, b_squared) + LimbPair{before, a[--size]};
    sum.high = select_if_less(sum.high, before, sum.high - divisor_, sum.high);
  }
  Limb rest = shifted_in(0, sum.high, shift_);
  step(rest, shifted_in(sum.high, sum.low, shift_));
  step(rest, sum.low << shift_);
  return rest >> shift_;
}

}  // namespace bigmul::detail

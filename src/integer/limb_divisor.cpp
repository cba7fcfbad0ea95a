#include "integer/limb_divisor.hpp"

#include <array>

namespace bigmul::detail {

Limb LimbDivisor::remainder(ConstLimbs a) const {
  // Work modulo divisor_, a multiple of the divisor, so that `a` need not be shifted.
  constexpr std::size_t kStride = 4;
  constexpr std::size_t kFoldFrom = 16;
  Limb rest = 0;
  std::size_t size = a.size();
  if (size >= kFoldFrom) {
    // With the residues of B, B^2, ... at hand, several limbs are folded into a three-limb sum at
    // once, by products that do not wait for each other.
    std::array<Limb, kStride + 3> power{};
    step(power[0], 1);
    for (std::size_t i = 1; i < power.size(); ++i) step(power[i] = power[i - 1], 0);
    DoubleLimb sum = 0;
    Limb overflow = 0;
    for (; size >= kStride; size -= kStride) {
      const Limb* const limbs = &a[size - kStride];
      DoubleLimb next = limbs[0];
      Limb carries = 0;
      const auto fold = [&](Limb limb, std::size_t place) {
        carries += __builtin_add_overflow(next, DoubleLimb{limb} * power[place], &next) ? 1U : 0U;
      };
      for (std::size_t i = 1; i < kStride; ++i) fold(limbs[i], i);
      fold(low_limb(sum), kStride);
      fold(high_limb(sum), kStride + 1);
      fold(overflow, kStride + 2);
      sum = next;
      overflow = carries;
    }
    rest = overflow;
    step(rest, high_limb(sum));
    step(rest, low_limb(sum));
  }
  while (size != 0) step(rest, a[--size]);

  Limb high = shifted_in(0, rest, shift_);
  step(high, rest << shift_);
  return high >> shift_;
}

}  // namespace bigmul::detail

#include "pi/denominators.hpp"

#include <cassert>

#include "kernels/linear.hpp"
#include "pi/common_factor.hpp"

namespace bigmul::detail {
namespace {

// For the twos, and the constants of two terms beyond the power's.
constexpr std::size_t kExtraLimbs = 3;

}  // namespace

Denominators::Denominators(TermRange range, unsigned top, unsigned bottom) : by_depth_(bottom + 1) {
  for (unsigned depth = bottom + 1; depth-- != top;) {
    Power& power = by_depth_[depth];
    power.exponent = range.part_size(depth);
    if (depth == bottom) {
      power.value = pow(Integer(kOddConstant), power.exponent);
    } else {
      const Power& half = by_depth_[depth + 1];
      power.value = half.value * half.value;
      for (auto i = 2 * half.exponent; i < power.exponent; ++i) power.value *= kOddConstant;
    }
    // No merge cancels from the sums at the top, which so keep 2 bits more for each term.
    const std::size_t k_limbs = reduced_k_limbs(power.exponent, range.end) +
                                (depth == top ? 2 * power.exponent / kLimbBits : 0);
    power.factor.emplace(power.value.limbs(), 3 * k_limbs + kExtraLimbs);
  }
}

std::size_t Denominators::size_of(const LeanSum& sum, unsigned depth) const {
  return 3 * sum.k.size() + kExtraLimbs + by_depth_[depth].value.limbs().size();
}

ConstLimbs Denominators::find(Limbs room, const LeanSum& sum, TermRange part,
                              unsigned depth) const {
  const Power& power = by_depth_[depth];
  assert(room.size() == size_of(sum, depth) && part.size() - power.exponent <= 2);
  const std::size_t size = sum.k.size();
  const Limbs square = room.first(2 * size);
  multiply(square, sum.k, sum.k);

  Limbs scaled = room.subspan(square.size(), size + 1);
  scaled.back() = shift_left(scaled.first(size), sum.k, sum.twos % kLimbBits);
  for (std::uint64_t i = power.exponent; i < part.size(); ++i) {
    const Limb carry = multiply_limb(scaled, scaled, kOddConstant);
    scaled = room.subspan(square.size(), scaled.size() + 1);
    scaled.back() = carry;
  }

  const ConstLimbs a = trimmed(square);
  const ConstLimbs b = trimmed(scaled);
  const ScratchLimbs scratch(a.size() + b.size());
  multiply(scratch.limbs(), a, b);
  const ConstLimbs cube = trimmed(scratch.limbs());
  const Limbs q = room.first(cube.size() + power.value.limbs().size());
  power.factor->multiply(q, cube);
  return trimmed(q);
}

}  // namespace bigmul::detail

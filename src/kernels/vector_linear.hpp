// The linear-time loops that gain from vectors. kernels/linear.hpp states their contracts.
#pragma once

#include "kernels/lanes.hpp"

namespace bigmul::detail {

// From the top down, so that the result may start above `a`. Takes bits in [1, 64).
template <class Lanes>
Limb vector_shift_left(Limb* result, const Limb* a, std::size_t size, unsigned bits) {
  if (size == 0) return 0;
  const unsigned rest = kLimbBits - bits;
  const Limb shifted_out = a[size - 1] >> rest;
  while (size > Lanes::kWidth) {
    size -= Lanes::kWidth;
    Lanes::store(result + size, Lanes::load(a + size) << bits | Lanes::load(a + size - 1) >> rest);
  }
  while (--size != 0) result[size] = a[size] << bits | a[size - 1] >> rest;
  result[0] = a[0] << bits;
  return shifted_out;
}

// From the bottom up, so that the result may start below `a`. Takes bits in [1, 64).
template <class Lanes>
Limb vector_shift_right(Limb* result, const Limb* a, std::size_t size, unsigned bits) {
  if (size == 0) return 0;
  const unsigned rest = kLimbBits - bits;
  const Limb shifted_out = a[0] << rest;
  std::size_t i = 0;
  for (; i + Lanes::kWidth < size; i += Lanes::kWidth) {
    Lanes::store(result + i, Lanes::load(a + i) >> bits | Lanes::load(a + i + 1) << rest);
  }
  for (; i + 1 < size; ++i) result[i] = a[i] >> bits | a[i + 1] << rest;
  result[i] = a[i] >> bits;
  return shifted_out;
}

enum class Sign { plus, minus };

// a + b or a - b by carry lookahead. Each lane either makes a carry, or passes one on, or neither;
// one scalar addition of the two masks ripples the carries through a whole vector. Short
// operands go to Scalar, whose carry chain is then the faster.
template <class Lanes, Sign Operation, auto Scalar>
Limb vector_add(Limb* result, const Limb* a, const Limb* b, std::size_t size) {
  constexpr std::size_t kLeastSize = 320 / Lanes::kWidth;
  if (size < kLeastSize) return Scalar(result, a, b, size);
  using Words = typename Lanes::Words;
  constexpr bool kAdding = Operation == Sign::plus;
  const Words minus_one = Lanes::splat(~Limb{0});
  unsigned carry = 0;
  const auto combine = [&](Words x, Words y) {
    const Words sum = kAdding ? x + y : x - y;
    const unsigned makes = kAdding ? Lanes::less_mask(sum, x) : Lanes::less_mask(x, y);
    const unsigned passes = Lanes::equal_mask(sum, kAdding ? minus_one : Words{});
    carry = 2 * makes + passes + carry;
    const unsigned receives = carry ^ passes;
    carry >>= Lanes::kWidth;
    return Lanes::add_where(receives, sum, kAdding ? Lanes::splat(1) : minus_one);
  };
  std::size_t i = 0;
  BIGMUL_PRAGMA(GCC unroll 4)
  for (; i + Lanes::kWidth <= size; i += Lanes::kWidth) {
    Lanes::store(result + i, combine(Lanes::load(a + i), Lanes::load(b + i)));
  }
  for (; i < size; ++i) {
    const DoubleLimb sum =
        kAdding ? DoubleLimb{a[i]} + b[i] + carry : DoubleLimb{a[i]} - b[i] - carry;
    result[i] = low_limb(sum);
    carry = high_limb(sum) & 1;
  }
  return carry;
}

}  // namespace bigmul::detail

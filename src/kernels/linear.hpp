// Linear-time arithmetic on magnitudes. A result has the size of `a`, and what does not fit is
// returned. Unless a function says otherwise, its result may be an operand but not overlap one.
#pragma once

#include <algorithm>
#include <cassert>
#include <compare>

#include "kernels/kernel_set.hpp"

namespace bigmul::detail {

// `a` without its high zero limbs.
template <class T>
std::span<T> trimmed(std::span<T> a) {
  std::size_t size = a.size();
  while (size != 0 && a[size - 1] == 0) --size;
  return a.first(size);
}

// Compares values that have no high zero limbs.
inline std::strong_ordering compare_trimmed(ConstLimbs a, ConstLimbs b) {
  if (a.size() != b.size()) return a.size() <=> b.size();
  for (std::size_t i = a.size(); i-- != 0;) {
    if (a[i] != b[i]) return a[i] <=> b[i];
  }
  return std::strong_ordering::equal;
}

// Compares any values; the sizes may differ.
inline std::strong_ordering compare(ConstLimbs a, ConstLimbs b) {
  return compare_trimmed(trimmed(a), trimmed(b));
}

// Copies `a`, and fills the rest of a longer result with zeros.
inline void assign(Limbs result, ConstLimbs a) {
  assert(result.size() >= a.size());
  if (result.data() != a.data()) std::ranges::copy(a, result.begin());
  std::ranges::fill(result.subspan(a.size()), Limb{0});
}

// a += amount. Returns the carry.
inline Limb increment(Limbs a, Limb amount = 1) {
  for (std::size_t i = 0; amount != 0 && i < a.size(); ++i) {
    a[i] += amount;
    amount = a[i] < amount ? 1 : 0;
  }
  return amount;
}

// a -= amount. Returns the borrow.
inline Limb decrement(Limbs a, Limb amount = 1) {
  for (std::size_t i = 0; amount != 0 && i < a.size(); ++i) {
    const Limb before = a[i];
    a[i] -= amount;
    amount = before < amount ? 1 : 0;
  }
  return amount;
}

// a = -a, in two's complement.
inline void negate(Limbs a) {
  for (Limb& limb : a) limb = ~limb;
  increment(a);
}

// sum = a + b, where b is no longer than a. Returns the carry.
inline Limb add(Limbs sum, ConstLimbs a, ConstLimbs b) {
  assert(sum.size() == a.size() && a.size() >= b.size());
  const Limb carry = kernels().linear.add(sum.data(), a.data(), b.data(), b.size());
  if (a.size() == b.size()) return carry;
  assign(sum.subspan(b.size()), a.subspan(b.size()));
  return increment(sum.subspan(b.size()), carry);
}

// difference = a - b, where b is no longer than a. Returns the borrow.
inline Limb subtract(Limbs difference, ConstLimbs a, ConstLimbs b) {
  assert(difference.size() == a.size() && a.size() >= b.size());
  const Limb borrow = kernels().linear.subtract(difference.data(), a.data(), b.data(), b.size());
  if (a.size() == b.size()) return borrow;
  assign(difference.subspan(b.size()), a.subspan(b.size()));
  return decrement(difference.subspan(b.size()), borrow);
}

// product = a * factor. Returns the high limb.
inline Limb multiply_limb(Limbs product, ConstLimbs a, Limb factor) {
  assert(product.size() == a.size());
  return kernels().linear.multiply_limb(product.data(), a.data(), a.size(), factor);
}

// sum += a * factor. Returns the limb carried out.
inline Limb add_multiple(Limbs sum, ConstLimbs a, Limb factor) {
  assert(sum.size() == a.size());
  return kernels().linear.add_multiple(sum.data(), a.data(), a.size(), factor);
}

// difference -= a * factor. Returns the limb borrowed.
inline Limb subtract_multiple(Limbs difference, ConstLimbs a, Limb factor) {
  assert(difference.size() == a.size());
  return kernels().linear.subtract_multiple(difference.data(), a.data(), a.size(), factor);
}

// result = a << bits, for bits in [0, 64). Returns the bits shifted out, at the bottom of a limb.
// The result may overlap `a` if it starts no lower.
inline Limb shift_left(Limbs result, ConstLimbs a, unsigned bits) {
  assert(result.size() == a.size() && bits < kLimbBits);
  if (bits != 0) return kernels().linear.shift_left(result.data(), a.data(), a.size(), bits);
  if (result.data() != a.data()) std::ranges::copy_backward(a, result.end());
  return 0;
}

// result = a >> bits, for bits in [0, 64). Returns the bits shifted out, at the top of a limb.
// The result may overlap `a` if it starts no higher.
inline Limb shift_right(Limbs result, ConstLimbs a, unsigned bits) {
  assert(result.size() == a.size() && bits < kLimbBits);
  if (bits != 0) return kernels().linear.shift_right(result.data(), a.data(), a.size(), bits);
  assign(result, a);
  return 0;
}

}  // namespace bigmul::detail

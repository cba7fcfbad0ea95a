// Linear-time arithmetic that is shared among threads where the operands are long. Between
// products that use every core, a pass on one of them would soon be most of the time.
//
// Each function has the contract of its namesake in linear.hpp or signed_limbs.hpp, except that a
// result overlaps an operand only by being it, and that forking may throw std::bad_alloc.
#pragma once

#include "kernels/linear.hpp"
#include "kernels/signed_limbs.hpp"

namespace bigmul::detail::parallel {

// A pass over this many limbs takes some tens of microseconds.
inline constexpr std::size_t kLongLimbs = std::size_t{1} << 16;

void assign_long(Limbs result, ConstLimbs a);
void negate_long(Limbs a);
Limb add_long(Limbs sum, ConstLimbs a, ConstLimbs b);
Limb subtract_long(Limbs difference, ConstLimbs a, ConstLimbs b);
Limb shift_left_long(Limbs result, ConstLimbs a, unsigned bits);
Limb shift_right_long(Limbs result, ConstLimbs a, unsigned bits);

inline void assign(Limbs result, ConstLimbs a) {
  result.size() < kLongLimbs ? detail::assign(result, a) : assign_long(result, a);
}

inline void negate(Limbs a) { a.size() < kLongLimbs ? detail::negate(a) : negate_long(a); }

inline bool take_sign(Limbs a) {
  const bool negative = is_negative(a);
  if (negative) negate(a);
  return negative;
}

inline Limb add(Limbs sum, ConstLimbs a, ConstLimbs b) {
  return a.size() < kLongLimbs ? detail::add(sum, a, b) : add_long(sum, a, b);
}

inline Limb subtract(Limbs difference, ConstLimbs a, ConstLimbs b) {
  return a.size() < kLongLimbs ? detail::subtract(difference, a, b)
                               : subtract_long(difference, a, b);
}

inline Limb shift_left(Limbs result, ConstLimbs a, unsigned bits) {
  return a.size() < kLongLimbs ? detail::shift_left(result, a, bits)
                               : shift_left_long(result, a, bits);
}

inline Limb shift_right(Limbs result, ConstLimbs a, unsigned bits) {
  return a.size() < kLongLimbs ? detail::shift_right(result, a, bits)
                               : shift_right_long(result, a, bits);
}

}  // namespace bigmul::detail::parallel

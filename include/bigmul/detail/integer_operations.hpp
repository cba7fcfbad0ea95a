// What Integer's operators are made of. Nothing here is for use outside the library.
//
// The result may be either operand or both. It keeps its heap block if that is large enough, and
// its value if an exception is thrown.
#pragma once

#include <bigmul/api.h>

#include <bigmul/detail/integer_storage.hpp>
#include <compare>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <type_traits>

namespace bigmul::detail {

// For installed headers, which cannot see the DoubleLimb of src/runtime/types.hpp.
__extension__ using Int128 = __int128;
__extension__ using Uint128 = unsigned __int128;

// In strict ISO mode the standard traits leave out the 128-bit types.
template <class T>
concept BuiltinInteger =
    std::is_integral_v<T> || std::is_same_v<T, Int128> || std::is_same_v<T, Uint128>;

// The types whose every value a long double holds. In GNU mode, __float128 is floating-point too.
template <class T>
concept BuiltinFloat =
    std::is_same_v<T, float> || std::is_same_v<T, double> || std::is_same_v<T, long double>;

template <BuiltinInteger T>
inline constexpr bool kIsSigned = std::is_signed_v<T> || std::is_same_v<T, Int128>;

using Operation = void(IntegerStorage& result, const IntegerStorage& a, const IntegerStorage& b);

// result = a + |b|, or a - |b| if `b_negative`.
BIGMUL_API void assign_long_sum(IntegerStorage& result, const IntegerStorage& a,
                                const IntegerStorage& b, bool b_negative);
BIGMUL_API Operation assign_long_product;
BIGMUL_API Operation assign_quotient;
BIGMUL_API Operation assign_remainder;
BIGMUL_API Operation assign_and;
BIGMUL_API Operation assign_or;
BIGMUL_API Operation assign_xor;
BIGMUL_API Operation assign_left_shift;
BIGMUL_API Operation assign_right_shift;

// Operations with b = limb, or -limb if `b_negative`, as for a built-in. In a sum, `a` has at
// least two limbs. A divisor is not zero.
using LimbOperation = void(IntegerStorage& result, const IntegerStorage& a, Limb limb,
                           bool b_negative);
BIGMUL_API LimbOperation assign_limb_sum;
BIGMUL_API LimbOperation assign_limb_product;
BIGMUL_API LimbOperation assign_limb_quotient;

// |a| modulo a divisor that is not zero.
BIGMUL_API Limb limb_remainder(const IntegerStorage& a, Limb divisor) noexcept;

// The shifts again, for a count that the caller has in a register.
BIGMUL_API void shift_left_by(IntegerStorage& result, const IntegerStorage& a, std::uint64_t count);
BIGMUL_API void shift_right_by(IntegerStorage& result, const IntegerStorage& a,
                               std::uint64_t count);

// Negative, zero or positive as a is less than, equal to or greater than b.
BIGMUL_API int compare_values(const IntegerStorage& a, const IntegerStorage& b) noexcept;

[[noreturn]] BIGMUL_API void throw_does_not_fit(unsigned bits, bool is_signed);

inline bool equal_values(const IntegerStorage& a, const IntegerStorage& b) noexcept {
  if (a.size() != b.size() || a.negative() != b.negative()) return false;
  if (a.size() == 0) return true;
  return *a.data() == *b.data() &&
         (a.size() == 1 || std::memcmp(a.data(), b.data(), a.size() * sizeof(Limb)) == 0);
}

// Signs, sizes or top limbs nearly always decide.
inline std::strong_ordering order_of(const IntegerStorage& a, const IntegerStorage& b) noexcept {
  if (a.negative() != b.negative()) return b.negative() <=> a.negative();
  const std::size_t size = a.size();
  if (size != b.size()) return a.negative() ? b.size() <=> size : size <=> b.size();
  if (size == 0) return std::strong_ordering::equal;
  const Limb x = a.data()[size - 1];
  const Limb y = b.data()[size - 1];
  if (x == y && size > 1) return compare_values(a, b) <=> 0;
  return a.negative() ? y <=> x : x <=> y;
}

// What follows does the work on single limbs in line, and hands a one-limb operand on by value. A
// built-in then never leaves its register, and a constant one can be folded.

inline Limb lowest_limb(const IntegerStorage& a) noexcept { return a.size() == 0 ? 0 : *a.data(); }

inline void assign_signed_sum(IntegerStorage& result, const IntegerStorage& a,
                              const IntegerStorage& b, bool b_negative) {
  if (b.size() > 1) return assign_long_sum(result, a, b, b_negative);
  const Limb x = lowest_limb(a);
  const Limb y = lowest_limb(b);
  const bool adding = a.negative() == b_negative;
  if (a.size() > 1) {
    // A counter seldom changes more than its low limb.
    if (&result != &a || (adding ? ~x : x) < y) return assign_limb_sum(result, a, y, b_negative);
    *result.data() = adding ? x + y : x - y;
  } else if (adding) {
    result.assign(x + y, x + y < x ? 1 : 0, b_negative);
  } else {
    result.assign(x < y ? y - x : x - y, 0, (x < y) == b_negative);
  }
}

inline void assign_sum(IntegerStorage& result, const IntegerStorage& a, const IntegerStorage& b) {
  assign_signed_sum(result, a, b, b.negative());
}

inline void assign_difference(IntegerStorage& result, const IntegerStorage& a,
                              const IntegerStorage& b) {
  assign_signed_sum(result, a, b, !b.negative());
}

inline void assign_product(IntegerStorage& result, const IntegerStorage& a,
                           const IntegerStorage& b) {
  if (b.size() > 1) {
    if (a.size() > 1) return assign_long_product(result, a, b);
    return assign_limb_product(result, b, lowest_limb(a), a.negative());
  }
  if (a.size() > 1) return assign_limb_product(result, a, lowest_limb(b), b.negative());
  const Uint128 product = Uint128{lowest_limb(a)} * lowest_limb(b);
  result.assign(static_cast<Limb>(product), static_cast<Limb>(product >> 64),
                a.negative() != b.negative());
}

inline void assign_divided(IntegerStorage& result, const IntegerStorage& a,
                           const IntegerStorage& b) {
  if (b.size() != 1) return assign_quotient(result, a, b);
  if (a.size() > 1) return assign_limb_quotient(result, a, *b.data(), b.negative());
  result.assign(lowest_limb(a) / *b.data(), 0, a.negative() != b.negative());
}

inline void assign_reduced(IntegerStorage& result, const IntegerStorage& a,
                           const IntegerStorage& b) {
  if (b.size() != 1) return assign_remainder(result, a, b);
  const Limb divisor = *b.data();
  const bool lowest_decides = (divisor & (divisor - 1)) == 0 || a.size() <= 1;
  result.assign(lowest_decides ? lowest_limb(a) % divisor : limb_remainder(a, divisor), 0,
                a.negative());
}

inline void assign_masked(IntegerStorage& result, const IntegerStorage& a,
                          const IntegerStorage& b) {
  if (b.size() > 1 || b.negative()) return assign_and(result, a, b);
  result.assign((a.negative() ? -lowest_limb(a) : lowest_limb(a)) & lowest_limb(b), 0, false);
}

inline void assign_shifted_left(IntegerStorage& result, const IntegerStorage& a,
                                const IntegerStorage& b) {
  if (b.size() != 1 || b.negative()) return assign_left_shift(result, a, b);
  const Limb count = *b.data();
  if (a.size() != 1 || count >= 64) return shift_left_by(result, a, count);
  result.assign(*a.data() << count, *a.data() >> (64 - count), a.negative());
}

inline void assign_shifted_right(IntegerStorage& result, const IntegerStorage& a,
                                 const IntegerStorage& b) {
  if (b.size() != 1 || b.negative()) return assign_right_shift(result, a, b);
  const Limb count = *b.data();
  if (a.size() != 1 || count >= 64) return shift_right_by(result, a, count);
  const Limb round_up = a.negative() ? 1 : 0;  // the magnitude, so that the value is floored
  result.assign(((*a.data() - round_up) >> count) + round_up, 0, a.negative());
}

}  // namespace bigmul::detail

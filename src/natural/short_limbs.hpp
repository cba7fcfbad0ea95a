// Arithmetic on magnitudes that are likely to be short, where reaching a kernel would take longer
// than the work. Each function has the contract of its namesake in kernels/linear.hpp, to which it
// hands long operands, except that no operand may be empty.
#pragma once

#include <array>
#include <cassert>
#include <cstddef>
#include <cstring>
#include <utility>

#include "kernels/attributes.hpp"
#include "kernels/fixed_rows.hpp"
#include "kernels/linear.hpp"
#include "natural/word/limb_pair.hpp"

namespace bigmul::detail {

// The most limbs that each operation takes on itself.
inline constexpr std::size_t kShortSumLimbs = 19;
inline constexpr std::size_t kShortCopyLimbs = 8;
inline constexpr std::size_t kShortRowLimbs = 8;
inline constexpr std::size_t kShortShiftLimbs = 8;

// Keeps the long case from costing the short one its registers.
template <auto kFunction, class... Arguments>
[[gnu::noinline]] Limb out_of_line(Arguments... arguments) {
  return kFunction(arguments...);
}

// Copies at most kShortCopyLimbs, which may be none, onto themselves or to a place apart.
[[gnu::always_inline]] inline void copy_few(Limb* result, ConstLimbs a) {
  assert(a.size() <= kShortCopyLimbs);
  BIGMUL_UNROLL
  for (std::size_t i = 0; i < kShortCopyLimbs; ++i) {
    if (i == a.size()) break;
    result[i] = in_register(a[i]);
  }
}

// The same for any number.
[[gnu::always_inline]] inline void copy_short(Limbs result, ConstLimbs a) {
  assert(result.size() == a.size());
  if (result.data() == a.data()) return;
  if (a.size() <= kShortCopyLimbs) return copy_few(result.data(), a);
  std::memcpy(result.data(), a.data(), a.size_bytes());
}

[[gnu::always_inline]] inline void clear_short(Limbs a) {
  if (a.size() > kShortCopyLimbs) return assign(a, {});
  for (Limb& limb : a) limb = in_register(0);
}

using FixedRipple = Limb (*)(Limb* result, const Limb* a, const Limb* b);

// Indexed by the size less one. GCC ignores -fvisibility on a variable template.
template <Sign kSign>
[[gnu::visibility("hidden")]] inline constexpr auto kFixedRipples = [
]<std::size_t... kIndex>(std::index_sequence<kIndex...>) {
  return std::array<FixedRipple, kShortSumLimbs>{fixed_ripple<kSign, kIndex + 1>...};
}
(std::make_index_sequence<kShortSumLimbs>());

// result = a + amount or a - amount. Returns the carry.
template <Sign kSign>
[[gnu::always_inline]] inline Limb ripple_limb(Limbs result, ConstLimbs a, Limb amount) {
  // The first amount is as random as the operands, so there is no branch on it.
  std::size_t i = 0;
  do {
    Limb limb = a[i];
    amount = kSign == Sign::plus ? plain::add_to(limb, amount) : plain::subtract_from(limb, amount);
    result[i] = limb;
  } while (++i != a.size() && amount != 0);
  copy_short(result.subspan(i), a.subspan(i));
  return amount;
}

template <Sign kSign>
[[gnu::always_inline]] inline Limb combine_short(Limbs result, ConstLimbs a, ConstLimbs b) {
  assert(result.size() == a.size() && a.size() >= b.size() && !b.empty());
  const std::size_t size = b.size();
  constexpr auto kKernel = kSign == Sign::plus ? &LinearKernels::add : &LinearKernels::subtract;
  const Limb carry = size <= kShortSumLimbs
                         ? kFixedRipples<kSign>[size - 1](result.data(), a.data(), b.data())
                         : (kernels().linear.*kKernel)(result.data(), a.data(), b.data(), size);
  if (a.size() == size) return carry;
  return ripple_limb<kSign>(result.subspan(size), a.subspan(size), carry);
}

[[gnu::always_inline]] inline Limb add_short(Limbs sum, ConstLimbs a, ConstLimbs b) {
  return combine_short<Sign::plus>(sum, a, b);
}

[[gnu::always_inline]] inline Limb subtract_short(Limbs difference, ConstLimbs a, ConstLimbs b) {
  return combine_short<Sign::minus>(difference, a, b);
}

// For at most kShortRowLimbs.
[[gnu::always_inline]] inline Limb multiply_few(Limb* product, ConstLimbs a, Limb factor) {
  assert(a.size() <= kShortRowLimbs);
  Limb carry = 0;
  BIGMUL_UNROLL
  for (std::size_t i = 0; i < kShortRowLimbs; ++i) {
    if (i == a.size()) break;
    const LimbPair total = wide_product(a[i], factor) + LimbPair{0, carry};
    product[i] = total.low;
    carry = total.high;
  }
  return carry;
}

inline Limb multiply_limb_short(Limbs product, ConstLimbs a, Limb factor) {
  if (a.size() > kShortRowLimbs) return multiply_limb(product, a, factor);
  return multiply_few(product.data(), a, factor);
}

inline Limb shift_left_short(Limbs result, ConstLimbs a, unsigned bits) {
  if (a.size() > kShortShiftLimbs) return out_of_line<shift_left>(result, a, bits);
  Limb above = a.back();
  const Limb spill = shifted_in(0, above, bits);
  for (std::size_t i = a.size() - 1; i != 0; --i) {
    const Limb limb = std::exchange(above, a[i - 1]);
    result[i] = shifted_in(limb, above, bits);
  }
  result[0] = above << bits;
  return spill;
}

inline Limb shift_right_short(Limbs result, ConstLimbs a, unsigned bits) {
  if (a.size() > kShortShiftLimbs) return out_of_line<shift_right>(result, a, bits);
  Limb below = a[0];
  const Limb lost = shifted_out(below, 0, bits);
  for (std::size_t i = 1; i != a.size(); ++i) {
    const Limb limb = std::exchange(below, a[i]);
    result[i - 1] = shifted_out(below, limb, bits);
  }
  result.back() = below >> bits;
  return lost;
}

}  // namespace bigmul::detail

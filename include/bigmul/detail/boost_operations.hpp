// The arithmetic of boost_int, under the names that Boost.Multiprecision calls.
#pragma once

#include <bigmul/detail/boost_backend.hpp>
#include <bigmul/integer.hpp>
#include <bigmul/number_theory.hpp>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <stdexcept>
#include <utility>

namespace bigmul::detail {

// This is unsigned before Boost 1.79, and std::size_t since. With any other type, Boost's defaults
// would be the better match.
using BitIndex = decltype(msb(std::declval<const CppInt&>()));

using BoostInt = boost::multiprecision::number<backends::IntegerBackend>;

template <class T>
concept BoostOperand = std::same_as<T, backends::IntegerBackend> || ForeignInteger<T>;

inline const Integer& value_of(const backends::IntegerBackend& a) noexcept { return a.value(); }

template <BuiltinInteger T>
std::size_t shift_count(T bits) {
  const auto count = static_cast<std::size_t>(+bits);
  if (Integer(count) != bits) throw std::out_of_range("a shift count is negative or too large");
  return count;
}

inline const Integer& nonzero(const Integer& divisor) {
  if (divisor.is_zero()) throw std::overflow_error("division by zero");
  return divisor;
}

// Returns `a` if it is positive. Otherwise throws what cpp_int's msb does, which is
// std::range_error in Boost 1.74 and std::domain_error in later versions.
inline const Integer& positive(const Integer& a) {
  if (a.sign() <= 0) static_cast<void>(msb(CppInt(a.sign())));
  return a;
}

inline void set_magnitude_bit(Integer& a, BitIndex index, bool bit) {
  if (a.is_negative()) {
    a = -std::move(abs(a).set_bit(index, bit));
  } else {
    a.set_bit(index, bit);
  }
}

// base^exponent % m, which like any remainder has the sign of what was divided.
inline Integer truncated_pow_mod(const Integer& base, const Integer& exponent, const Integer& m) {
  if (exponent.is_negative()) throw std::runtime_error("powm needs an exponent of zero or more");
  Integer residue = pow_mod(base, exponent, nonzero(m));
  if (base.is_negative() && exponent.is_odd() && !residue.is_zero()) residue -= abs(m);
  return residue;
}

}  // namespace bigmul::detail

namespace bigmul::backends {

inline bool eval_is_zero(const IntegerBackend& a) noexcept { return a.value().is_zero(); }
inline int eval_get_sign(const IntegerBackend& a) noexcept { return a.value().sign(); }

inline bool eval_eq(const IntegerBackend& a, const IntegerBackend& b) noexcept {
  return a.value() == b.value();
}
template <detail::BuiltinInteger T>
inline bool eval_eq(const IntegerBackend& a, const T& b) noexcept {
  return a.value() == b;
}

inline void eval_abs(IntegerBackend& result, const IntegerBackend& a) {
  result.value() = abs(a.value());
}

inline void eval_increment(IntegerBackend& a) { ++a.value(); }
inline void eval_decrement(IntegerBackend& a) { --a.value(); }

template <detail::BoostOperand A, detail::BoostOperand B>
[[gnu::always_inline]] inline void eval_add(IntegerBackend& result, const A& a, const B& b) {
  detail::apply<detail::assign_sum>(result.value(), detail::value_of(a), detail::value_of(b));
}
template <detail::BoostOperand B>
[[gnu::always_inline]] inline void eval_add(IntegerBackend& a, const B& b) {
  eval_add(a, a, b);
}

template <detail::BoostOperand A, detail::BoostOperand B>
[[gnu::always_inline]] inline void eval_subtract(IntegerBackend& result, const A& a, const B& b) {
  detail::apply<detail::assign_difference>(result.value(), detail::value_of(a),
                                           detail::value_of(b));
}
template <detail::BoostOperand B>
[[gnu::always_inline]] inline void eval_subtract(IntegerBackend& a, const B& b) {
  eval_subtract(a, a, b);
}

template <detail::BoostOperand A, detail::BoostOperand B>
[[gnu::always_inline]] inline void eval_multiply(IntegerBackend& result, const A& a, const B& b) {
  detail::apply<detail::assign_product>(result.value(), detail::value_of(a), detail::value_of(b));
}
template <detail::BoostOperand B>
[[gnu::always_inline]] inline void eval_multiply(IntegerBackend& a, const B& b) {
  eval_multiply(a, a, b);
}

template <detail::BoostOperand A, detail::BoostOperand B>
[[gnu::always_inline]] inline void eval_divide(IntegerBackend& result, const A& a, const B& b) {
  detail::apply<detail::assign_divided>(result.value(), detail::value_of(a),
                                        detail::nonzero(detail::value_of(b)));
}
template <detail::BoostOperand B>
[[gnu::always_inline]] inline void eval_divide(IntegerBackend& a, const B& b) {
  eval_divide(a, a, b);
}

template <detail::BoostOperand A, detail::BoostOperand B>
[[gnu::always_inline]] inline void eval_modulus(IntegerBackend& result, const A& a, const B& b) {
  detail::apply<detail::assign_reduced>(result.value(), detail::value_of(a),
                                        detail::nonzero(detail::value_of(b)));
}
template <detail::BoostOperand B>
[[gnu::always_inline]] inline void eval_modulus(IntegerBackend& a, const B& b) {
  eval_modulus(a, a, b);
}

inline void eval_qr(const IntegerBackend& a, const IntegerBackend& b, IntegerBackend& quotient,
                    IntegerBackend& remainder) {
  DivMod result = divmod(a.value(), detail::nonzero(b.value()));
  quotient.value() = std::move(result.quotient);
  remainder.value() = std::move(result.remainder);
}

template <detail::BuiltinInteger T>
T eval_integer_modulus(const IntegerBackend& a, T b) {
  return abs(a.value() % detail::nonzero(b)).template to<T>();
}

template <detail::BoostOperand A, detail::BoostOperand B>
[[gnu::always_inline]] inline void eval_bitwise_and(IntegerBackend& result, const A& a,
                                                    const B& b) {
  detail::apply<detail::assign_masked>(result.value(), detail::value_of(a), detail::value_of(b));
}
template <detail::BoostOperand B>
[[gnu::always_inline]] inline void eval_bitwise_and(IntegerBackend& a, const B& b) {
  eval_bitwise_and(a, a, b);
}

template <detail::BoostOperand A, detail::BoostOperand B>
[[gnu::always_inline]] inline void eval_bitwise_or(IntegerBackend& result, const A& a, const B& b) {
  detail::apply<detail::assign_or>(result.value(), detail::value_of(a), detail::value_of(b));
}
template <detail::BoostOperand B>
[[gnu::always_inline]] inline void eval_bitwise_or(IntegerBackend& a, const B& b) {
  eval_bitwise_or(a, a, b);
}

template <detail::BoostOperand A, detail::BoostOperand B>
[[gnu::always_inline]] inline void eval_bitwise_xor(IntegerBackend& result, const A& a,
                                                    const B& b) {
  detail::apply<detail::assign_xor>(result.value(), detail::value_of(a), detail::value_of(b));
}
template <detail::BoostOperand B>
[[gnu::always_inline]] inline void eval_bitwise_xor(IntegerBackend& a, const B& b) {
  eval_bitwise_xor(a, a, b);
}

inline void eval_complement(IntegerBackend& result, const IntegerBackend& a) {
  result.value() = ~a.value();
}

inline void eval_left_shift(IntegerBackend& a, std::size_t bits) { a.value() <<= bits; }
inline void eval_right_shift(IntegerBackend& a, std::size_t bits) { a.value() >>= bits; }

template <detail::BuiltinInteger T>
void eval_left_shift(IntegerBackend& result, const IntegerBackend& a, T bits) {
  result.value() = a.value() << bits;
}

template <detail::BuiltinInteger T>
void eval_right_shift(IntegerBackend& result, const IntegerBackend& a, T bits) {
  result.value() = a.value() >> bits;
}

// Boost would copy an operand that is kept, and then shift the copy.
template <detail::BuiltinInteger T>
detail::BoostInt operator<<(const detail::BoostInt& a, const T& bits) {
  detail::BoostInt result;
  detail::apply<detail::assign_shifted_left>(result.backend().value(), a.backend().value(),
                                             detail::shift_count(bits));
  return result;
}

template <detail::BuiltinInteger T>
detail::BoostInt operator>>(const detail::BoostInt& a, const T& bits) {
  detail::BoostInt result;
  detail::apply<detail::assign_shifted_right>(result.backend().value(), a.backend().value(),
                                              detail::shift_count(bits));
  return result;
}

// Boost would shift an operand that is about to expire without a look at the count.
template <detail::BuiltinInteger T>
detail::BoostInt operator<<(detail::BoostInt&& a, const T& bits) {
  eval_left_shift(a.backend(), detail::shift_count(bits));
  return std::move(a);
}

template <detail::BuiltinInteger T>
detail::BoostInt operator>>(detail::BoostInt&& a, const T& bits) {
  eval_right_shift(a.backend(), detail::shift_count(bits));
  return std::move(a);
}

inline std::size_t eval_lsb(const IntegerBackend& a) {
  return detail::positive(a.value()).trailing_zeros();
}
inline std::size_t eval_msb(const IntegerBackend& a) {
  return detail::positive(a.value()).bit_length() - 1;
}

inline bool eval_bit_test(const IntegerBackend& a, detail::BitIndex index) noexcept {
  const auto limbs = a.value().limbs();
  return index / 64 < limbs.size() && (limbs[index / 64] >> index % 64) % 2 != 0;
}

inline void eval_bit_set(IntegerBackend& a, detail::BitIndex index) {
  detail::set_magnitude_bit(a.value(), index, true);
}
inline void eval_bit_unset(IntegerBackend& a, detail::BitIndex index) {
  detail::set_magnitude_bit(a.value(), index, false);
}
inline void eval_bit_flip(IntegerBackend& a, detail::BitIndex index) {
  detail::set_magnitude_bit(a.value(), index, !eval_bit_test(a, index));
}

inline void eval_gcd(IntegerBackend& result, const IntegerBackend& a, const IntegerBackend& b) {
  result.value() = gcd(a.value(), b.value());
}
inline void eval_lcm(IntegerBackend& result, const IntegerBackend& a, const IntegerBackend& b) {
  result.value() = lcm(a.value(), b.value());
}

inline void eval_integer_sqrt(IntegerBackend& root, IntegerBackend& remainder,
                              const IntegerBackend& a) {
  RootRem result = a.value().is_zero() ? RootRem() : isqrt_rem(detail::positive(a.value()));
  root.value() = std::move(result.root);
  remainder.value() = std::move(result.remainder);
}

template <std::unsigned_integral T>
void eval_pow(IntegerBackend& result, const IntegerBackend& base, const T& exponent) {
  result.value() = pow(base.value(), exponent);
}

// Boost has a default for each of these four, and only the same shape overrides it.
inline void eval_powm(IntegerBackend& result, const IntegerBackend& base,
                      const IntegerBackend& exponent, const IntegerBackend& m) {
  result.value() = detail::truncated_pow_mod(base.value(), exponent.value(), m.value());
}

template <detail::BuiltinInteger M>
void eval_powm(IntegerBackend& result, const IntegerBackend& base, const IntegerBackend& exponent,
               M m) {
  result.value() = detail::truncated_pow_mod(base.value(), exponent.value(), m);
}

template <detail::BuiltinInteger E>
void eval_powm(IntegerBackend& result, const IntegerBackend& base, E exponent,
               const IntegerBackend& m) {
  result.value() = detail::truncated_pow_mod(base.value(), exponent, m.value());
}

template <detail::BuiltinInteger E, detail::BuiltinInteger M>
void eval_powm(IntegerBackend& result, const IntegerBackend& base, E exponent, M m) {
  result.value() = detail::truncated_pow_mod(base.value(), exponent, m);
}

}  // namespace bigmul::backends

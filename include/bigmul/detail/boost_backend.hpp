// The Boost.Multiprecision backend under boost_int: its value, its text and its conversions.
#pragma once

#include <algorithm>
#include <bigmul/integer.hpp>
#include <bit>
#include <boost/multiprecision/cpp_int.hpp>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <ios>
#include <limits>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>

namespace bigmul::detail {

using CppInt = boost::multiprecision::cpp_int;

using IntegerKind = boost::multiprecision::number_category<CppInt::backend_type>::type;

template <class T>
inline constexpr bool kIsCppIntBackend = false;
template <auto kMinBits, auto kMaxBits, auto kSign, auto kChecked, class Allocator>
inline constexpr bool kIsCppIntBackend<
    boost::multiprecision::cpp_int_backend<kMinBits, kMaxBits, kSign, kChecked, Allocator>> = true;

// The integers that cpp_int takes. Its own fixed-width forms and literals are among them.
template <class T>
concept ForeignInteger = BuiltinInteger<T> || kIsCppIntBackend<T>;

template <class T>
concept Enumeration = std::is_enum_v<T>;

// Such as __float128, which Integer does not know. These go by way of cpp_int.
template <class T>
concept ExtendedFloat = std::is_floating_point_v<T> && !BuiltinFloat<T>;

template <ForeignInteger T>
Integer value_of(const T& a) noexcept(BuiltinInteger<T>) {
  if constexpr (BuiltinInteger<T>) {
    return a;
  } else {
    const auto bytes = std::as_bytes(std::span(a.limbs(), a.size()));
    return Integer::from_bytes(bytes, std::endian::little, a.sign());
  }
}

inline CppInt to_cpp_int(std::span<const Limb> magnitude, bool negative) {
  CppInt result;
  if (magnitude.empty()) return result;
  import_bits(result, magnitude.data(), magnitude.data() + magnitude.size(), 64, false);
  if (negative) result.backend().negate();
  return result;
}

inline CppInt to_cpp_int(const Integer& a) { return to_cpp_int(a.limbs(), a.is_negative()); }

}  // namespace bigmul::detail

// Boost finds a backend's functions by argument-dependent lookup, so they get a namespace.
namespace bigmul::backends {

class IntegerBackend {
 public:
  // These are MPL lists before Boost 1.76, and tuples since.
  using signed_types = detail::CppInt::backend_type::signed_types;
  using unsigned_types = detail::CppInt::backend_type::unsigned_types;
  using float_types = detail::CppInt::backend_type::float_types;

  IntegerBackend() = default;

  // A template, so that built-in integers do not come this way.
  template <std::same_as<Integer> T>
  explicit IntegerBackend(T value) noexcept : value_(std::move(value)) {}

  // Boost decides by this what converts to a boost_int. Since 1.79 it overlooks an assignment that
  // is a template.
  template <detail::ForeignInteger T>
  // NOLINTNEXTLINE(google-explicit-constructor)
  IntegerBackend(const T& value) noexcept(detail::BuiltinInteger<T>)
      : value_(detail::value_of(value)) {}

  template <detail::ForeignInteger T>
  IntegerBackend& operator=(const T& value) noexcept(detail::BuiltinInteger<T>) {
    value_ = detail::value_of(value);
    return *this;
  }

  template <detail::BuiltinFloat T>
  IntegerBackend& operator=(T value) {
    try {
      value_ = Integer(value);
    } catch (const std::domain_error& error) {
      throw std::runtime_error(error.what());
    }
    return *this;
  }

  template <detail::ExtendedFloat T>
  IntegerBackend& operator=(T value) {
    return *this = detail::CppInt(value).backend();
  }

  // An optional minus, then 0x for hexadecimal or 0 for octal, then digits. No digits mean zero.
  IntegerBackend& operator=(const char* text) {
    std::string_view digits = text == nullptr ? "" : text;
    const bool negative = digits.starts_with('-');
    if (negative) digits.remove_prefix(1);
    int base = digits.starts_with('0') ? 8 : 10;
    if (digits.starts_with("0x") || digits.starts_with("0X")) {
      base = 16;
      digits.remove_prefix(2);
    }
    if (digits.starts_with('-') || digits.starts_with('+')) {
      throw std::runtime_error("unexpected sign in an integer");
    }
    try {
      value_ = digits.empty() ? Integer() : Integer::parse(digits, base);
    } catch (const std::invalid_argument& error) {
      throw std::runtime_error(error.what());
    }
    if (negative) negate();
    return *this;
  }

  [[nodiscard]] std::string str(std::streamsize /*digits*/, std::ios_base::fmtflags flags) const {
    const auto has = [flags](std::ios_base::fmtflags flag) { return (flags & flag) == flag; };
    const bool octal = has(std::ios_base::oct);
    if (!octal && !has(std::ios_base::hex)) {
      std::string text = value_.to_string();
      if (has(std::ios_base::showpos) && !value_.is_negative()) text.insert(text.begin(), '+');
      return text;
    }
    if (value_.is_negative()) {
      throw std::runtime_error("a negative boost_int cannot be printed in base 8 or 16");
    }
    std::string text = has(std::ios_base::showbase) ? (octal ? "0" : "0x") : "";
    text += value_.to_string(octal ? 8 : 16);
    if (has(std::ios_base::uppercase)) {
      for (char& c : text) c = c >= 'a' ? static_cast<char>(c - 'a' + 'A') : c;
    }
    return text;
  }

  void swap(IntegerBackend& other) noexcept { std::swap(value_, other.value_); }
  void negate() noexcept { value_.negate(); }

  [[nodiscard]] int compare(const IntegerBackend& other) const noexcept {
    const auto order = value_ <=> other.value_;
    return std::is_lt(order) ? -1 : static_cast<int>(std::is_gt(order));
  }

  template <class T>
  [[nodiscard]] int compare(const T& value) const {
    IntegerBackend other;
    other = value;
    return compare(other);
  }

  [[nodiscard]] Integer& value() noexcept { return value_; }
  [[nodiscard]] const Integer& value() const noexcept { return value_; }

 private:
  Integer value_;
};

inline std::size_t hash_value(const IntegerBackend& a) noexcept {
  return std::hash<Integer>()(a.value());
}

// This replaces Boost's conversion between integer backends, which takes quadratic time.
template <auto kMinBits, auto kMaxBits, auto kSign, auto kChecked, class Allocator>
void generic_interconvert(
    boost::multiprecision::cpp_int_backend<kMinBits, kMaxBits, kSign, kChecked, Allocator>& to,
    const IntegerBackend& from, const detail::IntegerKind& /*to_kind*/,
    const detail::IntegerKind& /*from_kind*/) {
  to = std::move(detail::to_cpp_int(from.value()).backend());
}

// cpp_rational(numerator, denominator), from two boost_ints.
inline void assign_components(boost::multiprecision::cpp_rational_backend& result,
                              const IntegerBackend& numerator, const IntegerBackend& denominator) {
  assign_components(result, detail::to_cpp_int(numerator.value()).backend(),
                    detail::to_cpp_int(denominator.value()).backend());
}

// What does not fit wraps, saturates or throws as it does for cpp_int. That depends only on the
// sign, the low 128 bits and whether there are more.
template <detail::BuiltinInteger T>
void eval_convert_to(T* result, const IntegerBackend& a) {
  const Integer& value = a.value();
  if (value.fits<T>()) {
    *result = value.to<T>();
    return;
  }
  const std::span<const Limb> limbs = value.limbs();
  detail::CppInt alike =
      detail::to_cpp_int(limbs.first(std::min<std::size_t>(limbs.size(), 2)), false);
  if (limbs.size() > 2) bit_set(alike, 128);
  if (value.is_negative()) alike.backend().negate();
  eval_convert_to(result, alike.backend());
}

template <detail::BuiltinFloat T>
void eval_convert_to(T* result, const IntegerBackend& a) {
  detail::round_to_nearest(*result, a.value());
}

template <detail::ExtendedFloat T>
void eval_convert_to(T* result, const IntegerBackend& a) {
  *result = detail::to_cpp_int(a.value()).convert_to<T>();
}

using RationalBackend = boost::multiprecision::rational_adaptor<IntegerBackend>;

template <class T>
concept OwnBackend = std::same_as<T, IntegerBackend> || std::same_as<T, RationalBackend>;

}  // namespace bigmul::backends

// An enumeration is taken as its underlying type. Left to itself, a recent Boost would take it as
// unsigned, and so turn -3 into 2^64 - 3.
template <bigmul::detail::Enumeration T, bigmul::backends::OwnBackend Backend>
struct boost::multiprecision::detail::canonical<T, Backend>
    : canonical<std::underlying_type_t<T>, Backend> {};

template <>
struct boost::multiprecision::number_category<bigmul::backends::IntegerBackend>
    : bigmul::detail::IntegerKind {};

template <>
struct boost::multiprecision::expression_template_default<bigmul::backends::IntegerBackend> {
  static constexpr expression_template_option value = et_off;
};

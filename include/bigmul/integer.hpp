// Signed integers of any size.
#pragma once

#include <bigmul/api.h>

#include <array>
#include <bigmul/detail/integer_operations.hpp>
#include <bigmul/limbs.hpp>
#include <bit>
#include <compare>
#include <cstddef>
#include <cstdint>
#include <iosfwd>
#include <span>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

namespace bigmul {

class BIGMUL_API Integer;

namespace detail {

struct IntegerAccess;

// result = a op b, in the storage that the result has. It may be either operand.
template <Operation* kOperation>
void apply(Integer& result, const Integer& a, const Integer& b);

}  // namespace detail

// A regular value type. Operators mean what they do for a signed built-in that cannot overflow:
// / and % truncate, >> floors, and & | ^ ~ see two's complement. Any operand may be any other, or a
// built-in integer. After an exception, operands and destination are unchanged.
class BIGMUL_API Integer {
 public:
  // An operation that needs a longer magnitude throws std::length_error before it allocates.
  static constexpr std::uint64_t kMaxBits = std::uint64_t{1} << 40;

  constexpr Integer() noexcept = default;

  template <detail::BuiltinInteger T>
  constexpr Integer(T value) noexcept  // NOLINT(google-explicit-constructor)
      : storage_(store(value)) {}

  // Truncates toward zero. Throws std::domain_error for an infinity or a NaN.
  template <detail::BuiltinFloat T>
  explicit Integer(T value) : Integer(from_floating(value)) {}

  // Strict: an optional sign, then digits of either case. The base is 2 to 36, or 0 for decimal
  // unless 0x, 0o or 0b follows the sign. A leading zero never means octal.
  // Throws std::invalid_argument, which gives the offset of the first bad character.
  [[nodiscard]] static Integer parse(std::string_view text, int base = 10);

  // The magnitude may have high zeros.
  [[nodiscard]] static Integer from_limbs(std::span<const Limb> magnitude, bool negative = false);
  [[nodiscard]] static Integer from_bytes(std::span<const std::byte> magnitude, std::endian order,
                                          bool negative = false);

  // The magnitude: no high zero limbs, and empty for zero. Valid until this is changed or moved.
  [[nodiscard]] std::span<const Limb> limbs() const noexcept {
    return {storage_.data(), storage_.size()};
  }

  // -1, 0 or 1.
  [[nodiscard]] int sign() const noexcept {
    return is_negative() ? -1 : static_cast<int>(!is_zero());
  }
  [[nodiscard]] bool is_zero() const noexcept { return storage_.size() == 0; }
  [[nodiscard]] bool is_negative() const noexcept { return storage_.negative(); }
  [[nodiscard]] bool is_odd() const noexcept { return !is_zero() && limbs()[0] % 2 != 0; }
  explicit operator bool() const noexcept { return !is_zero(); }

  // These three describe the magnitude, and are 0 for zero.
  [[nodiscard]] std::uint64_t bit_length() const noexcept {
    if (is_zero()) return 0;
    return 64 * limbs().size() - static_cast<unsigned>(std::countl_zero(limbs().back()));
  }
  [[nodiscard]] std::uint64_t popcount() const noexcept;
  [[nodiscard]] std::uint64_t trailing_zeros() const noexcept;

  // These two see two's complement.
  [[nodiscard]] bool test_bit(std::uint64_t index) const noexcept;
  Integer& set_bit(std::uint64_t index, bool value = true);

  // Lower case, no prefix. Throws std::invalid_argument unless the base is 2 to 36.
  [[nodiscard]] std::string to_string(int base = 10) const;

  // The nearest double, ties to even, in any rounding mode. Too large a value gives an infinity.
  [[nodiscard]] double to_double() const noexcept;

  // The magnitude in the fewest bytes: none for zero.
  [[nodiscard]] std::vector<std::byte> to_bytes(std::endian order) const;

  // The magnitude padded with high zeros. Throws std::out_of_range if `bytes` is too short.
  void to_bytes(std::span<std::byte> bytes, std::endian order) const;

  template <detail::BuiltinInteger T>
  [[nodiscard]] bool fits() const noexcept {
    return *this == Integer(static_cast<T>(low_bits()));
  }

  // Throws std::out_of_range unless fits<T>().
  template <detail::BuiltinInteger T>
  [[nodiscard]] T to() const {
    constexpr unsigned kBits = std::is_same_v<T, bool> ? 1 : 8 * sizeof(T);
    if (!fits<T>()) detail::throw_does_not_fit(kBits, detail::kIsSigned<T>);
    return static_cast<T>(low_bits());
  }

  // Division by zero throws std::domain_error, and a negative shift std::invalid_argument.
  Integer& operator+=(const Integer& b) { return update<detail::assign_sum>(*this, b); }
  Integer& operator-=(const Integer& b) { return update<detail::assign_difference>(*this, b); }
  Integer& operator*=(const Integer& b) { return update<detail::assign_product>(*this, b); }
  Integer& operator/=(const Integer& b) { return update<detail::assign_divided>(*this, b); }
  Integer& operator%=(const Integer& b) { return update<detail::assign_reduced>(*this, b); }
  Integer& operator&=(const Integer& b) { return update<detail::assign_masked>(*this, b); }
  Integer& operator|=(const Integer& b) { return update<detail::assign_or>(*this, b); }
  Integer& operator^=(const Integer& b) { return update<detail::assign_xor>(*this, b); }
  Integer& operator<<=(const Integer& b) { return update<detail::assign_shifted_left>(*this, b); }
  Integer& operator>>=(const Integer& b) { return update<detail::assign_shifted_right>(*this, b); }

  Integer& operator++() { return *this += 1; }
  Integer& operator--() { return *this -= 1; }
  Integer operator++(int) { return std::exchange(*this, *this + 1); }
  Integer operator--(int) { return std::exchange(*this, *this - 1); }

  // *this = -*this.
  Integer& negate() noexcept {
    storage_.set_shape(storage_.size(), !is_negative());
    return *this;
  }

  friend Integer operator+(Integer a) noexcept { return a; }
  friend Integer operator-(Integer a) noexcept { return std::move(a.negate()); }
  friend Integer operator~(const Integer& a) { return -1 - a; }
  friend Integer operator~(Integer&& a) { return -1 - std::move(a); }

  friend Integer operator+(const Integer& a, const Integer& b) {
    return make<detail::assign_sum>(a, b);
  }
  friend Integer operator-(const Integer& a, const Integer& b) {
    return make<detail::assign_difference>(a, b);
  }
  friend Integer operator*(const Integer& a, const Integer& b) {
    return make<detail::assign_product>(a, b);
  }
  friend Integer operator/(const Integer& a, const Integer& b) {
    return make<detail::assign_divided>(a, b);
  }
  friend Integer operator%(const Integer& a, const Integer& b) {
    return make<detail::assign_reduced>(a, b);
  }
  friend Integer operator&(const Integer& a, const Integer& b) {
    return make<detail::assign_masked>(a, b);
  }
  friend Integer operator|(const Integer& a, const Integer& b) {
    return make<detail::assign_or>(a, b);
  }
  friend Integer operator^(const Integer& a, const Integer& b) {
    return make<detail::assign_xor>(a, b);
  }
  friend Integer operator<<(const Integer& a, const Integer& b) {
    return make<detail::assign_shifted_left>(a, b);
  }
  friend Integer operator>>(const Integer& a, const Integer& b) {
    return make<detail::assign_shifted_right>(a, b);
  }

  // An operand that is about to expire lends its storage to the result.
  friend Integer operator+(Integer&& a, const Integer& b) { return std::move(a += b); }
  friend Integer operator-(Integer&& a, const Integer& b) { return std::move(a -= b); }
  friend Integer operator*(Integer&& a, const Integer& b) { return std::move(a *= b); }
  friend Integer operator/(Integer&& a, const Integer& b) { return std::move(a /= b); }
  friend Integer operator%(Integer&& a, const Integer& b) { return std::move(a %= b); }
  friend Integer operator&(Integer&& a, const Integer& b) { return std::move(a &= b); }
  friend Integer operator|(Integer&& a, const Integer& b) { return std::move(a |= b); }
  friend Integer operator^(Integer&& a, const Integer& b) { return std::move(a ^= b); }
  friend Integer operator<<(Integer&& a, const Integer& b) { return std::move(a <<= b); }
  friend Integer operator>>(Integer&& a, const Integer& b) { return std::move(a >>= b); }
  friend Integer operator+(const Integer& a, Integer&& b) { return std::move(b += a); }
  friend Integer operator-(const Integer& a, Integer&& b) {
    return std::move(b.update<detail::assign_difference>(a, b));
  }
  friend Integer operator*(const Integer& a, Integer&& b) { return std::move(b *= a); }
  friend Integer operator&(const Integer& a, Integer&& b) { return std::move(b &= a); }
  friend Integer operator|(const Integer& a, Integer&& b) { return std::move(b |= a); }
  friend Integer operator^(const Integer& a, Integer&& b) { return std::move(b ^= a); }
  friend Integer operator+(Integer&& a, Integer&& b) {
    return std::move(roomier(a, b).update<detail::assign_sum>(a, b));
  }
  friend Integer operator-(Integer&& a, Integer&& b) {
    return std::move(roomier(a, b).update<detail::assign_difference>(a, b));
  }
  friend Integer operator*(Integer&& a, Integer&& b) {
    return std::move(roomier(a, b).update<detail::assign_product>(a, b));
  }
  friend Integer operator&(Integer&& a, Integer&& b) {
    return std::move(roomier(a, b).update<detail::assign_masked>(a, b));
  }
  friend Integer operator|(Integer&& a, Integer&& b) {
    return std::move(roomier(a, b).update<detail::assign_or>(a, b));
  }
  friend Integer operator^(Integer&& a, Integer&& b) {
    return std::move(roomier(a, b).update<detail::assign_xor>(a, b));
  }

  friend bool operator==(const Integer& a, const Integer& b) noexcept {
    return detail::equal_values(a.storage_, b.storage_);
  }
  friend std::strong_ordering operator<=>(const Integer& a, const Integer& b) noexcept {
    return detail::order_of(a.storage_, b.storage_);
  }

  friend void swap(Integer& a, Integer& b) noexcept { std::swap(a.storage_, b.storage_); }

 private:
  friend detail::IntegerAccess;
  template <detail::Operation* kOperation>
  friend void detail::apply(Integer& result, const Integer& a, const Integer& b);

  enum class Capacity : std::size_t {};
  explicit Integer(Capacity limbs) : storage_(static_cast<std::size_t>(limbs)) {}

  template <class T>
  static constexpr detail::IntegerStorage store(T value) noexcept {
    bool negative = false;
    if constexpr (detail::kIsSigned<T>) negative = value < 0;
    // Negating after the conversion is right for the most negative value too.
    const auto bits = static_cast<detail::Uint128>(+value);
    const detail::Uint128 magnitude = negative ? -bits : bits;
    return {static_cast<Limb>(magnitude), static_cast<Limb>(magnitude >> 64), negative};
  }

  static Integer from_floating(float value);
  static Integer from_floating(double value);
  static Integer from_floating(long double value);

  // The value modulo 2^128.
  [[nodiscard]] detail::Uint128 low_bits() const noexcept {
    detail::Uint128 bits = is_zero() ? 0 : limbs()[0];
    if (limbs().size() > 1) bits |= detail::Uint128{limbs()[1]} << 64;
    return is_negative() ? -bits : bits;
  }

  template <detail::Operation* kOperation>
  Integer& update(const Integer& a, const Integer& b) {
    kOperation(storage_, a.storage_, b.storage_);
    return *this;
  }

  template <detail::Operation* kOperation>
  static Integer make(const Integer& a, const Integer& b) {
    Integer result;
    result.update<kOperation>(a, b);
    return result;
  }

  static Integer& roomier(Integer& a, Integer& b) noexcept {
    return a.storage_.capacity() < b.storage_.capacity() ? b : a;
  }

  detail::IntegerStorage storage_;
};

template <detail::Operation* kOperation>
inline void detail::apply(Integer& result, const Integer& a, const Integer& b) {
  result.update<kOperation>(a, b);
}

[[nodiscard]] inline Integer abs(Integer a) noexcept {
  if (a.is_negative()) a.negate();
  return a;
}

// a * b by the given algorithm.
[[nodiscard]] BIGMUL_API Integer multiply(const Integer& a, const Integer& b,
                                          Algorithm algorithm = Algorithm::automatic);

struct DivMod {
  Integer quotient;
  Integer remainder;

  friend bool operator==(const DivMod&, const DivMod&) = default;
};

// The quotient is rounded toward zero, so a remainder has the sign of a. This and the next two
// throw std::domain_error if b is zero.
[[nodiscard]] BIGMUL_API DivMod divmod(const Integer& a, const Integer& b);

// The quotient is rounded down, so a remainder has the sign of b.
[[nodiscard]] BIGMUL_API DivMod floor_divmod(const Integer& a, const Integer& b);

// a / b, sooner, where b is known to divide a. If it does not, the result is one of the two
// integers next to the true quotient.
[[nodiscard]] BIGMUL_API Integer divide_exact(const Integer& a, const Integer& b);

// pow(0, 0) is 1.
[[nodiscard]] BIGMUL_API Integer pow(const Integer& base, std::uint64_t exponent);
template <class Real>
requires std::is_floating_point_v<Real> Integer pow(const Integer& base, Real exponent)
= delete;  // it would be truncated in silence

// The square root, rounded down. This and the next throw std::domain_error if a is negative.
[[nodiscard]] BIGMUL_API Integer isqrt(const Integer& a);

struct RootRem {
  Integer root;
  Integer remainder;

  friend bool operator==(const RootRem&, const RootRem&) = default;
};

// isqrt(a), and a minus its square.
[[nodiscard]] BIGMUL_API RootRem isqrt_rem(const Integer& a);

// The root of the given degree, rounded toward zero. Throws std::domain_error if the degree is
// zero, or is even while a is negative.
[[nodiscard]] BIGMUL_API Integer iroot(const Integer& a, std::uint64_t degree);

// Both honour the stream's flags as a built-in does, except that a negative value has a minus sign
// in every base and that digits are never grouped. Failed input leaves `value` unchanged.
BIGMUL_API std::ostream& operator<<(std::ostream& stream, const Integer& value);
BIGMUL_API std::istream& operator>>(std::istream& stream, Integer& value);

namespace detail {

BIGMUL_API std::size_t hash_value(const Integer& value) noexcept;
BIGMUL_API Integer parse_literal(std::string_view text);

// As Integer::to_double, for each type.
BIGMUL_API void round_to_nearest(float& result, const Integer& a) noexcept;
BIGMUL_API void round_to_nearest(double& result, const Integer& a) noexcept;
BIGMUL_API void round_to_nearest(long double& result, const Integer& a) noexcept;

// False for the floating-point and octal literals that the compiler also hands to a suffix.
constexpr bool is_integer_literal(std::string_view text) {
  constexpr auto kNone = std::string_view::npos;
  if (text.size() > 1 && text[0] == '0') {
    return text.find_first_of("xXbB") == 1 && text.find_first_of(".pP") == kNone;
  }
  return text.find_first_of(".eE") == kNone;
}

}  // namespace detail

inline namespace literals {

// 1'000'000'000'000'000'000'000_big, 0xffff_big, 0b101_big.
template <char... kCharacters>
Integer operator""_big() {
  static constexpr std::array kText = {kCharacters...};
  constexpr std::string_view kView(kText.data(), kText.size());
  static_assert(
      detail::is_integer_literal(kView),
      "_big takes a hexadecimal or binary integer, or a decimal one with no leading zero");
  return detail::parse_literal(kView);
}

}  // namespace literals
}  // namespace bigmul

template <>
struct std::hash<bigmul::Integer> {
  std::size_t operator()(const bigmul::Integer& value) const noexcept {
    return bigmul::detail::hash_value(value);
  }
};

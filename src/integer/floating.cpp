// Integers to and from floating point. Values are taken apart and put together as bits, so no
// floating-point mode matters and no flag is raised.
#include <algorithm>
#include <bit>
#include <cmath>
#include <cstring>
#include <limits>
#include <optional>
#include <stdexcept>

#include "integer/access.hpp"
#include "runtime/float_environment.hpp"

namespace bigmul {
namespace detail {
namespace {

// The value +-significand 2^exponent.
struct Parts {
  bool negative;
  DoubleLimb significand;
  int exponent;
};

// A sign, an exponent field and a significand, whose leading one only the x87 format stores.
template <class T>
class Format {
 public:
  static constexpr int kPrecision = std::numeric_limits<T>::digits;

  // Nothing for an infinity or a NaN. Zero and the subnormals come out merely as less than 1.
  static std::optional<Parts> take_apart(const T& value) {
    DoubleLimb bits = 0;
    std::memcpy(&bits, &value, kBytes);
    const int field = static_cast<int>(bits >> kStored) & kFullField;
    if (field == kFullField) return std::nullopt;
    return Parts{bits >> kSignBit != 0, (bits & (kLeadingOne - 1)) | kLeadingOne, field - kBias};
  }

  // The significand has kPrecision bits, and the value is a normal one.
  static T put_together(const Parts& parts) {
    const DoubleLimb bits = DoubleLimb{parts.negative} << kSignBit |
                            DoubleLimb{static_cast<unsigned>(parts.exponent + kBias)} << kStored |
                            (parts.significand & ((DoubleLimb{1} << kStored) - 1));
    T value{};
    std::memcpy(&value, &bits, kBytes);
    return value;
  }

 private:
  static constexpr int kStored = kPrecision == 64 ? kPrecision : kPrecision - 1;
  static constexpr int kFullField = 2 * std::numeric_limits<T>::max_exponent - 1;
  static constexpr int kBias = kFullField / 2 + kPrecision - 1;
  static constexpr int kSignBit = kStored + std::popcount(unsigned{kFullField});
  static constexpr std::size_t kBytes = (kSignBit + 1) / 8;
  static constexpr DoubleLimb kLeadingOne = DoubleLimb{1} << (kPrecision - 1);
};

// POWER's long double is a sum of two doubles, which is left to the maths library.
template <class T>
requires(std::numeric_limits<T>::digits == 106) class Format<T> {
 public:
  static constexpr int kPrecision = 106;

  static std::optional<Parts> take_apart(const T& value) {
    return with_default_floats([&]() -> std::optional<Parts> {
      if (!std::isfinite(value)) return std::nullopt;
      int exponent = 0;
      const T whole = std::ldexp(std::frexp(std::fabs(value), &exponent), kPrecision);
      return Parts{value < 0, static_cast<DoubleLimb>(whole), exponent - kPrecision};
    });
  }

  static T put_together(const Parts& parts) {
    return with_default_floats([&] {
      const T magnitude = std::ldexp(static_cast<T>(parts.significand), parts.exponent);
      return parts.negative ? -magnitude : magnitude;
    });
  }
};

template <class T>
Integer truncated(const T& value) {
  const std::optional<Parts> parts = Format<T>::take_apart(value);
  if (!parts) throw std::domain_error("an infinity or a NaN is not an integer");
  if (parts->exponent <= -Format<T>::kPrecision) return {};
  Integer result = parts->significand >> std::max(-parts->exponent, 0);
  if (parts->exponent > 0) result <<= parts->exponent;
  if (parts->negative) result.negate();
  return result;
}

// The first Count bits of a magnitude that is not zero, padded with zeros.
template <unsigned Count>
auto leading_bits(ConstLimbs limbs) {
  const auto limb = [&](std::size_t i) {
    return i < limbs.size() ? limbs[limbs.size() - 1 - i] : 0;
  };
  const unsigned shift = leading_zeros(limbs.back());
  const Limb high = shifted_in(limb(0), limb(1), shift);
  if constexpr (Count <= kLimbBits) {
    return high >> (kLimbBits - Count);
  } else {
    const Limb low = shifted_in(limb(1), limb(2), shift);
    return (DoubleLimb{high} << kLimbBits | low) >> (2 * kLimbBits - Count);
  }
}

template <class T>
T nearest(const Integer& a) {
  using Limits = std::numeric_limits<T>;
  constexpr int kPrecision = Format<T>::kPrecision;
  if (a.is_zero()) return 0;
  std::uint64_t length = a.bit_length();
  const auto leading = leading_bits<kPrecision + 1>(a.limbs());
  auto significand = leading / 2;
  if (leading % 2 != 0 && (significand % 2 != 0 || a.trailing_zeros() + kPrecision + 1 < length)) {
    if (++significand >> kPrecision != 0) {
      significand /= 2;
      ++length;
    }
  }
  if (length > Limits::max_exponent) {
    return a.is_negative() ? -Limits::infinity() : Limits::infinity();
  }
  return Format<T>::put_together(
      {a.is_negative(), significand, static_cast<int>(length) - kPrecision});
}

}  // namespace

void round_to_nearest(float& result, const Integer& a) noexcept { result = nearest<float>(a); }
void round_to_nearest(double& result, const Integer& a) noexcept { result = a.to_double(); }
void round_to_nearest(long double& result, const Integer& a) noexcept {
  result = nearest<long double>(a);
}

}  // namespace detail

Integer Integer::from_floating(float value) { return detail::truncated(value); }
Integer Integer::from_floating(double value) { return detail::truncated(value); }
Integer Integer::from_floating(long double value) { return detail::truncated(value); }

double Integer::to_double() const noexcept { return detail::nearest<double>(*this); }

}  // namespace bigmul

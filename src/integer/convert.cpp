// Integers to and from limbs, bytes, floating point, random bits and hash values.
#include <bigmul/random.hpp>

#include <algorithm>
#include <cmath>
#include <limits>
#include <stdexcept>
#include <string>

#include "integer/access.hpp"

namespace bigmul {

using detail::DoubleLimb;
using detail::kLimbBits;
using detail::Limbs;

Integer Integer::from_limbs(std::span<const Limb> magnitude, bool negative) {
  magnitude = detail::trimmed(magnitude);
  return detail::make_integer(magnitude.size(), negative,
                              [&](Limbs copy) { detail::assign(copy, magnitude); });
}

Integer Integer::from_bytes(std::span<const std::byte> magnitude, std::endian order,
                            bool negative) {
  if (magnitude.empty()) return {};
  const std::size_t size = detail::divide_up(magnitude.size(), sizeof(Limb));
  return detail::make_integer(size, negative, [&](Limbs limbs) {
    limbs.back() = 0;
    std::byte* const bytes = std::as_writable_bytes(limbs).data();
    if (order == std::endian::little) {
      std::ranges::copy(magnitude, bytes);
    } else {
      std::ranges::reverse_copy(magnitude, bytes);
    }
  });
}

std::vector<std::byte> Integer::to_bytes(std::endian order) const {
  std::vector<std::byte> bytes(detail::divide_up(bit_length(), 8));
  to_bytes(bytes, order);
  return bytes;
}

void Integer::to_bytes(std::span<std::byte> bytes, std::endian order) const {
  const auto source = std::as_bytes(limbs()).first(detail::divide_up(bit_length(), 8));
  if (source.size() > bytes.size()) {
    throw std::out_of_range("the value needs " + std::to_string(source.size()) +
                            " bytes, but there is room for " + std::to_string(bytes.size()));
  }
  const std::size_t padding = bytes.size() - source.size();
  if (order == std::endian::little) {
    std::ranges::copy(source, bytes.begin());
    std::ranges::fill(bytes.last(padding), std::byte{0});
  } else {
    std::ranges::fill(bytes.first(padding), std::byte{0});
    std::ranges::reverse_copy(source, bytes.last(source.size()).begin());
  }
}

// Every step is exact, so the rounding mode does not matter.
Integer Integer::from_floating(long double value) {
  if (!std::isfinite(value)) throw std::domain_error("an infinity or a NaN is not an integer");
  constexpr int kPrecision = std::numeric_limits<long double>::digits;
  static_assert(kPrecision <= 128);
  int exponent = 0;
  const long double fraction = std::frexp(std::fabs(value), &exponent);
  if (exponent <= 0) return {};
  Integer result = static_cast<DoubleLimb>(std::ldexp(fraction, kPrecision));
  if (exponent < kPrecision) {
    result >>= kPrecision - exponent;
  } else {
    result <<= exponent - kPrecision;
  }
  if (value < 0) result.negate();
  return result;
}

// Assembled from bits, so the rounding mode does not matter.
double Integer::to_double() const noexcept {
  using Limits = std::numeric_limits<double>;
  const std::uint64_t length = bit_length();
  if (length == 0) return 0;
  if (length > Limits::max_exponent)
    return is_negative() ? -Limits::infinity() : Limits::infinity();

  const std::size_t size = limbs().size();
  const DoubleLimb pair =
      DoubleLimb{limbs().back()} << kLimbBits | (size > 1 ? limbs()[size - 2] : 0);
  const Limb top = detail::high_limb(pair << (size * kLimbBits - length));

  constexpr unsigned kDropped = kLimbBits - Limits::digits;
  Limb significand = top >> kDropped;
  const bool half = (top >> (kDropped - 1) & 1) != 0;
  if (half && (significand % 2 != 0 || trailing_zeros() + Limits::digits + 1 < length)) {
    ++significand;
  }
  // The significand's leading one adds itself to the exponent field. So does a carry out of
  // rounding, as far as infinity.
  const Limb field = length + Limits::max_exponent - 3;
  const Limb sign_bit = is_negative() ? Limb{1} << (kLimbBits - 1) : 0;
  return std::bit_cast<double>(sign_bit | ((field << (Limits::digits - 1)) + significand));
}

Integer detail::draw_bits(std::uint64_t bits, Limb (*draw)(void* source), void* source) {
  const auto odd_bits = static_cast<unsigned>(bits % kLimbBits);
  return make_integer(bits / kLimbBits + (odd_bits == 0 ? 0 : 1), false, [&](Limbs limbs) {
    for (Limb& limb : limbs) limb = draw(source);
    if (odd_bits != 0) limbs.back() &= low_mask(odd_bits);
  });
}

void detail::throw_does_not_fit(unsigned bits, bool is_signed) {
  throw std::out_of_range(std::string("the value does not fit ") +
                          (is_signed ? "a signed " : "an unsigned ") + std::to_string(bits) +
                          "-bit integer");
}

std::size_t detail::hash_value(const Integer& value) noexcept {
  const auto bytes = std::as_bytes(value.limbs());
  const std::size_t hash =
      std::hash<std::string_view>()({reinterpret_cast<const char*>(bytes.data()), bytes.size()});
  return value.is_negative() ? ~hash : hash;
}

}  // namespace bigmul

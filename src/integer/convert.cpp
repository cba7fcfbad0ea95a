// Integers to and from limbs, bytes, random bits and hash values.
#include <bigmul/random.hpp>

#include <algorithm>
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

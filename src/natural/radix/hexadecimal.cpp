// The hexadecimal digits of a fraction, which are its bits.
#include "natural/radix.hpp"
#include "natural/word/limb_pair.hpp"
#include "runtime/pieces.hpp"

namespace bigmul::detail {
namespace {

constexpr unsigned kHexBits = 4;
constexpr std::size_t kHexDigitsPerLimb = kLimbBits / kHexBits;
constexpr std::size_t kLeastHexLimbs = 4096;  // for a thread to write

}  // namespace

Limb fraction_to_hex(std::span<char> digits, ConstLimbs fraction) {
  const auto limb_at = [&](std::size_t digit) {
    return fraction.size() - 1 - digit / kHexDigitsPerLimb;
  };
  const auto bits_before = [](std::size_t digit) {
    return static_cast<unsigned>(digit % kHexDigitsPerLimb * kHexBits);
  };
  const std::size_t whole_limbs = digits.size() / kHexDigitsPerLimb;
  const Pieces pieces(whole_limbs, kLeastHexLimbs);
  pieces.for_each([&](std::size_t piece) {
    const std::size_t end = pieces.begin(piece + 1) * kHexDigitsPerLimb;
    for (std::size_t i = pieces.begin(piece) * kHexDigitsPerLimb; i < end; i += 8) {
      const Limb bits = fraction[limb_at(i)] << bits_before(i);
      hexadecimal::write_eight(&digits[i], static_cast<std::uint32_t>(bits >> 32));
    }
  });
  for (std::size_t i = whole_limbs * kHexDigitsPerLimb; i < digits.size(); ++i) {
    digits[i] = kDigitCharacters[fraction[limb_at(i)] << bits_before(i) >> (kLimbBits - kHexBits)];
  }
  const std::size_t next = limb_at(digits.size());
  return shifted_in(fraction[next], fraction[next - 1], bits_before(digits.size()));
}

}  // namespace bigmul::detail

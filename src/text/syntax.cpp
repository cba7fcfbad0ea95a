#include "text/syntax.hpp"

#include <stdexcept>
#include <string>

#include "kernels/kernel_set.hpp"

namespace bigmul::detail {
namespace {

std::string describe(char character) {
  if (character >= ' ' && character <= '~') return {'\'', character, '\''};
  const auto byte = static_cast<unsigned char>(character);
  return std::string("byte 0x") + kDigitCharacters[byte / 16] + kDigitCharacters[byte % 16];
}

}  // namespace

std::size_t count_digits(std::string_view text, unsigned base) {
  return kernels().radix.count_digits(text.data(), text.size(), base);
}

void reject_base(int base) {
  throw std::invalid_argument("base " + std::to_string(base) + " is not between 2 and 36");
}

void reject_digits(std::string_view text, std::size_t offset, unsigned base,
                   std::string_view context) {
  while (offset < text.size() && digit_value(text[offset]) < base) ++offset;
  throw std::invalid_argument(
      std::string(context) + "expected a base-" + std::to_string(base) + " digit at offset " +
      std::to_string(offset) + ", found " +
      (offset < text.size() ? describe(text[offset]) : "the end of the text"));
}

}  // namespace bigmul::detail

// The syntax of an Integer as text: sign, prefix, digits, and what is wrong with them.
#include <algorithm>
#include <stdexcept>
#include <string>

#include "integer/access.hpp"
#include "natural/radix.hpp"

namespace bigmul {

using namespace detail;

namespace {

unsigned checked_base(int base) {
  if (base < 2 || base > static_cast<int>(kMaxBase)) {
    throw std::invalid_argument("base " + std::to_string(base) + " is not between 2 and 36");
  }
  return static_cast<unsigned>(base);
}

// Has no early exit, so that it is vectorised.
bool all_digits(std::string_view text, unsigned base) {
  std::uint8_t highest = 0;
  for (const char character : text) highest = std::max(highest, digit_value(character));
  return highest < base;
}

std::string describe(char character) {
  if (character >= ' ' && character <= '~') return {'\'', character, '\''};
  const auto byte = static_cast<unsigned char>(character);
  return std::string("byte 0x") + kDigitCharacters[byte / 16] + kDigitCharacters[byte % 16];
}

[[noreturn]] void throw_bad_text(std::string_view text, std::size_t offset, unsigned base) {
  while (offset < text.size() && digit_value(text[offset]) < base) ++offset;
  throw std::invalid_argument(
      "expected a base-" + std::to_string(base) + " digit at offset " + std::to_string(offset) +
      ", found " + (offset < text.size() ? describe(text[offset]) : "the end of the text"));
}

}  // namespace

Integer Integer::parse(std::string_view text, int base) {
  const bool negative = text.starts_with('-');
  std::size_t start = negative || text.starts_with('+') ? 1 : 0;
  if (base == 0) {
    const std::optional<int> named = prefix_base(text.substr(start));
    if (named) start += 2;
    base = named.value_or(10);
  }
  const unsigned radix = checked_base(base);
  std::string_view digits = text.substr(start);
  if (digits.empty() || !all_digits(digits, radix)) throw_bad_text(text, start, radix);
  digits.remove_prefix(std::min(digits.find_first_not_of('0'), digits.size()));

  return make_integer_trimmed(limbs_for_digits(digits.size(), radix), negative,
                              [&](Limbs limbs) { from_digits(limbs, digits, radix); });
}

std::string Integer::to_string(int base) const {
  return to_digits(limbs(), is_negative(), checked_base(base));
}

Integer detail::parse_literal(std::string_view text) {
  if (text.find('\'') == std::string_view::npos) return Integer::parse(text, 0);
  std::string plain(text);
  std::erase(plain, '\'');
  return Integer::parse(plain, 0);
}

}  // namespace bigmul

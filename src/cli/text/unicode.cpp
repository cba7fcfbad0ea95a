#include "cli/text/unicode.hpp"

#include <array>
#include <bit>
#include <cassert>
#include <cstdio>

namespace bigmul::cli {
namespace {

// The least code that takes 2, 3 and 4 bytes.
constexpr std::array<char32_t, 3> kLeastCode = {0x80, 0x800, 0x10000};

bool is_continuation(char byte) { return (static_cast<unsigned char>(byte) & 0xc0) == 0x80; }

bool is_padding(char32_t code) {
  constexpr char32_t kDosEndOfFile = 0x1a;
  const bool invisible = (code >= 0x200b && code <= 0x200f) || (code >= 0x202a && code <= 0x202e) ||
                         code == 0x2060 || code == 0xfeff;
  return is_space(code) || (code >= '\t' && code <= '\r') || code == kDosEndOfFile || invisible;
}

Character last_character(std::string_view text) {
  assert(!text.empty());
  std::size_t start = text.size() - 1;
  while (start != 0 && is_continuation(text[start])) --start;
  const Character last = first_character(text.substr(start));
  return start + last.bytes == text.size() ? last : Character{kMalformed, 1};
}

}  // namespace

Character first_character(std::string_view text) {
  assert(!text.empty());
  const auto lead = static_cast<unsigned char>(text.front());
  if (lead < 0x80) return {lead, 1};
  const auto bytes = static_cast<std::size_t>(std::countl_one(lead));
  if (bytes < 2 || bytes > 4 || bytes > text.size()) return {kMalformed, 1};
  char32_t code = lead & (0x7fU >> bytes);
  for (const char byte : text.substr(1, bytes - 1)) {
    if (!is_continuation(byte)) return {kMalformed, 1};
    code = code << 6 | (static_cast<unsigned char>(byte) & 0x3fU);
  }
  if (code < kLeastCode[bytes - 2]) return {kMalformed, 1};
  return {code, bytes};
}

std::size_t count_characters(std::string_view text) {
  std::size_t count = 0;
  for (const char byte : text) count += is_continuation(byte) ? 0U : 1U;
  return count;
}

void append_character(std::string& text, char32_t code) {
  unsigned following = 0;
  for (const char32_t least : kLeastCode) following += code >= least ? 1U : 0U;
  const unsigned lead_bits = following == 0 ? 0U : 0xff80U >> following;
  text += static_cast<char>(lead_bits | code >> 6 * following);
  while (following-- != 0) text += static_cast<char>(0x80 | (code >> 6 * following & 0x3f));
}

bool is_space(char32_t code) {
  return code == ' ' || code == 0xa0 || code == 0x1680 || (code >= 0x2000 && code <= 0x200a) ||
         code == 0x202f || code == 0x205f || code == 0x3000;
}

bool is_minus(char32_t code) {
  return code == '-' || code == 0x2212 || (code >= 0x2010 && code <= 0x2013) || code == 0xfe63 ||
         code == 0xff0d;
}

std::optional<char> superscript_digit(char32_t code) {
  constexpr std::u32string_view kDigits =
      U"\u2070\u00b9\u00b2\u00b3\u2074\u2075\u2076\u2077\u2078\u2079";
  const std::size_t digit = kDigits.find(code);
  if (digit == std::u32string_view::npos) return std::nullopt;
  return static_cast<char>('0' + digit);
}

std::string_view trim_padding(std::string_view text) {
  while (!text.empty() && is_padding(first_character(text).code)) {
    text.remove_prefix(first_character(text).bytes);
  }
  while (!text.empty() && is_padding(last_character(text).code)) {
    text.remove_suffix(last_character(text).bytes);
  }
  return text;
}

std::string quote_character(std::string_view text) {
  const char32_t code = first_character(text).code;
  if (code >= ' ' && code <= '~') return {'\'', text.front(), '\''};
  std::array<char, 16> name{};
  if (code == kMalformed) {
    std::snprintf(name.data(), name.size(), "byte 0x%02X", static_cast<unsigned char>(text[0]));
  } else {
    std::snprintf(name.data(), name.size(), "U+%04X", static_cast<unsigned>(code));
  }
  return name.data();
}

}  // namespace bigmul::cli

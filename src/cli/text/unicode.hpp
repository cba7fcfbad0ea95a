// The little of Unicode that reading numbers needs. Text inside the program is UTF-8.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace bigmul::cli {

// Stands for a byte that is not UTF-8.
inline constexpr char32_t kMalformed = 0xffff'ffff;

struct Character {
  char32_t code;
  std::size_t bytes;
};

// The text is not empty.
Character first_character(std::string_view text);

std::size_t count_characters(std::string_view text);
void append_character(std::string& text, char32_t code);

// A space of any width, breaking or not. A tab is not one.
bool is_space(char32_t code);

// The hyphen, the minus sign, and the dashes that word processors put in their place.
bool is_minus(char32_t code);

inline constexpr char32_t kSuperscriptMinus = 0x207b;

// The ASCII digit that is written small and raised.
std::optional<char> superscript_digit(char32_t code);

// `text` without the spaces, tabs and invisible marks at its ends.
std::string_view trim_padding(std::string_view text);

// The first character of `text` as a message names it: 'x', U+00E9 or byte 0xA0.
std::string quote_character(std::string_view text);

}  // namespace bigmul::cli

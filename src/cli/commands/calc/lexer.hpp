// Cuts a line of the calculator into tokens.
#pragma once

#include <cstddef>
#include <optional>
#include <string_view>
#include <vector>

namespace bigmul::cli::calc {

struct Token {
  enum class Kind { number, name, file, text, superscript, symbol, end };

  Kind kind;
  // A part of the line, without a file's '@' or any quotes. For a symbol, its usual ASCII form.
  std::string_view text;
  std::size_t offset;  // in the line, in bytes

  [[nodiscard]] bool is(std::string_view symbol) const {
    return kind == Kind::symbol && text == symbol;
  }

  // No word is reserved: one such as mod is an operator only where no operand could stand.
  [[nodiscard]] bool is_word(std::string_view word) const {
    return (kind == Kind::name || kind == Kind::number) && text == word;
  }
};

// The last token is an end. A word is a number if it begins with a decimal digit, or if it is all
// digits of the base and no bracket follows. Its digits are not checked. Throws Error.
std::vector<Token> tokenize(std::string_view line, std::optional<int> base);

// Whether the line ends in a backslash that belongs to no comment or file's name.
bool ends_in_continuation(std::string_view line);

bool is_word_character(char c);

// Whether the token is a word of nothing but digits of the base.
bool is_written_in(const Token& token, int base);

}  // namespace bigmul::cli::calc

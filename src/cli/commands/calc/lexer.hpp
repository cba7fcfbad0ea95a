// Cuts a line of the calculator into tokens.
#pragma once

#include <cstddef>
#include <optional>
#include <string_view>
#include <vector>

namespace bigmul::cli::calc {

struct Token {
  enum class Kind { number, name, file, symbol, end };

  Kind kind;
  std::string_view text;  // for a file, its path; for a symbol, its ASCII form
  std::size_t offset;     // in the line, in bytes

  [[nodiscard]] bool is(std::string_view symbol) const {
    return kind == Kind::symbol && text == symbol;
  }
};

// The last token is an end. A word is a number if it begins with a decimal digit, or if it is all
// digits of the base and no bracket follows. Its digits are not checked. Throws Error.
std::vector<Token> tokenize(std::string_view line, std::optional<int> base);

}  // namespace bigmul::cli::calc

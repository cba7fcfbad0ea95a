// The values that tokens spell. Each function throws Error, at the token or within it.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "cli/commands/calc/lexer.hpp"
#include "cli/commands/calc/listener.hpp"
#include "cli/text/numeral.hpp"

namespace bigmul::cli::calc {

struct Literal {
  Numeral numeral;
  // The n of 3n or the e of 2e+1. If a variable has this name, a product may have been meant.
  std::string_view letter = {};
};

// The literal times 10^zeros.
struct ScaledLiteral {
  Literal literal;
  std::uint64_t zeros = 0;
};

// In any form that scan_numeral takes, or in decimal scientific notation.
ScaledLiteral read_number(const Token& token, std::optional<int> base, Listener& listener);

Literal read_superscript(const Token& token, std::optional<int> base);

// The number whose bytes, most significant first, are the text's.
Literal read_text(const Token& token);

Literal make_literal(std::string digits, int base, bool negative = false);

// The base in which a word that is a number is written.
int base_of(std::string_view word, std::optional<int> base);

}  // namespace bigmul::cli::calc

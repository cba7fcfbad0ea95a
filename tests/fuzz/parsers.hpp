// Fuzz targets for the code that reads text. A first byte from 2 to 36 names the base.
#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "cli/commands/calc/calculator.hpp"
#include "cli/commands/calc/lexer.hpp"
#include "cli/commands/calc/names.hpp"
#include "cli/text/input.hpp"
#include "cli/text/label.hpp"
#include "cli/text/numeral.hpp"
#include "cli/text/operand.hpp"
#include "fuzz/check.hpp"
#include "support/integers.hpp"

namespace bigmul::fuzz {

inline std::optional<int> take_base(std::string_view& text) {
  if (text.empty() || text.front() < 2 || text.front() > 36) return std::nullopt;
  const int base = static_cast<unsigned char>(text.front());
  text.remove_prefix(1);
  return base;
}

inline std::string_view take_until(std::string_view& text, const char* ends) {
  const std::string_view piece = text.substr(0, text.find_first_of(ends));
  text.remove_prefix(std::min(piece.size() + 1, text.size()));
  return piece;
}

inline bool is_alphanumeric(char c) {
  return (c >= '0' && c <= '9') || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

// Bad bytes must not reach a terminal by way of a message.
inline void check_message(std::string_view message) {
  const auto printable = [](char c) { return c >= ' ' && c <= '~'; };
  check(!message.empty() && std::all_of(message.begin(), message.end(), printable),
        "a message is printable");
  check(message.find("::") == std::string_view::npos, "a message is not the standard library's");
}

// What Integer::parse must give, by GMP, which alone would also allow spaces and a second sign.
inline std::optional<Integer> strict_value(std::string_view text, int base) {
  const int sign = text.starts_with('-') ? -1 : 1;
  if (sign < 0 || text.starts_with('+')) text.remove_prefix(1);
  if (base == 0) {
    const int mark = text.size() >= 2 && text[0] == '0' ? text[1] | ('a' - 'A') : 0;
    base = mark == 'x' ? 16 : mark == 'o' ? 8 : mark == 'b' ? 2 : 10;
    if (base != 10) text.remove_prefix(2);
  }
  test::Mpz value;
  if (!std::all_of(text.begin(), text.end(), is_alphanumeric) ||
      mpz_set_str(value, std::string(text).c_str(), base) != 0) {
    return std::nullopt;
  }
  return sign * value.integer();
}

inline void fuzz_parse(std::string_view text) {
  const int base = take_base(text).value_or(0);
  std::optional<Integer> value;
  try {
    value = Integer::parse(text, base);
  } catch (const std::invalid_argument& error) {
    check_message(error.what());
  }
  check(value == strict_value(text, base), "parse agrees with GMP");
}

inline std::string decode_in_pieces(std::string_view bytes, std::size_t piece_size) {
  cli::TextDecoder decoder;
  std::string text;
  for (std::size_t start = 0; start < bytes.size(); start += piece_size) {
    decoder.decode(bytes.substr(start, piece_size), text);
  }
  decoder.decode("", text);
  return text;
}

// Labels and brackets may hold digits of their own. Without them, all but a suffix and prefixes of
// two characters must be the number's.
inline void check_nothing_is_lost(std::string_view text, const cli::Numeral& numeral) {
  const std::vector<cli::Entry> entries = cli::split_entries(text);
  check(entries.size() == 1, "a second entry is not passed over");
  const bool decorated = !entries[0].label.empty() || text.find('(') != std::string_view::npos;
  std::string written(decorated ? entries[0].value : text);
  if (written.find('(') != std::string::npos) return;
  check(numeral.negative || written.find('-') == std::string::npos, "no minus is lost");
  const bool escaped = written.find("\\x") != std::string::npos;
  std::erase_if(written, [](char c) { return !is_alphanumeric(c); });
  std::string expected(numeral.digits);
  if (numeral.base == 16 && (escaped || std::ranges::count(written, 'x') > 1)) {
    std::erase(written, 'x');
    std::erase(written, '0');
    std::erase(expected, '0');
  }
  const auto matches_from = [&](std::size_t start) {
    return written.size() >= start && written.substr(start).starts_with(expected) &&
           written.find_first_not_of("nlLuU", start + expected.size()) == std::string::npos;
  };
  check(matches_from(0) || (numeral.base != 10 && matches_from(2)), "no digit is lost or invented");
}

inline void fuzz_number_file(std::string_view bytes) {
  const std::optional<int> base = take_base(bytes);
  const std::string text = decode_in_pieces(bytes, bytes.size());
  check(text == decode_in_pieces(bytes, 1 + bytes.size() % 7), "a pipe reads as a file does");
  try {
    const cli::Numeral numeral = cli::scan_numeral(text, base);
    check(!base || numeral.base == *base, "a given base is obeyed");
    check(strict_value(numeral.digits, numeral.base) >= 0, "the digits are valid");
    check(numeral.doubt.offset <= text.size(), "a doubt lies in the text");
    check_nothing_is_lost(text, numeral);
  } catch (const cli::NumeralError& error) {
    check(error.offset() <= text.size(), "a fault lies in the text");
    check_message(error.what());
  }
  std::string_view lines = text;
  try {
    cli::parse_operand_line(take_until(lines, "\n"), 1, base);
  } catch (const std::invalid_argument& error) {
    check_message(error.what());
  }
}

// The text that a line prints, or nothing if it is refused.
inline std::optional<std::string> answer(cli::calc::Calculator& calculator, std::string_view line) {
  try {
    return calculator.evaluate(line);
  } catch (const cli::calc::Error& error) {
    check(error.offset() <= line.size(), "a fault lies in the line");
    check_message(error.what());
    check(!std::string_view(error.what()).starts_with("there is not enough memory"),
          "the limits refuse a line before memory does");
    return std::nullopt;
  }
}

// Whether the line names a function that prints text, or a list, which may be empty.
inline bool may_print_other_text(std::string_view line, std::optional<int> base) {
  return std::ranges::any_of(cli::calc::tokenize(line, base), [](const cli::calc::Token& token) {
    const cli::calc::Function* const function = cli::calc::find_by_any_name(token.text);
    return function != nullptr &&
           (function->results == 0 || function->results == cli::calc::Function::kAny);
  });
}

// A line that gets past these limits shows as a timeout, or as too large an allocation.
inline void fuzz_calc(std::string_view lines) {
  const std::optional<int> base = take_base(lines);
  cli::calc::Calculator calculator(
      {.limits = {.max_bits = 20'000, .max_seconds = 2e-4}, .base = base});
  while (!lines.empty()) {
    const std::optional<std::string> before = answer(calculator, "x_");
    const std::string_view line = take_until(lines, "\n");
    const std::optional<std::string> printed = answer(calculator, line);
    check(printed || answer(calculator, "x_") == before, "a failed line changes no variable");
    if (!printed) continue;
    check(std::ranges::none_of(*printed, [](char c) { return (c & 0xe0) == 0 && c != '\n'; }),
          "no control character is printed");
    if (may_print_other_text(line, base)) continue;
    for (std::string_view rest = *printed; !rest.empty();) {
      const std::optional<Integer> value = strict_value(take_until(rest, " \n"), base.value_or(10));
      check(value && value->bit_length() <= 20'000, "results are numbers within the limit");
    }
  }
}

}  // namespace bigmul::fuzz

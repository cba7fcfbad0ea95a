#include "cli/commands/calc/literal.hpp"

#include <algorithm>
#include <utility>

#include "cli/commands/calc/error.hpp"
#include "cli/text/unicode.hpp"
#include "text/syntax.hpp"

namespace bigmul::cli::calc {
namespace {

using detail::count_digits;

constexpr std::size_t kNone = std::string_view::npos;

// As in 3n. A longer number before a letter is no coefficient.
constexpr std::size_t kLongestCoefficient = 3;

bool is_decimal(std::string_view text) { return count_digits(text, 10) == text.size(); }

// Nothing unless the token has the form 2.5e+21, where the point and the sign may be left out.
std::optional<ScaledLiteral> read_scientific(const Token& token, Listener& listener) {
  const std::size_t mark = token.text.find_first_not_of("0123456789._");
  if (mark == kNone || detail::digit_value(token.text[mark]) != 0xe) return std::nullopt;
  std::string digits(token.text.substr(0, mark));
  std::erase(digits, '_');
  const std::size_t point = digits.find('.');
  if (point != kNone) digits.erase(point, 1);
  std::string_view exponent = token.text.substr(mark + 1);
  if (exponent.empty() || !is_decimal(digits)) return std::nullopt;
  const Character sign = first_character(exponent);
  const bool has_sign = sign.code == '+' || is_minus(sign.code);
  if (has_sign) exponent.remove_prefix(sign.bytes);
  if (exponent.empty() || !is_decimal(exponent)) return std::nullopt;

  constexpr std::size_t kMostExponentDigits = 18;
  if (detail::without_leading_zeros(exponent).size() > kMostExponentDigits) {
    throw Error(token.offset + mark, "this exponent has more than 18 digits");
  }
  std::int64_t zeros = std::stoll(std::string(exponent)) * (is_minus(sign.code) ? -1 : 1);
  if (point != kNone) zeros -= static_cast<std::int64_t>(digits.size() - point);
  digits = std::string(detail::without_leading_zeros(digits));
  if (digits.empty()) return ScaledLiteral{make_literal("0", 10)};
  for (; zeros < 0 && digits.ends_with('0'); ++zeros) digits.pop_back();
  if (zeros < 0) throw Error(token.offset, "this is a fraction, and only integers are accepted");

  // A double prints with 15 to 17 digits.
  if (point != kNone && zeros > 0 && digits.size() >= 15 && digits.size() <= 17) {
    listener.warn(token.offset,
                  "this was read exactly, but looks like a floating-point number "
                  "whose last digits were lost");
  }
  ScaledLiteral result = {make_literal(std::move(digits), 10), static_cast<std::uint64_t>(zeros)};
  if (has_sign && point == kNone && exponent.size() == 1) {
    result.literal.letter = token.text.substr(mark, 1);
  }
  return result;
}

// For a token that is no number. Advice to read 2a as hexadecimal would be wrong for 2 * a.
void refuse_if_product(const Token& token) {
  const std::string text(token.text.substr(0, kLongestCoefficient + 2));
  const std::size_t size = count_digits(text, 10);
  const unsigned letter = detail::digit_value(text.back());
  if (size > kLongestCoefficient || size + 1 != token.text.size() || text.front() == '0' ||
      letter >= detail::kMaxBase) {
    return;
  }
  throw Error(token.offset + size, quote(text) + " is not a number; a product is written " +
                                       text.substr(0, size) + '*' + text.back() +
                                       (letter < 16 ? ", and hexadecimal 0x" + text : ""));
}

}  // namespace

ScaledLiteral read_number(const Token& token, std::optional<int> base, Listener& listener) {
  const std::string_view text = token.text;
  if (base.value_or(10) == 10 && !is_decimal(text)) {
    if (auto scientific = read_scientific(token, listener)) return std::move(*scientific);
  }
  try {
    Literal literal = {scan_numeral(text, base)};
    if (const Doubt doubt = literal.numeral.doubt; doubt.cause != nullptr) {
      listener.warn(token.offset + doubt.offset, doubt.cause);
    }
    const std::size_t size = literal.numeral.digits.size();
    if (size <= kLongestCoefficient && text.starts_with(literal.numeral.digits)) {
      literal.letter = text.substr(size);
    }
    return {std::move(literal)};
  } catch (const NumeralError& error) {
    if (base.value_or(10) == 10) refuse_if_product(token);
    throw Error(token.offset + error.offset(), error.what());
  }
}

Literal read_superscript(const Token& token, std::optional<int> base) {
  std::string_view rest = token.text;
  const bool negative = first_character(rest).code == kSuperscriptMinus;
  if (negative) rest.remove_prefix(first_character(rest).bytes);
  std::string digits;
  for (; !rest.empty(); rest.remove_prefix(first_character(rest).bytes)) {
    digits += superscript_digit(first_character(rest).code).value_or('-');
  }
  const int radix = base.value_or(10);
  if (digits.empty() || count_digits(digits, static_cast<unsigned>(radix)) != digits.size()) {
    throw Error(token.offset, "this superscript is not a number in base " + std::to_string(radix));
  }
  return make_literal(std::move(digits), radix, negative);
}

Literal read_text(const Token& token) {
  constexpr std::string_view kEscapes = "nrt\\\"'";
  constexpr std::string_view kEscaped = "\n\r\t\\\"'";
  constexpr std::string_view kHexadecimal = "0123456789abcdef";
  std::string digits = "0";
  for (std::string_view rest = token.text; !rest.empty();) {
    if (rest.starts_with("\\x") && count_digits(rest.substr(2, 2), 16) == 2) {
      digits += rest.substr(2, 2);
      rest.remove_prefix(4);
      continue;
    }
    const bool escaped = rest.front() == '\\';  // the lexer saw to it that something follows
    const std::size_t escape = escaped ? kEscapes.find(rest[1]) : 0;
    if (escape == kNone) {
      throw Error(token.offset,
                  R"(the escapes in text are \n, \r, \t, \\, \", \' and \x00 to \xff)");
    }
    const auto byte = static_cast<unsigned char>(escaped ? kEscaped[escape] : rest.front());
    digits.append({kHexadecimal[byte / 16], kHexadecimal[byte % 16]});
    rest.remove_prefix(escaped ? 2 : 1);
  }
  return make_literal(std::move(digits), 16);
}

Literal make_literal(std::string digits, int base, bool negative) {
  return {owning({negative, base, {}}, std::move(digits))};
}

int base_of(std::string_view word, std::optional<int> base) {
  return base.value_or(detail::prefix_base(word).value_or(10));
}

}  // namespace bigmul::cli::calc

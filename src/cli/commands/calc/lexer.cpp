#include "cli/commands/calc/lexer.hpp"

#include <algorithm>
#include <array>

#include "cli/commands/calc/error.hpp"
#include "cli/text/unicode.hpp"
#include "natural/radix.hpp"
#include "text/syntax.hpp"

namespace bigmul::cli::calc {
namespace {

using Kind = Token::Kind;

constexpr std::size_t kNone = std::string_view::npos;

constexpr std::string_view kSymbols = "+-*/%^!(),;=<>&|~\\";
// A path may hold a slash or a hyphen, but no other operator of arithmetic.
constexpr std::string_view kPathEnds = " \t+*%^!(),;=#";

struct Spelling {
  std::string_view written;
  std::string_view symbol;
};

// clang-format off
constexpr auto kSpellings = std::to_array<Spelling>({
    {"**", "^"}, {"^^", "xor"}, {"//", "//"}, {"<<", "<<"}, {">>", ">>"},
    {"==", "=="}, {"!=", "!="}, {"<=", "<="}, {">=", ">="}, {":=", "="},
    {"\u00d7", "*"}, {"\u2715", "*"}, {"\u2a2f", "*"}, {"\u2217", "*"},  // crosses and a star
    {"\u00b7", "*"}, {"\u22c5", "*"}, {"\u2219", "*"}, {"\u2022", "*"},  // dots
    {"\u00f7", "/"}, {"\u2215", "/"}, {"\u2044", "/"},
    {"\u02c6", "^"}, {"\u2295", "xor"}, {"\u2260", "!="}, {"\u2264", "<="}, {"\u2265", ">="},
});
// clang-format on

bool is_digit(char c, int base) { return detail::digit_value(c) < base; }

bool is_quote(char c) { return c == '"' || c == '\''; }

bool is_superscript(char32_t code) { return superscript_digit(code) || code == kSuperscriptMinus; }

// Whether the word is the 2.5e of 2.5e+21.
bool awaits_exponent(std::string_view word) {
  return word.find_first_not_of("0123456789._") + 1 == word.size() &&
         (word.ends_with('e') || word.ends_with('E'));
}

class Lexer {
 public:
  Lexer(std::string_view line, int base) : line_(line), rest_(trim_padding(line)), base_(base) {}

  Token next() {
    const std::size_t start = offset();
    if (rest_.empty() || rest_.front() == '#') return {Kind::end, {}, start};
    Token token = take_token();
    rest_ = trim_padding(rest_);
    if (token.kind == Kind::name && !rest_.starts_with('(') &&
        std::ranges::all_of(token.text, [&](char c) { return is_digit(c, base_); })) {
      token.kind = Kind::number;
    }
    return token;
  }

 private:
  [[nodiscard]] std::size_t offset() const {
    return static_cast<std::size_t>(rest_.data() - line_.data());
  }

  // A zero byte past the end.
  [[nodiscard]] char at(std::size_t index) const { return index < rest_.size() ? rest_[index] : 0; }

  std::string_view take(std::size_t size) {
    const std::string_view taken = rest_.substr(0, size);
    rest_.remove_prefix(taken.size());
    return taken;
  }

  Token take_token() {
    if (at(0) == '@') return take_file();
    if (is_quote(at(0)) || (at(0) == 'b' && is_quote(at(1)))) return take_text();
    if (is_digit(at(0), 10)) return take_number();
    if (is_word_character(at(0))) return take_name();
    const Character character = first_character(rest_);
    if (is_superscript(character.code)) return take_superscript();
    if ((character.code == U'\u03c6' || character.code == U'\u03d5') &&
        at(character.bytes) == '(') {
      const std::size_t start = offset();
      take(character.bytes);
      return {Kind::name, "euler_phi", start};
    }
    return take_symbol();
  }

  Token take_name() {
    const std::size_t start = offset();
    std::size_t size = 0;
    while (is_word_character(at(size))) ++size;
    return {Kind::name, take(size), start};
  }

  // A number takes in any point, so that it is refused as a fraction.
  [[nodiscard]] std::size_t end_of_number(std::size_t size) const {
    while (is_word_character(at(size)) || at(size) == '.' ||
           (at(size) == '\'' && is_digit(at(size + 1), 36))) {
      ++size;
    }
    return size;
  }

  Token take_number() {
    const std::size_t start = offset();
    std::size_t size = end_of_number(0);
    if (base_ == 10 && size < rest_.size() && awaits_exponent(rest_.substr(0, size))) {
      const Character sign = first_character(rest_.substr(size));
      if ((sign.code == '+' || is_minus(sign.code)) && is_digit(at(size + sign.bytes), 10)) {
        size = end_of_number(size + sign.bytes);
      }
    }
    return {Kind::number, take(size), start};
  }

  Token take_superscript() {
    const std::size_t start = offset();
    while (!rest_.empty() && is_superscript(first_character(rest_).code)) {
      take(first_character(rest_).bytes);
    }
    return {Kind::superscript, line_.substr(start, offset() - start), start};
  }

  // Python's b before the quote changes nothing.
  Token take_text() {
    const std::size_t start = offset();
    if (at(0) == 'b') take(1);
    std::size_t close = 1;
    while (close < rest_.size() && at(close) != at(0)) close += at(close) == '\\' ? 2U : 1U;
    if (close >= rest_.size()) throw Error(offset(), "this quote is never closed");
    return {Kind::text, take(close + 1).substr(1, close - 1), start};
  }

  Token take_file() {
    const std::size_t start = offset();
    take(1);
    std::string_view path;
    if (rest_.starts_with('"')) {
      const std::size_t close = rest_.find('"', 1);
      if (close == kNone) throw Error(offset(), "this quote is never closed");
      path = take(close + 1).substr(1, close - 1);
    } else {
      path = take(rest_.find_first_of(kPathEnds));
    }
    if (path.empty() || path.find('\0') != kNone) {
      throw Error(start, "a file's name must follow '@'");
    }
    return {Kind::file, path, start};
  }

  Token take_symbol() {
    const std::size_t start = offset();
    if (rest_.starts_with("!!")) {
      throw Error(start, "'!!' may mean a double factorial; for two factorials, write (n!)!");
    }
    if (rest_.starts_with("!==")) {
      // 5!==120 compares a factorial, and a !== b is JavaScript's.
      const bool factorial = start != 0 && line_[start - 1] != ' ';
      take(factorial ? 1 : 3);
      return {Kind::symbol, factorial ? "!" : "!=", start};
    }
    for (const auto& [written, symbol] : kSpellings) {
      if (written.front() != at(0) || !rest_.starts_with(written)) continue;
      take(written.size());
      return {Kind::symbol, symbol, start};
    }
    constexpr char32_t kFullWidth = U'\uff01' - '!';  // from ASCII to East Asian forms
    const auto [code, bytes] = first_character(rest_);
    const char plain = is_minus(code) ? '-'
                       : code >= U'\uff01' && code <= U'\uff5e'
                           ? static_cast<char>(code - kFullWidth)
                           : at(0);
    const std::size_t index = kSymbols.find(plain);
    if (index == kNone) throw Error(start, quote_character(rest_) + " has no meaning here");
    take(bytes);
    return {Kind::symbol, kSymbols.substr(index, 1), start};
  }

  std::string_view line_;
  std::string_view rest_;
  int base_;
};

}  // namespace

std::vector<Token> tokenize(std::string_view line, std::optional<int> base) {
  Lexer lexer(line, base.value_or(10));
  std::vector<Token> tokens;
  do {
    tokens.push_back(lexer.next());
  } while (tokens.back().kind != Kind::end);
  return tokens;
}

bool ends_in_continuation(std::string_view line) {
  if (!trim_padding(line).ends_with('\\')) return false;
  try {
    const std::vector<Token> tokens = tokenize(line, std::nullopt);
    return tokens.size() >= 2 && tokens[tokens.size() - 2].is("\\") &&
           !line.substr(tokens.back().offset).starts_with('#');
  } catch (const Error&) {
    return true;  // a quote may close on the next line, and any other fault will still be there
  }
}

bool is_word_character(char c) { return is_digit(c, 36) || c == '_'; }

bool is_written_in(const Token& token, int base) {
  return (token.kind == Kind::number || token.kind == Kind::name) &&
         detail::count_digits(token.text, static_cast<unsigned>(base)) == token.text.size();
}

}  // namespace bigmul::cli::calc

#include "cli/commands/calc/lexer.hpp"

#include <algorithm>

#include "cli/commands/calc/error.hpp"
#include "cli/text/unicode.hpp"
#include "natural/radix.hpp"

namespace bigmul::cli::calc {
namespace {

using Kind = Token::Kind;

constexpr std::string_view kSymbols = "+-*/%^!(),;=";
// A path may hold a slash or a hyphen, but no other operator.
constexpr std::string_view kPathEnds = " \t+*%^!(),;=#";

bool is_digit(char c, int base) { return detail::digit_value(c) < base; }

bool is_word_character(char c) { return is_digit(c, 36) || c == '_'; }

class Lexer {
 public:
  Lexer(std::string_view line, int base) : line_(line), rest_(trim_padding(line)), base_(base) {}

  Token next() {
    const std::size_t start = offset();
    if (rest_.empty() || rest_.front() == '#') return {Kind::end, {}, start};
    Token token = rest_.front() == '@'               ? take_file()
                  : is_word_character(rest_.front()) ? take_word()
                                                     : take_symbol();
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

  std::string_view take(std::size_t size) {
    const std::string_view taken = rest_.substr(0, size);
    rest_.remove_prefix(taken.size());
    return taken;
  }

  // A number takes in any point, so that it is refused as a fraction.
  Token take_word() {
    const std::size_t start = offset();
    const bool number = is_digit(rest_.front(), 10);
    const auto end = std::ranges::find_if_not(
        rest_, [&](char c) { return is_word_character(c) || (number && c == '.'); });
    const auto size = static_cast<std::size_t>(end - rest_.begin());
    return {number ? Kind::number : Kind::name, take(size), start};
  }

  Token take_file() {
    const std::size_t start = offset();
    take(1);
    std::string_view path;
    if (rest_.starts_with('"')) {
      const std::size_t close = rest_.find('"', 1);
      if (close == std::string_view::npos) throw Error(offset(), "this quote is never closed");
      path = take(close + 1).substr(1, close - 1);
    } else {
      path = take(rest_.find_first_of(kPathEnds));
    }
    if (path.empty() || path.find('\0') != std::string_view::npos) {
      throw Error(start, "a file's name must follow '@'");
    }
    return {Kind::file, path, start};
  }

  Token take_symbol() {
    constexpr char32_t kTimes = 0xd7;
    const std::size_t start = offset();
    if (rest_.starts_with("**")) throw Error(start, "a power is written with '^'");
    if (rest_.starts_with("!!")) {
      throw Error(start, "'!!' may mean a double factorial; for two factorials, write (n!)!");
    }
    const Character character = first_character(rest_);
    const char plain = is_minus(character.code)   ? '-'
                       : character.code == kTimes ? '*'
                                                  : rest_.front();
    const std::size_t index = kSymbols.find(plain);
    if (index == std::string_view::npos) {
      throw Error(start, quote_character(rest_) + " has no meaning here");
    }
    take(character.bytes);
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

}  // namespace bigmul::cli::calc

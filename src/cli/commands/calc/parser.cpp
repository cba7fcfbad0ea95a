#include "cli/commands/calc/parser.hpp"

#include <algorithm>
#include <array>
#include <span>
#include <string>
#include <utility>

#include "cli/commands/calc/doubts.hpp"
#include "cli/commands/calc/error.hpp"
#include "cli/commands/calc/lexer.hpp"
#include "cli/commands/calc/names.hpp"
#include "cli/text/unicode.hpp"

namespace bigmul::cli::calc {
namespace {

using guarded::ModularProduct;
using Kind = Token::Kind;

// How tightly an operator of a chain binds, from 1 up, or 0 for any other token.
int precedence_of(const Token& token) {
  struct Level {
    std::string_view symbol;
    int precedence;
  };
  constexpr auto kLevels = std::to_array<Level>({{"|", 1},
                                                 {"xor", 2},
                                                 {"&", 3},
                                                 {"<<", 4},
                                                 {">>", 4},
                                                 {"+", 5},
                                                 {"-", 5},
                                                 {"*", 6},
                                                 {"/", 6},
                                                 {"//", 6},
                                                 {"%", 6}});
  const auto* const level = std::ranges::find(kLevels, token.text, &Level::symbol);
  if (level == kLevels.end()) return 0;
  return token.kind == Kind::symbol || token.is_word("xor") ? level->precedence : 0;
}

bool is_comparison(const Token& token) {
  return std::ranges::any_of(std::array{"==", "!=", "<", "<=", ">", ">="},
                             [&](std::string_view symbol) { return token.is(symbol); });
}

class Parser {
 public:
  Parser(std::string_view line, std::optional<int> base, std::size_t max_nesting,
         Listener& listener)
      : line_(line),
        tokens_(tokenize(line, base)),
        base_(base),
        max_nesting_(max_nesting),
        listener_(listener),
        doubts_(line, tokens_, base, listener) {}

  std::vector<Statement> line() && {
    std::vector<Statement> statements;
    while (peek().kind != Kind::end) {
      if (accept(";")) continue;
      statements.push_back(statement());
      if (peek().is(")")) throw Error(peek().offset, "this bracket closes nothing");
      if (peek().kind != Kind::end && !peek().is(";")) expected("an operator");
    }
    return statements;
  }

 private:
  [[nodiscard]] const Token& peek(std::size_t ahead = 0) const {
    return tokens_[std::min(next_ + ahead, tokens_.size() - 1)];
  }

  const Token& take() { return tokens_[next_++]; }

  bool accept(std::string_view symbol) {
    if (!peek().is(symbol)) return false;
    take();
    return true;
  }

  [[noreturn]] void expected(const std::string& what) const {
    const std::string found = peek().kind == Kind::end           ? "the end of the line"
                              : peek().kind == Kind::file        ? "a file"
                              : peek().kind == Kind::superscript ? "a superscript"
                              : peek().kind == Kind::text ? "text, which goes in from_text(...)"
                                                          : quote(peek().text);
    throw Error(peek().offset, "expected " + what + ", but found " + found + advice());
  }

  // For the next token, which is out of place.
  [[nodiscard]] std::string advice() const {
    const Token& token = peek();
    if (token.is("=")) return "; only a name takes a value, and '==' compares";
    if (token.is_word("and") || token.is_word("or")) return "; '&' and '|' combine bits and tests";
    if (next_ == 0) return "";
    const bool spaced = is_written_in(tokens_[next_ - 1], 10) && is_written_in(token, 10);
    if (spaced || doubts_.may_group_digits(next_))
      return "; if these digits are one number, join them with '_'";
    return "";
  }

  template <class Action>
  void emit(Action action, std::size_t offset) {
    Step& step = steps_.emplace_back();
    step.action = std::move(action);
    step.offset = offset;
  }

  void emit_operator(std::string_view name, std::size_t offset) {
    const Function* const function = find_function(name);
    emit(Call{function, function->least_arguments}, offset);
  }

  Statement statement() {
    std::vector<std::string_view> names = targets();
    comparison();
    for (const Step& step : std::span(steps_).first(steps_.size() - (names.empty() ? 1 : 0))) {
      if (results_of(step) != 0) continue;
      throw Error(step.offset, "this gives text to print, not a value, so it must stand alone");
    }
    // Only the last step's values can go to several places.
    for (const Step& step : std::span(steps_).first(steps_.size() - 1)) {
      const std::size_t results = results_of(step);
      if (results == 1) continue;
      throw Error(step.offset,
                  "this gives " +
                      (results == Function::kAny ? "a list" : counted(results, "value")) +
                      " where one is needed; name them first, as in q, r = divmod(7, 2)");
    }
    const std::size_t results = results_of(steps_.back());
    if (!names.empty() && results != Function::kAny && names.size() != results) {
      throw Error(steps_.back().offset, values_for_names(results, names.size()));
    }
    doubts_.check_carets(steps_);
    return {std::move(names), std::exchange(steps_, {})};
  }

  std::vector<std::string_view> targets() {
    std::size_t ahead = 1;
    while (peek(ahead).is(",")) ahead += 2;
    std::vector<std::string_view> names;
    if (!peek(ahead).is("=")) return names;
    do {
      if (peek().kind == Kind::number) {
        throw Error(peek().offset, quote(peek().text) + " is a number in base " +
                                       std::to_string(base_.value_or(10)) +
                                       ", so it cannot name a variable");
      }
      if (peek().kind != Kind::name) expected("a name");
      names.push_back(take().text);
    } while (take().is(","));
    return names;
  }

  void comparison() {
    const bool left_is_reduced = residue();
    if (!is_comparison(peek())) return;
    const bool left_is_name = std::holds_alternative<Variable>(steps_.back().action);
    const Token& symbol = take();
    if (residue() && !left_is_reduced && !left_is_name) {
      listener_.warn(symbol.offset,
                     "only the right side was reduced; for a congruence, put 'mod' "
                     "on both sides");
    }
    emit_operator(symbol.text, symbol.offset);
    if (is_comparison(peek())) {
      throw Error(peek().offset, "comparisons do not chain; write (a < b) & (b < c)");
    }
  }

  // Returns whether there was a modulus.
  bool residue() {
    chain();
    for (bool reduced = false;; reduced = true) {
      const Token& bracket = peek();
      const bool bracketed = begins_modulus(0);
      if (bracketed) take();
      if (!peek().is_word("mod")) return reduced;
      const std::size_t offset = take().offset;
      if (calls(steps_.back(), "/")) {
        listener_.warn(steps_.back().offset,
                       "this divides integers; to divide modulo m, write a * b^-1 mod m");
      }
      std::optional<ModularProduct> product = open_product(steps_, false);
      if (chain() && !bracketed) {
        listener_.warn(offset,
                       "all that follows 'mod' was read as the modulus; brackets make "
                       "that plain");
      }
      if (bracketed) close(bracket, "an operator or ')'");
      product ? emit(std::move(*product), offset) : emit_operator("mod", offset);
    }
  }

  [[nodiscard]] bool begins_modulus(std::size_t ahead) const {
    return peek(ahead).is("(") && peek(ahead + 1).is_word("mod");
  }

  // Takes the operators that bind more tightly than `looser`. Returns whether there was one.
  bool chain(int looser = 0) {
    signed_power();
    const bool any = precedence_of(peek()) > looser;
    while (precedence_of(peek()) > looser) {
      const Token& symbol = take();
      std::optional<ModularProduct> product;
      if (symbol.is("%")) product = open_product(steps_, true);
      chain(precedence_of(symbol));
      product ? emit(std::move(*product), symbol.offset)
              : emit_operator(symbol.text, symbol.offset);
    }
    return any;
  }

  // Every cycle of the grammar that can go on without end passes through here.
  void signed_power() {
    const std::size_t start = peek().offset;
    if (depth_++ > max_nesting_) {
      throw Error(start, "this is nested more than " + std::to_string(max_nesting_) + " deep");
    }
    std::string prefixes;  // each undoes itself
    while (peek().is("+") || peek().is("-") || peek().is("~")) {
      const char prefix = take().text.front();
      if (prefix == '+') continue;
      prefixes.ends_with(prefix) ? prefixes.pop_back() : prefixes.push_back(prefix);
    }
    primary();
    while (peek().is("!") || peek().kind == Kind::superscript) {
      const Token& token = take();
      if (!token.is("!")) emit(read_superscript(token, base_), token.offset);
      emit_operator(token.is("!") ? "!" : "^", token.offset);
    }
    if (peek().is("^")) {
      const std::size_t offset = take().offset;
      signed_power();
      emit_operator("^", offset);
    }
    for (; !prefixes.empty(); prefixes.pop_back()) {
      emit_operator(prefixes.back() == '-' ? "unary -" : "~", start);
    }
    --depth_;
  }

  void primary() {
    const Token& token = peek();
    if (token.kind == Kind::number) return number();
    if (token.kind == Kind::file) return emit(File{take().text}, token.offset);
    if (token.kind == Kind::name) {
      const bool modulus_follows = begins_modulus(1) && find_by_any_name(token.text) == nullptr;
      if (peek(1).is("(") && !modulus_follows) return call(take());
      return emit(Variable{take().text}, token.offset);
    }
    if (!accept("(")) expected("a number, a name or '('");
    comparison();
    close(token, "an operator or ')'");
  }

  void number() {
    doubts_.check_exponent(next_);
    Token token = take();
    const int base = base_of(token.text, base_);
    while (is_next_group(token, base)) {
      const Token& group = take();
      token.text = line_.substr(token.offset, group.offset + group.text.size() - token.offset);
    }
    auto [literal, zeros] = read_number(token, base_, listener_);
    emit(std::move(literal), token.offset);
    if (zeros == 0) return;
    emit(make_literal("10", 10), token.offset);
    emit(make_literal(std::to_string(zeros), 10), token.offset);
    emit_operator("^", token.offset);
    emit_operator("*", token.offset);
  }

  // Between decimal digits, only a typesetter's space is surely not a forgotten operator.
  [[nodiscard]] bool is_next_group(const Token& number, int base) const {
    if (!is_written_in(peek(), base)) return false;
    const char32_t gap = first_character(line_.substr(number.offset + number.text.size())).code;
    return base == 2 || base == 8 || base == 16 || (base == 10 && gap != ' ' && is_space(gap));
  }

  void call(const Token& name) {
    const Function* function = find_by_any_name(name.text);
    if (function == nullptr) throw Error(name.offset, no_such_function(name.text));
    const Token& bracket = take();
    if (function->name == "from_bytes" && peek().kind == Kind::text) {
      function = find_function("from_text");
    }
    std::vector<std::size_t> commas;
    std::optional<ModularProduct> product;
    const bool empty = peek().is(")");
    if (!empty) function->takes_text() ? text() : comparison();
    if (!empty && function->name == "mod") product = open_product(steps_, false);
    while (accept(",")) {
      commas.push_back(next_ - 1);
      comparison();
    }
    close(bracket, "an operator, ',' or ')'");
    const std::size_t arguments = empty ? 0 : commas.size() + 1;
    const bool fits =
        arguments >= function->least_arguments && arguments <= function->most_arguments;
    doubts_.check_commas(commas, *function);
    if (!fits) {
      throw Error(name.offset,
                  signature(*function) + " cannot take " + counted(arguments, "argument"));
    }
    product ? emit(std::move(*product), name.offset) : emit(Call{function, arguments}, name.offset);
  }

  void text() {
    if (peek().kind != Kind::text) expected("text in quotes");
    const Token& token = take();
    emit(read_text(token), token.offset);
  }

  void close(const Token& bracket, const char* choices) {
    if (peek().kind == Kind::end) throw Error(bracket.offset, "this bracket is never closed");
    if (!accept(")")) expected(choices);
  }

  std::string_view line_;
  std::vector<Token> tokens_;
  std::optional<int> base_;
  std::size_t max_nesting_;
  Listener& listener_;
  Doubts doubts_;
  std::size_t next_ = 0;
  std::size_t depth_ = 0;
  std::vector<Step> steps_;  // of the current statement
};

}  // namespace

std::vector<Statement> parse(std::string_view line, std::optional<int> base,
                             std::size_t max_nesting, Listener& listener) {
  return Parser(line, base, max_nesting, listener).line();
}

}  // namespace bigmul::cli::calc

#include "cli/commands/calc/parser.hpp"

#include <algorithm>
#include <string>
#include <utility>

#include "cli/commands/calc/error.hpp"
#include "cli/commands/calc/lexer.hpp"

namespace bigmul::cli::calc {
namespace {

using Kind = Token::Kind;

std::string counted(std::size_t count, std::string_view noun) {
  return std::to_string(count).append(" ").append(noun).append(count == 1 ? "" : "s");
}

std::size_t results_of(const Step& step) {
  const Call* const call = std::get_if<Call>(&step.action);
  return call != nullptr ? call->function->results : 1;
}

const Function& function_named(const Token& name) {
  if (const Function* const function = find_function(name.text)) return *function;
  std::string similar;
  for (const Function& function : named_functions()) {
    if (name.text.size() < 3 || function.name.find(name.text) == std::string_view::npos) continue;
    similar.append(similar.empty() ? "; try " : " or ").append(function.name);
  }
  throw Error(name.offset, "there is no function " + quote(name.text) + similar);
}

class Parser {
 public:
  Parser(std::string_view line, std::optional<int> base, std::size_t max_nesting)
      : tokens_(tokenize(line, base)), base_(base), max_nesting_(max_nesting) {}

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
    const std::string found = peek().kind == Kind::end    ? "the end of the line"
                              : peek().kind == Kind::file ? "a file"
                                                          : quote(peek().text);
    throw Error(peek().offset, "expected " + what + ", but found " + found);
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
    sum();
    const std::size_t results = results_of(steps_.back());
    // Only the last step's values can go to several places.
    for (const Step& step : std::span(steps_).first(steps_.size() - 1)) {
      if (results_of(step) == 1) continue;
      throw Error(step.offset, "this gives " + counted(results_of(step), "value") +
                                   " where one is needed; name them first, as in "
                                   "q, r = divmod(7, 2)");
    }
    if (!names.empty() && names.size() != results) {
      throw Error(steps_.back().offset, "this gives " + counted(results, "value") + " for " +
                                            counted(names.size(), "name"));
    }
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

  void sum() {
    term();
    while (peek().is("+") || peek().is("-")) {
      const Token& symbol = take();
      term();
      emit_operator(symbol.text, symbol.offset);
    }
  }

  void term() {
    signed_power();
    while (peek().is("*") || peek().is("/") || peek().is("%")) {
      const Token& symbol = take();
      signed_power();
      emit_operator(symbol.text, symbol.offset);
    }
  }

  // Every cycle of the grammar passes through here.
  void signed_power() {
    const std::size_t start = peek().offset;
    if (depth_++ > max_nesting_) {
      throw Error(start, "this is nested more than " + std::to_string(max_nesting_) + " deep");
    }
    bool negative = false;
    while (peek().is("+") || peek().is("-")) negative = negative != take().is("-");
    primary();
    while (peek().is("!")) emit_operator("!", take().offset);
    if (peek().is("^")) {
      const std::size_t offset = take().offset;
      signed_power();
      emit_operator("^", offset);
    }
    if (negative) emit_operator("unary -", start);
    --depth_;
  }

  void primary() {
    const Token& token = peek();
    if (token.kind == Kind::number) return number(take());
    if (token.kind == Kind::file) return emit(File{take().text}, token.offset);
    if (token.kind == Kind::name) {
      if (peek(1).is("(")) return call(take());
      return emit(Variable{take().text}, token.offset);
    }
    if (!accept("(")) expected("a number, a name or '('");
    sum();
    close(token, "an operator or ')'");
  }

  void number(const Token& token) {
    try {
      emit(scan_numeral(token.text, base_), token.offset);
    } catch (const NumeralError& error) {
      throw Error(token.offset + error.offset(), error.what());
    }
  }

  void call(const Token& name) {
    const Function& function = function_named(name);
    const Token& bracket = take();
    std::size_t arguments = 0;
    if (!peek().is(")")) {
      do {
        sum();
        ++arguments;
      } while (accept(","));
    }
    close(bracket, "an operator, ',' or ')'");
    if (arguments < function.least_arguments || arguments > function.most_arguments) {
      throw Error(name.offset, std::string(function.name).append("(").append(function.parameters) +
                                   ") cannot take " + counted(arguments, "argument"));
    }
    emit(Call{&function, arguments}, name.offset);
  }

  void close(const Token& bracket, const char* choices) {
    if (peek().kind == Kind::end) throw Error(bracket.offset, "this bracket is never closed");
    if (!accept(")")) expected(choices);
  }

  std::vector<Token> tokens_;
  std::optional<int> base_;
  std::size_t max_nesting_;
  std::size_t next_ = 0;
  std::size_t depth_ = 0;
  std::vector<Step> steps_;  // of the current statement
};

}  // namespace

std::vector<Statement> parse(std::string_view line, std::optional<int> base,
                             std::size_t max_nesting) {
  return Parser(line, base, max_nesting).line();
}

}  // namespace bigmul::cli::calc

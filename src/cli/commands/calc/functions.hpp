// The calculator's operators and functions: the library's, each behind a check of its cost.
#pragma once

#include <bigmul/integer.hpp>

#include <cstddef>
#include <limits>
#include <optional>
#include <random>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include "cli/commands/calc/budget.hpp"
#include "cli/commands/calc/listener.hpp"

namespace bigmul::cli::calc {

using Arguments = std::span<const Integer>;
using Values = std::vector<Integer>;

struct Context {
  Budget& budget;
  std::mt19937_64& generator;
  Listener& listener;
  int base;                // of what is printed
  std::size_t offset = 0;  // of the call, in the line
};

struct Function {
  static constexpr std::size_t kAny = std::numeric_limits<std::size_t>::max();

  // Each pays for all beyond one pass over arguments and results, and refuses with a
  // std::exception.
  using Apply = Values (*)(Arguments, Context);
  using Show = std::string (*)(Arguments, Context);

  std::string_view name;
  std::string_view parameters;  // as help shows them
  std::size_t least_arguments;
  std::size_t most_arguments;
  std::size_t results;  // kAny for a list, and 0 for text that is shown
  std::variant<Apply, Show> run;
  std::string_view summary = {};

  // Whether the first argument is in quotes.
  [[nodiscard]] bool takes_text() const { return parameters.starts_with('"'); }
};

std::span<const Function> named_functions();

// Those that are there only for the sake of lines from other systems.
std::span<const Function> borrowed_functions();

// Null if there is none. The operators go by their signs, but for "unary -".
const Function* find_function(std::string_view name);

// Moves, where a braced list would copy.
template <class... Results>
Values values(Results... results) {
  Values list;
  (list.emplace_back(std::move(results)), ...);
  return list;
}

template <class Result>
Result required(std::optional<Result> result, const char* otherwise) {
  if (!result) throw std::domain_error(otherwise);
  return std::move(*result);
}

}  // namespace bigmul::cli::calc

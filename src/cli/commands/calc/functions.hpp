// The calculator's operators and functions: the library's, each behind a check of its cost.
#pragma once

#include <bigmul/integer.hpp>

#include <cstddef>
#include <limits>
#include <random>
#include <span>
#include <string_view>
#include <vector>

#include "cli/commands/calc/budget.hpp"

namespace bigmul::cli::calc {

using Arguments = std::span<const Integer>;
using Values = std::vector<Integer>;

struct Context {
  Budget& budget;
  std::mt19937_64& generator;
};

struct Function {
  static constexpr std::size_t kAny = std::numeric_limits<std::size_t>::max();

  std::string_view name;
  std::string_view parameters;  // as help shows them
  std::size_t least_arguments;
  std::size_t most_arguments;
  std::size_t results;

  // Pays for all beyond one pass over arguments and results. Refuses with a std::logic_error.
  Values (*apply)(Arguments, Context);
};

std::span<const Function> named_functions();

// Null if there is none. The binary operators go by their signs, and the others are "unary -" and
// "!".
const Function* find_function(std::string_view name);

}  // namespace bigmul::cli::calc

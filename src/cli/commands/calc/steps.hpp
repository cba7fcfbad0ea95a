// What a statement is parsed into.
#pragma once

#include <cstddef>
#include <optional>
#include <string_view>
#include <variant>
#include <vector>

#include "cli/commands/calc/functions.hpp"
#include "cli/commands/calc/guarded.hpp"
#include "cli/commands/calc/literal.hpp"

namespace bigmul::cli::calc {

struct Variable {
  std::string_view name;
};

struct File {
  std::string_view path;
};

struct Call {
  const Function* function;
  std::size_t arguments;
};

// An instruction for a stack machine. A flat list, unlike a tree, is run and destroyed without
// recursion, however long the sum.
struct Step {
  std::variant<Literal, Variable, File, Call, guarded::ModularProduct> action;
  std::size_t offset;  // in the line
};

std::size_t results_of(const Step& step);

bool calls(const Step& step, std::string_view name);

// If the last operand in `steps` is a product with a power in it, takes out the steps that
// multiply, negate and raise, which leaves their operands on the stack, and returns what was to be
// done.
std::optional<guarded::ModularProduct> open_product(std::vector<Step>& steps, bool truncates);

}  // namespace bigmul::cli::calc

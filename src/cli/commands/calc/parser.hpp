// The calculator's grammar:
//
//   line       = [statement] {";" [statement]}
//   statement  = [name {"," name} "="] comparison
//   comparison = residue [("==" | "!=" | "<" | "<=" | ">" | ">=") residue]
//   residue    = chain {"mod" chain | "(" "mod" chain ")"}
//   chain      = signed {operator signed}
//   signed     = {"+" | "-" | "~"} primary {"!" | superscript} ["^" signed]
//   primary    = number | file | name | name "(" [arguments] ")" | "(" comparison ")"
//   arguments  = (text | comparison) {"," comparison}
//
// The operators of a chain bind as in Python. Loosest first: |, xor, &, << >>, + -, * / // %.
#pragma once

#include <cstddef>
#include <optional>
#include <string_view>
#include <variant>
#include <vector>

#include "cli/commands/calc/functions.hpp"
#include "cli/commands/calc/guarded.hpp"
#include "cli/commands/calc/listener.hpp"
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

struct Statement {
  std::vector<std::string_view> targets;  // none to print
  std::vector<Step> steps;                // not empty; only the last may give other than one value
};

// Checks all that needs no values. The result refers to `line`. Throws Error.
std::vector<Statement> parse(std::string_view line, std::optional<int> base,
                             std::size_t max_nesting, Listener& listener);

}  // namespace bigmul::cli::calc

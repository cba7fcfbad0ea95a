// The calculator's grammar:
//
//   line      = [statement] {";" [statement]}
//   statement = [name {"," name} "="] sum
//   sum       = term {("+" | "-") term}
//   term      = signed {("*" | "/" | "%") signed}
//   signed    = {"+" | "-"} primary {"!"} ["^" signed]
//   primary   = number | file | name | name "(" [sum {"," sum}] ")" | "(" sum ")"
#pragma once

#include <cstddef>
#include <optional>
#include <string_view>
#include <variant>
#include <vector>

#include "cli/commands/calc/functions.hpp"
#include "cli/text/numeral.hpp"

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
  std::variant<Numeral, Variable, File, Call> action;
  std::size_t offset;  // in the line
};

struct Statement {
  std::vector<std::string_view> targets;  // one for each value that the steps leave; none to print
  std::vector<Step> steps;                // not empty
};

// Checks all that needs no values. The result refers to `line`. Throws Error.
std::vector<Statement> parse(std::string_view line, std::optional<int> base,
                             std::size_t max_nesting);

}  // namespace bigmul::cli::calc

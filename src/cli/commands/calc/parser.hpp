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
#include <vector>

#include "cli/commands/calc/listener.hpp"
#include "cli/commands/calc/steps.hpp"

namespace bigmul::cli::calc {

struct Statement {
  std::vector<std::string_view> targets;  // none to print
  std::vector<Step> steps;                // not empty; only the last may give other than one value
};

// Checks all that needs no values. The result refers to `line`. Throws Error.
std::vector<Statement> parse(std::string_view line, std::optional<int> base,
                             std::size_t max_nesting, Listener& listener);

}  // namespace bigmul::cli::calc

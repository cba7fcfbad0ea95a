// `bigmul calc`: one expression, or each line of standard input.
#pragma once

#include <optional>
#include <string>

namespace bigmul::cli {

struct CalcOptions {
  std::optional<std::string> expression;
  std::optional<int> base;
  // These three are as they were typed.
  std::optional<std::string> max_bits;
  std::optional<std::string> max_seconds;
  std::optional<std::string> seed;
  std::string output = "-";
};

void run_calc(const CalcOptions& options);

// The operators and functions, for --help.
std::string calc_reference();

}  // namespace bigmul::cli

// `bigmul explain`: a small product step by step, or the library's plan for a large one.
#pragma once

#include <bigmul/limbs.hpp>

#include <optional>
#include <string>

namespace bigmul::cli {

struct ExplainOptions {
  std::string first;
  std::string second;
  Algorithm algorithm = Algorithm::automatic;
  std::optional<int> base;
  bool steps = false;  // with neither of these, the operands' sizes decide
  bool plan = false;
  std::string output = "-";
};

void run_explain(const ExplainOptions& options);

}  // namespace bigmul::cli

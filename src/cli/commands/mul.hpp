// `bigmul mul`: one product, or one for each line of standard input.
#pragma once

#include <bigmul/limbs.hpp>

#include <optional>
#include <string>

#include "cli/commands/far/options.hpp"
#include "cli/text/operand.hpp"

namespace bigmul::cli {

struct MulOptions {
  std::optional<std::string> first;
  std::optional<std::string> second;
  Algorithm algorithm = Algorithm::automatic;
  std::optional<int> base;
  std::string output = "-";
  FarCommandOptions far_job;
};

// Whether the product goes through binary, as neither operand is in the output's base. Otherwise it
// is made in that base.
inline bool is_binary_product(const OperandPair& operands, int base) {
  return operands.first.base != base && operands.second.base != base;
}

void run_mul(const MulOptions& options);

}  // namespace bigmul::cli

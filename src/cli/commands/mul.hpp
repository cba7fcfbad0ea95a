// `bigmul mul`: one product, or one for each line of standard input.
#pragma once

#include <bigmul/limbs.hpp>

#include <optional>
#include <string>

namespace bigmul::cli {

struct MulOptions {
  std::optional<std::string> first;
  std::optional<std::string> second;
  Algorithm algorithm = Algorithm::automatic;
  std::optional<int> base;
  std::string output = "-";
};

void run_mul(const MulOptions& options);

}  // namespace bigmul::cli

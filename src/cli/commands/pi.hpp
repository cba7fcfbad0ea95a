// `bigmul pi`: digits of pi.
#pragma once

#include <string>

namespace bigmul::cli {

struct PiCommandOptions {
  std::string count;  // as it was typed
  int base = 10;
  bool verify = false;
  std::string output = "-";
};

void run_pi(const PiCommandOptions& options);

}  // namespace bigmul::cli

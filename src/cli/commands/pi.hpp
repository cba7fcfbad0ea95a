// `bigmul pi`: digits of pi.
#pragma once

#include <string>

#include "cli/commands/far/options.hpp"

namespace bigmul::cli {

struct PiCommandOptions {
  std::string count;  // as it was typed
  int base = 10;
  bool verify = false;
  std::string output = "-";
  FarCommandOptions far_job;
};

void run_pi(const PiCommandOptions& options);

}  // namespace bigmul::cli

// The command line of bigmul, and of bigmul-mpi.
#pragma once

#include <string>
#include <vector>

#include "cli/commands/far/host.hpp"

namespace bigmul::cli {

// On a cluster there are only `pi` and `mul`, and each is a far job.
void run_command_line(const std::vector<std::string>& arguments, Host* cluster = nullptr);

}  // namespace bigmul::cli

// `pi` and `mul` as far jobs.
#pragma once

#include "cli/commands/far/host.hpp"
#include "cli/commands/mul.hpp"
#include "cli/commands/pi.hpp"

namespace bigmul::cli {

void run_far_pi(const PiCommandOptions& options, Host& host);
void run_far_mul(const MulOptions& options, Host& host);

}  // namespace bigmul::cli

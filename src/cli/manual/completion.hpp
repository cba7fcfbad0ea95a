// Scripts with which a shell completes commands, options, their values, and operands such as @FILE.
#pragma once

#include <string>

#include "cli/manual/command.hpp"

namespace bigmul::cli::manual {

std::string bash_completion(const Command& program);
std::string zsh_completion(const Command& program);
std::string fish_completion(const Command& program);

}  // namespace bigmul::cli::manual

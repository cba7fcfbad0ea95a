// What the program says about its own use.
#pragma once

#include <string>

#include "cli/manual/command.hpp"

namespace bigmul::cli::manual {

// The text of --help. `parent` is the program's name, or empty if `command` is the program.
std::string help(const Command& command, const std::string& parent);

// The manual page for "man", or the completion for "bash", "zsh" or "fish". Throws a UsageError for
// any other `kind`.
std::string generate(const Command& program, const std::string& kind);

}  // namespace bigmul::cli::manual

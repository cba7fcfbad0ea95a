// The names that people try for the calculator's functions, and what help says of them.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "cli/commands/calc/functions.hpp"

namespace bigmul::cli::calc {

// By its own name, or by one that it has elsewhere. Null if there is none.
const Function* find_by_any_name(std::string_view name);

// The message for a name that is not found.
std::string no_such_function(std::string_view name);

// The functions' own names that begin so or, if there is none, the others that do.
std::vector<std::string> functions_beginning(std::string_view start);

// Such as "mod(a, m)".
std::string signature(const Function& function);

// Lines of text on one function, and on all the operators and functions.
std::string describe(const Function& function);
std::string reference();

}  // namespace bigmul::cli::calc

// The library's plan for a product of text, taken from the code that multiplies it.
#pragma once

#include <bigmul/limbs.hpp>

#include <string_view>

#include "cli/commands/explain/page.hpp"

namespace bigmul::cli::explain {

// The operands are valid digits.
void show_text_plan(Page& page, std::string_view a, std::string_view b, int base,
                    Algorithm algorithm);

}  // namespace bigmul::cli::explain

// What the library does with a product.
#pragma once

#include <bigmul/integer.hpp>

#include "cli/commands/explain/page.hpp"

namespace bigmul::cli::explain {

// Describes multiply(a, b, algorithm). A transform is really run, as its course depends on the
// operands' digits; the quadratic and Karatsuba methods are not.
void show_plan(Page& page, const Integer& a, const Integer& b, Algorithm algorithm);

}  // namespace bigmul::cli::explain

// Products of integers that are written as text.
#pragma once

#include <bigmul/api.h>

#include <bigmul/limbs.hpp>
#include <string>
#include <string_view>

namespace bigmul {

// a * b, as Integer::to_string(base) would write it. Each operand is an optional sign and at least
// one digit, of either case, in a base from 2 to 36. Nothing is converted to binary, which makes
// this many times as fast as parsing, multiplying and printing. Uses the threads that set_threads
// allows.
//
// Throws std::invalid_argument, naming the operand and the offset, for any other text or base.
[[nodiscard]] BIGMUL_API std::string multiply_text(std::string_view a, std::string_view b,
                                                   int base = 10,
                                                   Algorithm algorithm = Algorithm::automatic);

}  // namespace bigmul

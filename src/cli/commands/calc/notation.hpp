// The functions that write a number in another way: in a base, as bytes, as text, or as a continued
// fraction. A parameter that is text arrives as the number that from_text makes of it.
#pragma once

#include <string>

#include "cli/commands/calc/functions.hpp"

namespace bigmul::cli::calc {

// The digits, with any prefix after the sign.
std::string paid_digits(const Integer& a, int base, Budget& budget, const char* prefix = "");

std::string show_in_base(Arguments x, Context context);
Values call_from_base(Arguments x, Context context);

// Only what a terminal would print as it is, and escapes for the rest.
std::string show_text(Arguments x, Context context);

Values call_to_bytes(Arguments x, Context context);
Values call_from_bytes(Arguments x, Context context);

Values call_continued_fraction(Arguments x, Context context);
std::string show_convergents(Arguments x, Context context);
Values call_last_convergent(Arguments x, Context context);

}  // namespace bigmul::cli::calc

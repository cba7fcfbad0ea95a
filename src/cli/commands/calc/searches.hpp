// The functions whose time cannot be told beforehand. Each may use what is left of its line's time,
// as an effort that is the same on every machine, and can be interrupted.
#pragma once

#include "cli/commands/calc/functions.hpp"

namespace bigmul::cli::calc {

// The primes with their repeats, after -1 for a negative number. A search that stops early fails,
// and says what it had found.
Values call_factor(Arguments x, Context context);

Values call_euler_phi(Arguments x, Context context);
Values call_multiplicative_order(Arguments x, Context context);
Values call_is_primitive_root(Arguments x, Context context);
Values call_primitive_root(Arguments x, Context context);
Values call_discrete_log(Arguments x, Context context);
Values call_discrete_log_below(Arguments x, Context context);

}  // namespace bigmul::cli::calc

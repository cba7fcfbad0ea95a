// The library's functions whose results or running times can explode, for any Integer arguments.
// Each asks the budget first.
#pragma once

#include <bigmul/integer.hpp>

#include <cstdint>
#include <span>
#include <string_view>

#include "cli/commands/calc/budget.hpp"

namespace bigmul::cli::calc::guarded {

inline double bits(const Integer& a) { return static_cast<double>(a.bit_length()); }

// A count as the library takes it. One beyond 64 bits becomes the greatest of the same parity,
// which no number in memory can tell from it. Throws std::domain_error, naming `what`, if negative.
std::uint64_t count(const Integer& n, std::string_view what);

Integer multiply(const Integer& a, const Integer& b, Budget& budget);
Integer product(std::span<const Integer> factors, Budget& budget);
Integer pow(const Integer& base, const Integer& exponent, Budget& budget);
Integer factorial(const Integer& n, Budget& budget);
Integer binomial(const Integer& n, const Integer& k, Budget& budget);
Integer fibonacci(const Integer& n, Budget& budget);

// Pi times 10^decimals, rounded down.
Integer pi_digits(const Integer& decimals, Budget& budget);

}  // namespace bigmul::cli::calc::guarded

// Logarithms in about the square root of the number of candidates. In both methods the value and
// the base are residues, and the base is a unit.
#pragma once

#include <optional>

#include "number_theory/search.hpp"

namespace bigmul::detail {

// The least x below a positive bound with base^x = value modulo m, by Shanks's baby steps and giant
// steps (1971).
std::optional<Integer> log_by_steps(const Integer& value, const Integer& base, const Integer& m,
                                    const Integer& bound, Search& search);

// About how many products that takes to find nothing, or the most that can be counted.
std::uint64_t effort_of_steps(const Integer& bound, const Search& search);

// The x below q with base^x = value modulo m, where the base has the prime order q and the value is
// one of its powers.
Integer log_in_prime_order(const Integer& value, const Integer& base, const Integer& m,
                           const Integer& q, Search& search);

}  // namespace bigmul::detail

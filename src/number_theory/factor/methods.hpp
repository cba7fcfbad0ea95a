// The ways of splitting a number. Each takes an odd composite n with no small prime factor, spends
// a bounded effort on it, and returns a proper divisor or nothing.
#pragma once

#include <cstdint>
#include <optional>

#include "number_theory/search.hpp"

namespace bigmul::detail {

using Divisor = std::optional<Integer>;

// Finds two factors that differ by little more than the fourth root of n, which is no square.
Divisor split_by_fermat(const Integer& n, Search& search);

// Finds a prime of up to about 24 bits.
Divisor split_by_rho(const Integer& n, Search& search);

// Finds a prime p where p - 1 is made of prime powers up to `bound`, and of one prime up to 16
// times as large.
Divisor split_by_p_minus_1(const Integer& n, std::uint64_t bound, Search& search);

// Finds a prime modulo which the order of one of `count` curves is made of prime powers up to
// `bound`, and of one prime up to kCurveSecondStage times as large. The curves are numbered from
// `first`. The bound is at least 30, and the count a multiple of kCurveCountStep.
inline constexpr std::uint64_t kCurveSecondStage = 128;
inline constexpr std::uint64_t kCurveCountStep = 32;
Divisor split_by_curves(const Integer& n, std::uint64_t bound, std::uint64_t first,
                        std::uint64_t count, Search& search);

}  // namespace bigmul::detail

// The job of computing pi beyond memory, as digits.hpp does it within.
#pragma once

#include <bigmul/pi.hpp>

#include "far/job.hpp"
#include "far/text/writer.hpp"
#include "pi/chudnovsky.hpp"

namespace bigmul::detail {

inline constexpr std::uint64_t kMostFarDigits = 12'000'000'000'000;

// `error` is what the value is taken to be within. Tests overstate it.
FarReport write_far_pi(std::uint64_t count, const PiOptions& options, const Site& site,
                       TextTarget& target, Limb error = kPiError);

// What that would cost, by a rehearsal.
FarCost far_pi_cost(std::uint64_t count, const PiOptions& options, const Site& site);

}  // namespace bigmul::detail

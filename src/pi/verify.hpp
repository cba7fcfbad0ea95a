// Checks on a computation of pi that share no formula with it.
#pragma once

#include <string_view>

#include "pi/progress.hpp"
#include "runtime/types.hpp"

namespace bigmul::detail {

// Whether `value` could be within `error` of pi B^n, where n = value.size() - 1 >= 1. It compares
// the last limb, and a checksum of all the others, with Bellard's formula of the BBP type. Starts
// the verification phase. Uses threads.
bool agrees_with_bbp(ConstLimbs value, Limb error, Progress& progress);

// The checksum that the first `count` digits of fraction / B^fraction.size() must have, found by
// one exact product. The base is 10 or 16, and the fraction has at least the limbs that the digits
// fill.
Limb expected_checksum(ConstLimbs fraction, std::size_t count, unsigned base);

// The digits' value modulo a prime of 64 bits.
Limb checksum(std::string_view digits, unsigned base);

}  // namespace bigmul::detail

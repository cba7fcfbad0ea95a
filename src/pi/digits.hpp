// From an approximation of pi to digits that are certain.
#pragma once

#include <bigmul/pi.hpp>

#include <functional>
#include <string>
#include <string_view>

#include "pi/progress.hpp"
#include "runtime/buffer.hpp"

namespace bigmul::detail {

// A way to compute pi: `approximate` keeps the contract of approximate_pi, but within `error`,
// which is below B / 4.
struct PiSource {
  std::function<Buffer<Limb>(std::size_t n, Progress&)> approximate;
  Limb error;
};

inline constexpr std::string_view kWholePart = "3.";

// Throws for a base other than 10 or 16, and for too many digits.
void check_request(std::uint64_t count, int base, std::uint64_t most_digits);

// Whether moving `tail`, the 64 bits after the guard digits, by `margin` could carry past them.
bool is_near_boundary(std::string_view guard, Limb tail, Limb margin, unsigned base);

// For the next attempt, if so. Pi is irrational, so every run of zeros or nines ends.
constexpr std::size_t more_guard_digits(std::size_t count) { return 2 * count + 4; }

// pi_digits, from any source.
std::string certain_digits(std::size_t count, const PiOptions& options, const PiSource& source);

}  // namespace bigmul::detail

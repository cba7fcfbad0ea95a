// From an approximation of pi to digits that are certain.
#pragma once

#include <bigmul/pi.hpp>

#include <functional>
#include <string>

#include "pi/progress.hpp"
#include "runtime/buffer.hpp"

namespace bigmul::detail {

// A way to compute pi: `approximate` keeps the contract of approximate_pi, but within `error`,
// which is below B / 4.
struct PiSource {
  std::function<Buffer<Limb>(std::size_t n, Progress&)> approximate;
  Limb error;
};

// pi_digits, from any source.
std::string certain_digits(std::size_t count, const PiOptions& options, const PiSource& source);

}  // namespace bigmul::detail

// Digits of pi.
#pragma once

#include <bigmul/api.h>
#include <bigmul/far.hpp>

#include <cstddef>
#include <cstdint>
#include <functional>
#include <stdexcept>
#include <string>

namespace bigmul {

// In the order in which they run.
enum class PiPhase { series, square_root, division, verification, conversion };

struct PiProgress {
  PiPhase phase;
  double fraction;  // of this phase: 0 as it starts, 1 as it ends, and never falling in between
};

struct PiOptions {
  int base = 10;  // or 16, in lower case

  // Checks the binary value against an unrelated formula, and the digits against the binary value.
  bool verify = false;

  // Called only on the thread that called pi_digits. Return false to cancel. An exception from it
  // also ends the computation, and reaches the caller. The phases start over in the very rare case
  // that the last digit needs more precision.
  std::function<bool(const PiProgress&)> progress = nullptr;
};

// The progress callback returned false.
class BIGMUL_API PiCancelled : public std::runtime_error {
 public:
  using runtime_error::runtime_error;
};

// A check asked for by PiOptions::verify failed: the machine or the library is at fault.
class BIGMUL_API PiVerificationError : public std::runtime_error {
 public:
  using runtime_error::runtime_error;
};

// "3." and the first `decimals` digits after the point, truncated; "3" for none. Uses the threads
// that set_threads allows. Throws std::length_error for more than 200,000,000,000 digits.
[[nodiscard]] BIGMUL_API std::string pi_digits(std::size_t decimals);

// The same, with options. Throws std::invalid_argument for a base other than 10 or 16.
[[nodiscard]] BIGMUL_API std::string pi_digits(std::size_t digits, const PiOptions& options);

// A slightly generous estimate of the most bytes that pi_digits holds at once, its result included,
// on the threads now allowed. Refuses the same arguments.
[[nodiscard]] BIGMUL_API std::uint64_t pi_memory_estimate(std::size_t digits,
                                                          const PiOptions& options = {});

// The same text, handed to a sink, by a job that works in a folder and resumes from it (far.hpp).
// Its limit is 12,000,000,000,000 digits. Phases that an earlier run finished are not reported.
BIGMUL_API FarReport pi_digits(std::uint64_t digits, const PiOptions& options,
                               const FarOptions& far_options, const DigitSink& sink);

// What that job would cost with this much memory, as in FarOptions, on the threads now allowed.
[[nodiscard]] BIGMUL_API FarCost pi_far_estimate(std::uint64_t digits, const PiOptions& options,
                                                 std::uint64_t memory);

}  // namespace bigmul

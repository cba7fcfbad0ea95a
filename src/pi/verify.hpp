// Checks on a computation of pi that share no formula with it.
#pragma once

#include <string_view>

#include "pi/progress.hpp"
#include "runtime/types.hpp"

namespace bigmul::detail {

// Compares the last limb of a value near pi B^n, and a checksum of all the others, with Bellard's
// formula of the BBP type.
class Extraction {
 public:
  explicit Extraction(std::size_t n);

  [[nodiscard]] std::uint64_t count() const { return count_; }  // of the formula's indices
  [[nodiscard]] Limb divisor() const { return divisor_; }

  // The share of a range of indices, each of which is a unit of progress. Uses threads.
  [[nodiscard]] DoubleLimb sum(std::uint64_t begin, std::uint64_t end, Progress& progress) const;

  // Takes the sum of all the shares, and the value without its last limb modulo the divisor. Throws
  // PiVerificationError unless the value could be within `error` of pi B^n.
  void check(DoubleLimb sum, Limb upper_remainder, Limb last_limb, Limb error) const;

 private:
  std::uint64_t position_;  // of the last limb, in bits after the point
  std::uint64_t count_;
  Limb divisor_;
};

// All of that for a value of n + 1 limbs in memory. Starts the verification phase.
void check_against_bbp(ConstLimbs value, Limb error, Progress& progress);

// The checksum that the first `count` digits of fraction / B^fraction.size() must have, found by
// one exact product. The base is 10 or 16, and the fraction has at least the limbs that the digits
// fill.
Limb expected_checksum(ConstLimbs fraction, std::size_t count, unsigned base);

// The digits' value modulo a prime of 64 bits.
Limb checksum(std::string_view digits, unsigned base);

// Throws PiVerificationError, for digits whose checksum is not the expected one.
[[noreturn]] void reject_digits_of_pi();

}  // namespace bigmul::detail

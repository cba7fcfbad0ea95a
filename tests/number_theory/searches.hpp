// What the tests of factoring, orders and logarithms share.
#pragma once

#include <gtest/gtest.h>

#include <bigmul/factor.hpp>
#include <bigmul/random.hpp>
#include <bigmul/runtime.hpp>
#include <ostream>
#include <vector>

#include "support/integers.hpp"

namespace bigmul {

inline std::ostream& operator<<(std::ostream& out, const IntegerPower& power) {
  return out << power.base << '^' << power.exponent;
}

namespace test {

using Powers = std::vector<IntegerPower>;

class Searches : public testing::Test {
 protected:
  void TearDown() override { set_threads(1); }

  Integer prime(std::uint64_t bits) { return random_prime(random, bits); }

  // A prime p for which p - 1 is `part` times 2 and distinct primes of `each` bits, which add at
  // least `bits` bits.
  Integer smooth_prime(std::uint64_t bits, std::uint64_t each, const Integer& part = 1) {
    for (;;) {
      Integer smooth = 2;
      while (smooth.bit_length() < bits) smooth = lcm(smooth, prime(each));
      if (is_probable_prime(smooth * part + 1)) return smooth * part + 1;
    }
  }

  Random random{1};
};

// 2 q + 1 for a prime q, so that no logarithm modulo it is within reach.
inline Integer safe_prime() { return (Integer(1) << 511) + 1299; }

// No method here can split it.
inline Integer hard_composite() { return safe_prime() * ((Integer(1) << 255) - 19); }

inline bool cancel_at_once(const SearchProgress& /*now*/) { return false; }

}  // namespace test
}  // namespace bigmul

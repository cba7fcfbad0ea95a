// What the tests of the runtime share.
#pragma once

#include <bigmul/fourier.hpp>
#include <bigmul/integer.hpp>
#include <bigmul/pi.hpp>
#include <bigmul/runtime.hpp>

#include <cmath>

#include "support/products.hpp"

namespace bigmul::test {

constexpr std::array kTransforms = {Algorithm::fft, Algorithm::ntt};

class Runtime : public testing::Test {
 protected:
  // A death test then starts a new process, in which the library is yet to be used.
  void SetUp() override { GTEST_FLAG_SET(death_test_style, "threadsafe"); }
  void TearDown() override { set_threads(1); }

  Random random{1};
};

// Whether work that uses each kind of cache, and forks in most ways, comes out right.
inline bool computes(Limb seed) {
  Random random(seed);
  bool right = true;
  for (std::size_t size = 200; size < 9000; size *= 3) {
    right =
        right && multiplies(random_limbs(random, size), random_limbs(random, size), kTransforms);
  }
  const Integer a = Integer::from_limbs(random_limbs(random, 1600));
  std::vector<std::complex<double>> ones(300 + seed % 2, 1.0);
  fourier::fft(ones);
  return right && Integer::parse(a.to_string()) == a && (a * a + 1) / a == a &&
         pi_digits(16'000).substr(9992, 10) == "5256375678" &&
         std::lround(ones[0].real()) == std::ssize(ones);
}

}  // namespace bigmul::test

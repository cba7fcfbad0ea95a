// Lists the Mersenne primes 2^p - 1 for odd p below 1300 by the Lucas-Lehmer test, which is a
// proof, and compares each verdict with the Baillie-PSW test's.
#include <bigmul/bigmul.hpp>
#include <cstdint>
#include <iostream>

using bigmul::Integer;

// For an odd prime p, 2^p - 1 is prime exactly when it divides term p - 2 of s = 4, s^2 - 2, ...
bool is_mersenne_prime(std::uint64_t p) {
  const Integer mersenne = (Integer(1) << p) - 1;
  Integer s = 4;
  for (std::uint64_t i = 0; i < p - 2; ++i) {
    s = s * s - 2;
    // As 2^p = 1, the high bits can be added to the low ones in place of a division.
    s = (s & mersenne) + (s >> p);
    if (s >= mersenne) s -= mersenne;
  }
  return s == 0;
}

int main() {
  for (Integer p = 3; p < 1300; p = bigmul::next_prime(p)) {
    const bool prime = is_mersenne_prime(p.to<std::uint64_t>());
    if (prime) std::cout << "2^" << p << " - 1 is prime\n";
    if (prime != bigmul::is_probable_prime((Integer(1) << p) - 1)) return 1;
  }
}

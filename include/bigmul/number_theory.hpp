// Greatest common divisors, continued fractions, modular arithmetic, primes and perfect powers.
//
// NOTHING HERE IS CONSTANT-TIME. Running time and memory accesses depend on every operand, and
// memory is not wiped. It is for study, not for guarding secrets.
//
// The sign of a modulus m is ignored, residues are in [0, |m|), and a modulus of zero throws
// std::domain_error.
#pragma once

#include <bigmul/api.h>

#include <bigmul/integer.hpp>
#include <bigmul/random.hpp>
#include <cstdint>
#include <initializer_list>
#include <memory>
#include <optional>
#include <random>
#include <span>
#include <stdexcept>
#include <vector>

namespace bigmul {

// Neither is ever negative. gcd(0, 0) and lcm(a, 0) are 0.
[[nodiscard]] BIGMUL_API Integer gcd(const Integer& a, const Integer& b);
[[nodiscard]] BIGMUL_API Integer lcm(const Integer& a, const Integer& b);

struct ExtendedGcd {
  Integer gcd;
  Integer x;
  Integer y;

  friend bool operator==(const ExtendedGcd&, const ExtendedGcd&) = default;
};

// gcd = a x + b y, with x as small in size as it can be, and then y.
[[nodiscard]] BIGMUL_API ExtendedGcd extended_gcd(const Integer& a, const Integer& b);

// The Jacobi symbol (a / n): -1, 0 or 1. Throws std::domain_error unless n is odd and positive.
[[nodiscard]] BIGMUL_API int jacobi(const Integer& a, const Integer& n);

// The terms of numerator / denominator = t0 + 1 / (t1 + 1 / (t2 + ...)). The first is the floor,
// the others are positive, and the last of those is above 1. This and `convergents` throw
// std::domain_error if the denominator is zero.
[[nodiscard]] BIGMUL_API std::vector<Integer> continued_fraction(const Integer& numerator,
                                                                 const Integer& denominator);

// In lowest terms, with a positive denominator.
struct Convergent {
  Integer numerator;
  Integer denominator;

  friend bool operator==(const Convergent&, const Convergent&) = default;
};

// The values of the first term, of the first two, and so on up to the fraction itself. For operands
// of n bits they take about n^2 / 14 bytes.
[[nodiscard]] BIGMUL_API std::vector<Convergent> convergents(const Integer& numerator,
                                                             const Integer& denominator);

[[nodiscard]] BIGMUL_API Integer mod(const Integer& a, const Integer& m);

// The x with a x = 1 modulo m, or nothing if gcd(a, m) is not 1.
[[nodiscard]] BIGMUL_API std::optional<Integer> invert_mod(const Integer& a, const Integer& m);

// base^exponent modulo m, where 0^0 is 1. A negative exponent raises the inverse of the base, and
// throws std::domain_error if there is none.
[[nodiscard]] BIGMUL_API Integer pow_mod(const Integer& base, const Integer& exponent,
                                         const Integer& m);

// The smaller square root of a modulo a prime, or nothing if there is no root. With a modulus that
// is not prime it either gives a true answer (any root, or nothing if there is none) or throws
// std::invalid_argument.
[[nodiscard]] BIGMUL_API std::optional<Integer> sqrt_mod(const Integer& a, const Integer& prime);

// A modulus prepared for many operations. Operands may have any size and sign. Copies share the
// prepared state, and threads may share a modulus.
class BIGMUL_API Modulus {
 public:
  explicit Modulus(const Integer& m);

  // There are no move operations, so that no modulus is ever left empty.
  Modulus(const Modulus&) = default;
  Modulus& operator=(const Modulus&) = default;
  ~Modulus() = default;

  // |m|.
  [[nodiscard]] const Integer& value() const noexcept;

  [[nodiscard]] Integer reduce(const Integer& a) const;
  [[nodiscard]] Integer add(const Integer& a, const Integer& b) const;
  [[nodiscard]] Integer subtract(const Integer& a, const Integer& b) const;
  [[nodiscard]] Integer multiply(const Integer& a, const Integer& b) const;

  // As pow_mod and invert_mod.
  [[nodiscard]] Integer pow(const Integer& base, const Integer& exponent) const;
  [[nodiscard]] std::optional<Integer> invert(const Integer& a) const;

 private:
  struct State;
  std::shared_ptr<const State> state_;
};

// The integers that equal `residue` modulo `modulus`.
struct Congruence {
  Integer residue;
  Integer modulus;

  friend bool operator==(const Congruence&, const Congruence&) = default;
};

// The integers that satisfy every congruence, modulo the lcm of the moduli, or nothing if the
// congruences contradict each other. The moduli need not be coprime.
[[nodiscard]] BIGMUL_API std::optional<Congruence> chinese_remainder(
    std::span<const Congruence> congruences);

[[nodiscard]] inline std::optional<Congruence> chinese_remainder(
    std::initializer_list<Congruence> congruences) {
  return chinese_remainder(std::span<const Congruence>(congruences));
}

// The Baillie-PSW test. Every prime passes, and nothing below 2. No composite below 2^64 passes,
// and no larger one is known to.
[[nodiscard]] BIGMUL_API bool is_probable_prime(const Integer& n);

// One round of the Miller-Rabin test: false proves that n is not prime. An odd composite passes for
// at most a quarter of the bases in [1, n), and for multiples of n, which say nothing.
[[nodiscard]] BIGMUL_API bool miller_rabin(const Integer& n, const Integer& base);

// The least probable prime above n.
[[nodiscard]] BIGMUL_API Integer next_prime(const Integer& n);

// A probable prime of exactly `bits` bits, each as likely as any other. It is as predictable as the
// generator is. Throws std::invalid_argument if bits < 2.
template <std::uniform_random_bit_generator Generator>
[[nodiscard]] Integer random_prime(Generator& generator, std::uint64_t bits) {
  if (bits < 2) throw std::invalid_argument("a prime has at least 2 bits");
  for (;;) {
    Integer candidate = random_bits(generator, bits);
    candidate.set_bit(bits - 1);
    if (bits > 2) candidate.set_bit(0);
    if (is_probable_prime(candidate)) return candidate;
  }
}

// The same from the operating system's entropy. Throws std::system_error if that cannot be read.
[[nodiscard]] BIGMUL_API Integer random_prime(std::uint64_t bits);

// base^exponent.
struct IntegerPower {
  Integer base;
  std::uint64_t exponent = 1;

  friend bool operator==(const IntegerPower&, const IntegerPower&) = default;
};

// n as a power with the greatest exponent, which is 1 if n is no perfect power. The base has the
// sign of n. For 0, 1 and -1, which have no greatest exponent, it is also 1.
[[nodiscard]] BIGMUL_API IntegerPower perfect_power(const Integer& n);

}  // namespace bigmul

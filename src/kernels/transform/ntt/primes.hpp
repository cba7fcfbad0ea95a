// The NTT's primes, and the constants derived from them. There are no tables of roots to build:
// these few kilobytes are enough to step from each root to the next.
#pragma once

#include <array>
#include <cstddef>

#include "kernels/transform/table.hpp"

namespace bigmul::detail {

// The largest primes below 2^48 that are 1 modulo 2^36. Sixteen times one fits the 52 bits of a
// multiplier, so most sums need no reduction.
inline constexpr unsigned kPrimeBits = 48;
inline constexpr unsigned kPrimeTwos = 36;
inline constexpr std::array<Limb, 4> kPrimes = {0xfee0'0000'0001, 0xfe80'0000'0001,
                                                0xfc40'0000'0001, 0xf930'0000'0001};

// A residue w in [0, p), with floor(w 2^52 / p) for Shoup's multiplication.
struct Multiplicand {
  Limb value;
  Limb quotient;
};

// In the tree below x^N - 1, node k of any depth splits x^2n - root(k)^2 into x^n - root(k) and
// x^n + root(k). root(k) is the product of a generator g(i), of order 2^(i+2), for each bit i of k.
struct RootConstants {
  static constexpr std::size_t kGenerators = kPrimeTwos - 1;

  std::array<Multiplicand, kGenerators> generators;
  // root(2k + 2) / root(2k), by the number of trailing ones in k.
  std::array<Multiplicand, kGenerators - 1> steps;
  std::array<Multiplicand, 4> first_roots;
  // root(lane << depth): the first node at each depth of each lane's subtree.
  std::array<std::array<Limb, 8>, TransformShape::kMaxLevels> lane_roots;
};

struct PrimeConstants {
  Limb prime;
  double reciprocal;   // of the prime, rounded to nearest
  Multiplicand radix;  // 2^52
  std::array<Multiplicand, kPrimeBits> powers_of_two;
  // For each e: 2^-e, and 2^(52-e).
  std::array<std::array<Multiplicand, kPrimeTwos + 1>, 2> scales;
  std::array<Multiplicand, kPrimes.size() - 1> earlier_inverses;  // of the primes before this
  // Putting t y for y turns the modulus y^lanes + 1 into 1 - y^lanes, if t has the order 2 lanes.
  // These are the powers of the t for 8 lanes, and those of the inverse t for 1, 2, 4 and 8.
  std::array<Multiplicand, 8> twists;
  std::array<std::array<Limb, 8>, 4> untwists;
  std::array<RootConstants, 2> roots;  // and their inverses
  // The product of the primes before this, in limbs, with one to spare.
  std::array<Limb, kPrimes.size()> earlier_product;
  std::array<Limb, kPrimes.size()> product;  // the same times this prime
};

extern const std::array<PrimeConstants, kPrimes.size()> kPrimeConstants;

}  // namespace bigmul::detail

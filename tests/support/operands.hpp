// Seeded operands for property tests, and GMP's product of them.
#pragma once

#include <bigmul/limbs.hpp>

#include <random>
#include <span>
#include <vector>

namespace bigmul::test {

using LimbVector = std::vector<Limb>;
using Random = std::mt19937_64;

LimbVector random_limbs(Random& random, std::size_t size);

// Long runs of ones and zeros, which send carries and borrows far.
LimbVector runs_of_bits(Random& random, std::size_t size);

LimbVector all_ones(std::size_t size);

// One of the three kinds above.
LimbVector any_operand(Random& random, std::size_t size);

LimbVector gmp_product(std::span<const Limb> a, std::span<const Limb> b);

}  // namespace bigmul::test

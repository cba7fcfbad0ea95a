// Factoring on behalf of a larger search.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "number_theory/search.hpp"

namespace bigmul::detail {

// Divides a positive n by the highest power of a divisor above 1 that it can. Returns the exponent.
std::uint64_t remove_powers(Integer& n, const Integer& divisor);

// As is_probable_prime, but a long test is charged to the search.
bool is_prime(const Integer& n, Search& search);

// Says whether the primes of a composite part are wanted. The part is coprime to the rest.
using PartFilter = std::function<bool(const IntegerPower&)>;

// The prime factors of a positive n in rising order, less those of any parts that a filter refuses.
std::vector<IntegerPower> prime_factors(const Integer& n, Search& search,
                                        const PartFilter& wanted = nullptr);

}  // namespace bigmul::detail

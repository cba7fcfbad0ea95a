// Long products, and the counting functions built on them.
#pragma once

#include <bigmul/api.h>

#include <bigmul/integer.hpp>
#include <concepts>
#include <cstdint>
#include <initializer_list>
#include <iterator>
#include <span>
#include <utility>
#include <vector>

namespace bigmul {

// The product of all the factors, taken as a tree balanced by size; 1 if there are none.
[[nodiscard]] BIGMUL_API Integer product(std::span<const Integer> factors);

[[nodiscard]] inline Integer product(std::initializer_list<Integer> factors) {
  return product(std::span<const Integer>(factors));
}

// The same for any other range of Integers or built-in integers.
template <class Range>
requires(!std::convertible_to<Range, std::span<const Integer>> &&
         std::convertible_to<std::ranges::range_reference_t<Range>, Integer>) [[nodiscard]] Integer
    product(Range&& factors) {
  std::vector<Integer> copies;
  for (auto&& factor : factors) copies.push_back(std::forward<decltype(factor)>(factor));
  return product(std::span<const Integer>(copies));
}

[[nodiscard]] BIGMUL_API Integer factorial(std::uint64_t n);

// n (n - 1) ... (n - k + 1) / k!, for n of either sign. It is 0 for 0 <= n < k.
[[nodiscard]] BIGMUL_API Integer binomial(const Integer& n, std::uint64_t k);

// fibonacci(0) is 0 and fibonacci(1) is 1.
[[nodiscard]] BIGMUL_API Integer fibonacci(std::uint64_t n);

}  // namespace bigmul

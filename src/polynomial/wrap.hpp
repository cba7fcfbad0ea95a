// Reduction modulo x^n - 1 and x^n + 1, written once over a kind of coefficient.
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <stdexcept>
#include <vector>

namespace bigmul::detail {

enum class Wrap { cyclic, negacyclic };

inline void check_wrap_size(std::size_t n) {
  if (n == 0) throw std::invalid_argument("a cyclic or negacyclic product needs n of at least 1");
}

// The size of a whole product.
constexpr std::size_t product_size(std::size_t a_size, std::size_t b_size) {
  return a_size == 0 || b_size == 0 ? 0 : a_size + b_size - 1;
}

// Leaves n coefficients. accumulate(sum, term, negate) adds a term to a sum, or subtracts it.
template <class T, class Accumulate>
void wrap_around(std::vector<T>& a, std::size_t n, Wrap wrap, const Accumulate& accumulate) {
  bool negate = false;
  for (std::size_t first = n; first < a.size(); first += n) {
    negate = wrap == Wrap::negacyclic && !negate;
    const std::size_t count = std::min(n, a.size() - first);
    for (std::size_t i = 0; i < count; ++i) accumulate(a[i], a[first + i], negate);
  }
  a.resize(n);
}

}  // namespace bigmul::detail

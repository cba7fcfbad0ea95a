// The product of two ropes, by whichever method is counted cheapest. Every one is checked.
#pragma once

#include "far/numeration.hpp"
#include "far/runner.hpp"

namespace bigmul::detail {

// The limbs [skip, skip + size) of a * b.
struct ProductWindow {
  Rope a;  // no shorter than b, once it reaches a method
  Rope b;
  std::size_t skip;
  std::size_t size;
  Numeration numeration = {};
  bool may_wrap = false;  // for the matrix alone: whatever wraps around may be added to the window

  [[nodiscard]] std::size_t end() const { return skip + size; }
};

// Exact if nothing is skipped, and otherwise off by at most one, modulo the window's size.
Rope product_window(Runner& runner, ProductWindow window);

// minuend - a * b in two's complement, as subtract_product in multiply/wrapped.hpp.
Rope minus_product(Runner& runner, const Rope& minuend, const Rope& a, const Rope& b,
                   std::size_t size);

inline Rope whole_product(Runner& runner, const Rope& a, const Rope& b,
                          const Numeration& numeration = {}) {
  return product_window(runner, {a, b, 0, a.size() + b.size(), numeration});
}

}  // namespace bigmul::detail

// The convention of this folder. A product function takes (product, a, b), where `a` is no shorter
// than `b`, `b` is not empty, and the product has the sum of their sizes and overlaps neither. The
// same span twice is a square.
#pragma once

#include <utility>

#include "runtime/types.hpp"

namespace bigmul::detail {

inline bool is_square(ConstLimbs a, ConstLimbs b) {
  return a.data() == b.data() && a.size() == b.size();
}

inline bool is_ordered_product(ConstLimbs product, ConstLimbs a, ConstLimbs b) {
  return a.size() >= b.size() && !b.empty() && product.size() == a.size() + b.size();
}

inline void put_longer_first(ConstLimbs& a, ConstLimbs& b) {
  if (a.size() < b.size()) std::swap(a, b);
}

}  // namespace bigmul::detail

// The contract of bigmul::multiply, cheap enough to check on a product of two limbs.
#pragma once

#include "runtime/types.hpp"

namespace bigmul::detail {

[[noreturn, gnu::cold]] void reject_overlap();
[[noreturn, gnu::cold]] void reject_size(std::size_t product_size, std::size_t needed_size);

// Throws std::invalid_argument unless the product has the operands' sizes and overlaps neither.
[[gnu::always_inline]] inline void check_product(Limbs product, ConstLimbs a, ConstLimbs b) {
  if (product.size() != a.size() + b.size()) reject_size(product.size(), a.size() + b.size());
  if (!a.empty() && overlap(product, a)) reject_overlap();
  if (!b.empty() && overlap(product, b)) reject_overlap();
}

}  // namespace bigmul::detail

// A far product by the schoolbook method, on pieces whose products fit memory. It moves the least
// if one operand is short, or if neither is more than a few times too long.
#pragma once

#include "far/product/product.hpp"

namespace bigmul::detail {

struct PiecePlan {
  Cut a;
  Cut b;
  Limb time;  // as work, with all the ranks at it
};

PiecePlan plan_pieces(const Budget& budget, const ProductWindow& window);

// The plan that an earlier run began, if it fits this one's budget.
std::optional<PiecePlan> begun_pieces(const Runner& runner, const ProductWindow& window);

Rope multiply_in_pieces(Runner& runner, const PiecePlan& plan, const ProductWindow& window);

}  // namespace bigmul::detail

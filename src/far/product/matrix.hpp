// A far product by one NTT, seen as a matrix of rows and tiles.
#pragma once

#include <optional>

#include "far/product/product.hpp"
#include "kernels/transform/table.hpp"

namespace bigmul::detail {

struct MatrixPlan {
  TransformShape shape;
  unsigned depth;     // there are 2^depth rows
  std::size_t width;  // of each tile but the last, in columns
  std::size_t band;   // rows in a task
  Limb time;          // as work, with all the ranks at it
};

// Nothing if the product is beyond the transform, or its rows or tiles beyond the budget.
std::optional<MatrixPlan> plan_matrix(const Budget& budget, const ProductWindow& window);

// The plan that an earlier run began, if it suits these kernels and fits this budget.
std::optional<MatrixPlan> begun_matrix(const Runner& runner, const ProductWindow& window);

// The K of a binary product, which is cyclic modulo B^K - 1.
std::size_t wrap_size_of(const MatrixPlan& plan);

Rope multiply_as_matrix(Runner& runner, const MatrixPlan& plan, const ProductWindow& window);

}  // namespace bigmul::detail

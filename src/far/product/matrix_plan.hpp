// Cutting a far product's transform into rows and tiles that fit a budget. matrix.cpp runs the
// plan.
#pragma once

#include <optional>
#include <string>

#include "far/product/product.hpp"
#include "kernels/radix/table.hpp"
#include "kernels/transform/table.hpp"

namespace bigmul::detail {

inline constexpr auto kGroupFieldBytes = static_cast<std::size_t>(Fields::halves);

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

// What a checkpoint knows the plan by.
std::string name_of(const MatrixPlan& plan);

// The limbs of a number that go with so many columns of one stripe.
std::size_t limbs_in(std::size_t columns, const TransformShape& shape, const Numeration& digits);

}  // namespace bigmul::detail

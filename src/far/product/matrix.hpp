// A far product by one NTT, seen as a matrix of rows and tiles.
#pragma once

#include "far/product/matrix_plan.hpp"

namespace bigmul::detail {

Rope multiply_as_matrix(Runner& runner, const MatrixPlan& plan, const ProductWindow& window);

}  // namespace bigmul::detail

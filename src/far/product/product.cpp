#include "far/product/product.hpp"

#include <array>

#include "far/linear.hpp"
#include "far/product/matrix.hpp"
#include "far/product/pieces.hpp"

namespace bigmul::detail {
namespace {

// For a product beyond the longest transform, or beyond what three passes reach.
Rope by_halves(Runner& runner, const ProductWindow& window) {
  const Rope& a = window.a;
  const std::size_t half = a.size() / 2;
  const auto times_b = [&](const char* name, const Rope& part) {
    const auto multiply = [&] {
      return std::vector{whole_product(runner, part, window.b, window.numeration)};
    };
    return runner.part(name, 1, multiply)[0];
  };
  const auto add_up = [&] {
    const std::array<Term, 2> terms = {Term{times_b("low", a.first(half)), 0},
                                       Term{times_b("high", a.from(half)), half}};
    return sum_of(runner, terms, window.end(), window.numeration);
  };
  return runner.plan("halves", add_up).from(window.skip);
}

// Pieces would give each rank a copy of the shorter operand, or of much of it. That is allowed only
// if it is small, by itself or beside a rank's part of the longer.
bool must_be_spread(const Budget& budget, const ProductWindow& window) {
  const std::size_t copied = window.b.size();
  return budget.ranks > 1 && copied > 16 * budget.least_share &&
         copied > window.a.size() / budget.ranks / 8;
}

}  // namespace

Rope product_window(Runner& runner, ProductWindow window) {
  for (Rope* const operand : {&window.a, &window.b}) {
    if (operand->is_plainly_zero() || window.size == 0) return Rope::filled(window.size);
    if (operand->size() > window.end()) *operand = operand->first(window.end());
  }
  if (window.a.size() < window.b.size()) std::swap(window.a, window.b);

  const Budget& budget = runner.budget();
  // An earlier run may have had another budget. What it did is of use only under its own plan.
  if (const auto begun = begun_matrix(runner, window))
    return multiply_as_matrix(runner, *begun, window);
  if (const auto begun = begun_pieces(runner, window))
    return multiply_in_pieces(runner, *begun, window);

  const PiecePlan pieces = plan_pieces(budget, window);
  if (const std::optional<MatrixPlan> matrix = plan_matrix(budget, window)) {
    const bool suits = matrix->time < pieces.time || must_be_spread(budget, window);
    if (budget.method ? budget.method == FarMethod::matrix : suits) {
      return multiply_as_matrix(runner, *matrix, window);
    }
  } else if (constexpr std::size_t kFewPieces = 4;
             pieces.b.count > kFewPieces && budget.method != FarMethod::pieces) {
    return by_halves(runner, window);
  }
  return multiply_in_pieces(runner, pieces, window);
}

}  // namespace bigmul::detail

#include "far/product/product.hpp"

#include <array>

#include "far/linear.hpp"
#include "far/product/matrix.hpp"
#include "far/product/pieces.hpp"
#include "natural/word.hpp"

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

bool suits(const Budget& budget, const ProductWindow& window, const MatrixPlan& matrix,
           const PiecePlan& pieces) {
  if (budget.method) return budget.method == FarMethod::matrix;
  return matrix.time < pieces.time || must_be_spread(budget, window);
}

DoubleLimb low_pair(Runner& runner, const Rope& a) {
  const std::vector<Limb> limbs = runner.read(a.first(2));
  return join_limbs(limbs[1], limbs[0]);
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
    if (suits(budget, window, *matrix, pieces)) return multiply_as_matrix(runner, *matrix, window);
  } else if (constexpr std::size_t kFewPieces = 4;
             pieces.b.count > kFewPieces && budget.method != FarMethod::pieces) {
    return by_halves(runner, window);
  }
  return multiply_in_pieces(runner, pieces, window);
}

// With a * b = L + H B^K, a cyclic product is L + H, less a carry below 2^120. The difference is
// below B^K in size, so the minuend's limbs from K up are H, give or take one. What is left of
// those two is then small, and the two lowest limbs of each number reveal it.
Rope minus_product(Runner& runner, const Rope& minuend, const Rope& a, const Rope& b,
                   std::size_t size) {
  const bool in_order = a.size() >= b.size();
  const ProductWindow window{in_order ? a : b, in_order ? b : a, 0, size, {}, true};
  const Budget& budget = runner.budget();
  const auto matrix = size > 2 && window.b.size() != 0 ? plan_matrix(budget, window) : std::nullopt;
  if (!matrix || !suits(budget, window, *matrix, plan_pieces(budget, window))) {
    return minus(runner, minuend.first(size), product_window(runner, {a, b, 0, size}));
  }
  const Rope folded = plus(runner, minuend.first(size), minuend.slice(wrap_size_of(*matrix), size));
  Rope difference = minus(runner, folded, multiply_as_matrix(runner, *matrix, window));
  const DoubleLimb lowest = low_pair(runner, minuend) - low_pair(runner, a) * low_pair(runner, b);
  add_amount(runner, difference,
             static_cast<SignedDoubleLimb>(lowest - low_pair(runner, difference)));
  return difference;
}

}  // namespace bigmul::detail

#include "far/product/matrix_plan.hpp"

#include <algorithm>
#include <bit>
#include <vector>

#include "multiply/ntt/plan.hpp"
#include "text/plan.hpp"

namespace bigmul::detail {
namespace {

// Digits have an even width, so this many columns are whole limbs.
constexpr std::size_t kWidthStep = 32;
// So many levels below the rows make them a multiple of that.
constexpr unsigned kLeastRowLevels = 6;
constexpr unsigned kLeastDepth = 2;

std::optional<TransformShape> shape_on(unsigned primes, const ProductWindow& window) {
  const TransformKernels& table = kernels().ntt;
  const std::size_t whole = window.a.size() + window.b.size();
  const std::size_t wrap = window.may_wrap
                               ? std::max(window.end() + 1, window.a.size())
                               : std::max(window.end(), whole - std::min(whole, window.skip));
  // Neither kind of digit has more than 96 bits.
  const std::size_t least =
      table.stripes() * (TransformShape::kMinLeaf << (kLeastDepth + kLeastRowLevels)) * 3 / 2;
  const auto& grouping = window.numeration.grouping();
  if (!grouping) {
    const PlanRequest request{Transform::ntt, Digits::extreme, window.a.size(), window.b.size()};
    const auto plan = plan_ntt(request, primes, std::max(wrap, least), Rounding::up);
    return plan ? std::optional(plan->shape) : std::nullopt;
  }
  if (!primes_suffice(primes, grouping->radix, divide_up(window.b.size(), 2))) return std::nullopt;
  const std::size_t packed = divide_up(wrap * kGroupFieldBytes, sizeof(Limb));
  const TransformShape shape =
      shape_near(table, std::max(packed, least), 16 * kGroupFieldBytes, primes, Rounding::up);
  return shape.levels <= TransformShape::kMaxLevels ? std::optional(shape) : std::nullopt;
}

// The second trip has rows of two operands.
std::size_t most_rows(const TransformShape& shape, unsigned depth, const Budget& budget) {
  return budget.stream_limbs() / (2 * kernels().ntt.stripes() * (shape.length() >> depth));
}

// The third has every channel, and up to two limbs of the product, for each point.
std::size_t most_width(const TransformShape& shape, unsigned depth, const Budget& budget) {
  return budget.stream_limbs() / ((kernels().ntt.stripes() * (shape.channels + 2) << depth) + 1);
}

// The fewest rows make the longest transfers.
std::optional<MatrixPlan> lay_out(const TransformShape& shape, const Budget& budget,
                                  const ProductWindow& window) {
  const std::size_t lanes = kernels().ntt.stripes();
  const std::size_t wanted_band = std::bit_ceil(divide_up(budget.threads, budget.overlap));
  const std::size_t wanted_rows =
      std::max(budget.least_rows, budget.spread() * budget.overlap * wanted_band);
  unsigned depth = kLeastDepth + shape.levels % 2;
  const auto rows = [&] { return std::size_t{1} << depth; };
  const auto rows_that_fit = [&] { return most_rows(shape, depth, budget); };
  while ((rows_that_fit() < wanted_band || rows() < wanted_rows) &&
         depth + 2 + kLeastRowLevels <= shape.levels) {
    depth += 2;
  }
  const std::size_t widest = most_width(shape, depth, budget) / kWidthStep;
  if (depth + kLeastRowLevels > shape.levels || rows_that_fit() == 0 || widest == 0) {
    return std::nullopt;
  }
  const std::size_t steps = (shape.length() >> depth) / kWidthStep;
  constexpr std::size_t kLongTransferLimbs = std::size_t{1} << 14;
  const std::size_t wanted_tiles =
      std::min(budget.wanted_tiles, steps * kWidthStep * lanes / kLongTransferLimbs);
  const std::size_t tiles =
      round_up(std::max(wanted_tiles, divide_up(steps, widest)), budget.stream_width());

  const std::size_t transforms = window.a == window.b ? 2 : 3;
  const std::size_t points = shape.channels * shape.length() * lanes;
  const std::size_t wrap = limbs_in(shape.length() * lanes, shape, window.numeration);
  const std::size_t gatherings = divide_up(shape.channels, budget.primes_at_once);
  const std::size_t moves =
      2 * transforms * points + 3 * wrap + gatherings * (window.a.size() + window.b.size());
  constexpr Limb kWaitingWork = 1'000'000;  // for the ranks to meet, in all the passes
  const Limb work = points * log_of(points) * transforms / 4 + budget.move_work * moves;
  return MatrixPlan{shape, depth, divide_up(steps, tiles) * kWidthStep,
                    std::min({wanted_band, rows(), std::bit_floor(rows_that_fit())}),
                    work / budget.ranks + kWaitingWork};
}

}  // namespace

std::size_t limbs_in(std::size_t columns, const TransformShape& shape, const Numeration& digits) {
  return digits.grouping() ? 2 * columns : columns * shape.digit_bits / kLimbBits;
}

// Residues lie in a column as the kernel set has them, so its name is a part of the plan's.
std::string name_of(const MatrixPlan& plan) {
  return step_name(std::string("matrix-").append(kernels().name).c_str(),
                   {plan.shape.channels, plan.depth, plan.width, plan.band, plan.shape.digit_bits,
                    plan.shape.leaf, plan.shape.levels});
}

std::optional<MatrixPlan> plan_matrix(const Budget& budget, const ProductWindow& window) {
  std::optional<MatrixPlan> best;
  for (const unsigned primes : {3U, 4U}) {
    const std::optional<TransformShape> shape = shape_on(primes, window);
    const std::optional<MatrixPlan> plan = shape ? lay_out(*shape, budget, window) : std::nullopt;
    if (plan && (!best || plan->time < best->time)) best = plan;
  }
  return best;
}

std::optional<MatrixPlan> begun_matrix(const Runner& runner, const ProductWindow& window) {
  const std::vector<std::uint64_t> n = runner.begun_plan("matrix");
  if (n.size() != 7 || (n[0] != 3 && n[0] != 4)) return std::nullopt;
  const std::optional<TransformShape> shape = shape_on(static_cast<unsigned>(n[0]), window);
  if (!shape || n[1] < kLeastDepth || n[1] > shape->levels - kLeastRowLevels) return std::nullopt;
  const MatrixPlan plan{*shape, static_cast<unsigned>(n[1]), n[2], n[3], 0};
  const bool fits = plan.width - 1 < most_width(*shape, plan.depth, runner.budget()) &&
                    plan.band - 1 < most_rows(*shape, plan.depth, runner.budget());
  return fits && runner.has_begun(name_of(plan)) ? std::optional(plan) : std::nullopt;
}

std::size_t wrap_size_of(const MatrixPlan& plan) {
  return limbs_in(plan.shape.length() * kernels().ntt.stripes(), plan.shape, {});
}

}  // namespace bigmul::detail

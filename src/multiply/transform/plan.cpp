#include "multiply/transform/plan.hpp"

#include <algorithm>

#include "multiply/fft/plan.hpp"
#include "multiply/ntt/plan.hpp"
#include "multiply/thresholds.hpp"

namespace bigmul::detail {
namespace {

void keep_cheaper(std::optional<Plan>& best, const std::optional<Plan>& other) {
  if (other && (!best || other->cost < best->cost)) best = other;
}

// Offers each kind of plan near `size` to `consider`.
template <class Consider>
void for_each_plan(const PlanRequest& request, std::size_t size, Rounding rounding,
                   Consider consider) {
  if (request.transform == Transform::fft) return consider(plan_fft(request, size, rounding));
  consider(plan_ntt(request, 3, size, rounding));
  consider(plan_ntt(request, 4, size, rounding));
}

// What it costs to make up the limbs by which a plan falls short, as a share of that plan. The low
// product is quadratic while it is small, and then a transform with an overhead of its own.
std::size_t shortfall_cost(const Plan& plan, std::size_t shortfall) {
  constexpr std::size_t kFixedLimbs = 40;
  const std::size_t crossover = tuning().product.fft;
  const std::size_t limbs =
      shortfall < crossover ? 3 * shortfall * shortfall / crossover : 2 * shortfall + crossover;
  return (limbs + kFixedLimbs) * (16 * plan.cost / plan.wrap_size) / 16;
}

// Tries chunks of up to `longest` limbs against `best`, a plan for the whole if there is one.
std::optional<ChunkPlan> cheapest_chunks(const PlanRequest& request, std::size_t longest,
                                         std::optional<ChunkPlan> best) {
  std::size_t best_cost = best ? 3 * best->plan.cost : 0;
  for (std::size_t chunk = longest; 2 * chunk >= 3 * request.b_size && chunk >= longest / 8;
       chunk /= 2) {
    if (chunk >= request.a_size) continue;
    const std::size_t even_chunk = divide_up(request.a_size, divide_up(request.a_size, chunk));
    const std::optional<Plan> plan = plan_wrapped(request, even_chunk + request.b_size + 1);
    if (!plan) continue;
    // Of a product's three transforms, each chunk needs two.
    const std::size_t chunk_size = plan->wrap_size - request.b_size - 1;
    const std::size_t cost = plan->cost * (2 * divide_up(request.a_size, chunk_size) + 1);
    if (!best || cost < best_cost) {
      best = {*plan, chunk_size};
      best_cost = cost;
    }
  }
  return best;
}

}  // namespace

std::optional<Plan> plan_wrapped(const PlanRequest& request, std::size_t least_size) {
  std::optional<Plan> best;
  for_each_plan(request, least_size, Rounding::up,
                [&](const std::optional<Plan>& plan) { keep_cheaper(best, plan); });
  return best;
}

std::optional<Plan> plan_negacyclic(Transform transform, std::size_t least_size) {
  // The next length is under a quarter longer, unless it is the shortest of all.
  const std::size_t most_size = least_size + least_size / 4 + 256;
  if (transform == Transform::fft) {
    return plan_wrapped({transform, Digits::typical, least_size, most_size}, least_size);
  }
  // Coefficients of either sign take four primes, and the room of operands twice as long.
  std::optional<Plan> plan = plan_ntt({transform, Digits::extreme, 2 * most_size, 2 * most_size}, 4,
                                      least_size, Rounding::up);
  if (!plan || plan->shape.levels == TransformShape::kMaxLevels ||
      !holds_signed_coefficients(plan->shape, plan->wrap_size)) {
    return std::nullopt;
  }
  plan->shape.negacyclic = true;
  return plan;
}

std::optional<Plan> plan_whole(const PlanRequest& request) {
  const std::size_t size = request.a_size + request.b_size;
  std::optional<Plan> best = plan_wrapped(request, size + 1);
  for_each_plan(request, size, Rounding::down, [&](std::optional<Plan> plan) {
    // The low product has up to three limbs more than the shortfall, taken from both operands.
    if (!plan || plan->wrap_size > size ||
        plan->wrap_size < std::max(request.a_size, request.b_size) + 3) {
      return;
    }
    plan->cost += shortfall_cost(*plan, size - plan->wrap_size);
    if (plan->wrap_size >= kHalvingSize) plan->cost += plan->cost / 12;  // to fold the operands
    keep_cheaper(best, plan);
  });
  return best;
}

std::optional<ChunkPlan> plan_chunks(const PlanRequest& request) {
  // A longer transform gains nothing more from sharing `b`, and leaves the cache sooner.
  const std::size_t longest = std::max<std::size_t>(12 * request.b_size, 2048);
  if (request.a_size > longest) return cheapest_chunks(request, longest, std::nullopt);
  const std::optional<Plan> whole = plan_whole(request);
  if (!whole) return std::nullopt;
  // No chunk is shorter than this, and the shortest products feel the search.
  if (request.a_size <= request.b_size + request.b_size / 2)
    return ChunkPlan{*whole, request.a_size};
  return cheapest_chunks(request, longest, ChunkPlan{*whole, request.a_size});
}

}  // namespace bigmul::detail

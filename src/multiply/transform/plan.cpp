#include "multiply/transform/plan.hpp"

#include <algorithm>
#include <array>
#include <bit>

#include "kernels/transform/ntt/primes.hpp"
#include "multiply/fft/bound.hpp"
#include "multiply/thresholds.hpp"

namespace bigmul::detail {
namespace {

enum class Rounding { up, down };

// The nearest length, in the given direction, of the form leaf * 2^levels. At least three levels
// make stripes whole bytes, and at least 32 points make the wrap size whole limbs.
TransformShape shape_near(const TransformKernels& table, std::size_t limbs, unsigned digit_bits,
                          unsigned channels, Rounding rounding) {
  const std::size_t column_bits = table.stripes() * digit_bits;
  const std::size_t length = rounding == Rounding::up ? divide_up(limbs * kLimbBits, column_bits)
                                                      : limbs * kLimbBits / column_bits;
  const unsigned least_levels = table.lanes >= 4 ? 3 : 5;
  auto levels = std::max(least_levels, static_cast<unsigned>(std::bit_width(length >> 3)));
  std::size_t leaf = length >> levels;
  if (rounding == Rounding::up && leaf << levels != length) ++leaf;
  if (leaf > TransformShape::kMaxLeaf) {
    leaf /= 2;
    ++levels;
  }
  return {.leaf = std::max(static_cast<unsigned>(leaf), TransformShape::kMinLeaf),
          .levels = levels,
          .digit_bits = digit_bits,
          .channels = channels,
          .roots = nullptr};
}

// Time for each column and channel, in tenths of a level. The leaf products cost in proportion to
// the leaf, and the rest is loading and storing.
std::size_t cost_of(Transform transform, const TransformShape& shape) {
  const unsigned rest = transform == Transform::fft ? 6 * shape.leaf + 150 : 3 * shape.leaf + 150;
  return shape.length() * shape.channels * (10 * shape.levels + rest);
}

Plan plan_of(Transform transform, const TransformKernels& table, const TransformShape& shape) {
  return {transform, shape, shape.length() * table.stripes() * shape.digit_bits / kLimbBits,
          cost_of(transform, shape)};
}

// Extreme digits are all 2^(w-1) in size. Uniform ones have a third of that mean square, to which
// 1/16 and a few digits' worth are added for chance.
std::optional<Limb> expected_squared_norm(std::size_t limbs, unsigned bits, Digits digits) {
  const std::size_t count = limbs * kLimbBits / bits + 1;
  const std::size_t extremes = count + count / 1024 + 1;  // covers the rounding of a measured norm
  if (std::bit_width(extremes) + 2 * (bits - 1) > 62) return std::nullopt;
  return (digits == Digits::extreme ? extremes : count * 17 / 48 + 4) << 2 * (bits - 1);
}

std::optional<Plan> plan_fft(const PlanRequest& request, std::size_t size, Rounding rounding) {
  constexpr unsigned kLeastBits = 8;
  const TransformKernels& table = kernels().fft;
  // No width above this passes the bound: each factor of four in the sizes costs one bit.
  const auto size_bits = static_cast<unsigned>(std::bit_width(std::min(request.a_size, size)) +
                                               std::bit_width(request.b_size));
  for (unsigned bits = (98 - std::min(size_bits, 98U)) / 4; bits >= kLeastBits; --bits) {
    const Plan plan = plan_of(Transform::fft, table, shape_near(table, size, bits, 1, rounding));
    const auto a_norm =
        expected_squared_norm(std::min(request.a_size, plan.wrap_size), bits, request.digits);
    const auto b_norm = expected_squared_norm(request.b_size, bits, request.digits);
    if (a_norm && b_norm && plan.shape.levels <= TransformShape::kMaxLevels &&
        fft_rounds_exactly(fft_error_growth(table, plan.shape), *a_norm, *b_norm)) {
      return plan;
    }
  }
  return std::nullopt;
}

// A coefficient is a sum of at most one product for each digit of the shorter operand, and must
// stay below the primes' product. This is the most limbs that operand may have for a given digit
// width.
constexpr std::size_t most_limbs(unsigned primes, unsigned digit_bits) {
  // Rounding each prime down to its top twelve bits keeps this a lower bound.
  Limb top_bits = 1;
  for (unsigned i = 0; i < primes; ++i) top_bits *= kPrimes[i] >> kPrimeTwos;
  const std::size_t terms = top_bits >> (2 * digit_bits - primes * kPrimeTwos);
  return terms * digit_bits / kLimbBits;
}

template <unsigned Primes>
std::optional<Plan> plan_ntt(const PlanRequest& request, std::size_t size, Rounding rounding) {
  // Storing cuts the product of all primes but the last into Primes half digits, and needs what
  // spills from a stripe to fit 127 bits.
  constexpr unsigned kLeastHalf = Primes == 3 ? 32 : 37;
  constexpr unsigned kMostHalf = kPrimeBits * Primes / 4 - 1;
  static constexpr auto kMostLimbs = [] {
    std::array<std::size_t, kMostHalf + 1> limbs{};
    for (unsigned half = kLeastHalf; half <= kMostHalf; ++half) {
      limbs[half] = most_limbs(Primes, 2 * half);
    }
    return limbs;
  }();
  const TransformKernels& table = kernels().ntt;
  for (unsigned half = kMostHalf; half >= kLeastHalf; --half) {
    if (std::min(request.a_size, request.b_size) > kMostLimbs[half]) continue;
    const TransformShape shape = shape_near(table, size, 2 * half, Primes, rounding);
    if (shape.levels > TransformShape::kMaxLevels) break;
    return plan_of(Transform::ntt, table, shape);
  }
  return std::nullopt;
}

void keep_cheaper(std::optional<Plan>& best, const std::optional<Plan>& other) {
  if (other && (!best || other->cost < best->cost)) best = other;
}

// Offers each kind of plan near `size` to `consider`.
template <class Consider>
void for_each_plan(const PlanRequest& request, std::size_t size, Rounding rounding,
                   Consider consider) {
  if (request.transform == Transform::fft) return consider(plan_fft(request, size, rounding));
  consider(plan_ntt<3>(request, size, rounding));
  consider(plan_ntt<4>(request, size, rounding));
}

// What it costs to make up the limbs by which a plan falls short, as a share of that plan. The low
// product is quadratic while it is small, and then a transform with an overhead of its own.
std::size_t shortfall_cost(const Plan& plan, std::size_t shortfall) {
  constexpr std::size_t kFixedLimbs = 20;
  const std::size_t crossover = tuning().product.fft;
  const std::size_t limbs =
      shortfall < crossover ? 3 * shortfall * shortfall / crossover : 2 * shortfall + crossover;
  return (limbs + kFixedLimbs) * (16 * plan.cost / plan.wrap_size) / 16;
}

}  // namespace

std::optional<Plan> plan_wrapped(const PlanRequest& request, std::size_t least_size) {
  std::optional<Plan> best;
  for_each_plan(request, least_size, Rounding::up,
                [&](const std::optional<Plan>& plan) { keep_cheaper(best, plan); });
  return best;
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
    keep_cheaper(best, plan);
  });
  return best;
}

std::optional<ChunkPlan> plan_chunks(const PlanRequest& request) {
  std::optional<ChunkPlan> best;
  std::size_t best_cost = 0;
  // A longer transform gains nothing more from sharing `b`, and leaves the cache sooner.
  const std::size_t longest = std::max<std::size_t>(12 * request.b_size, 2048);
  if (request.a_size <= longest) {
    const std::optional<Plan> whole = plan_whole(request);
    if (!whole) return std::nullopt;
    best = {*whole, request.a_size};
    best_cost = 3 * whole->cost;
  }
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

}  // namespace bigmul::detail

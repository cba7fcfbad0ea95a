#include "multiply/ntt/plan.hpp"

#include <array>
#include <cassert>

#include "kernels/transform/ntt/primes.hpp"

namespace bigmul::detail {
namespace {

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
std::optional<Plan> plan_on(const PlanRequest& request, std::size_t size, Rounding rounding) {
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
  const std::size_t shorter = std::min(request.a_size, request.b_size);
  for (unsigned half = kMostHalf; half >= kLeastHalf; --half) {
    if (shorter > kMostLimbs[half]) continue;
    const TransformShape shape = shape_near(table, size, 2 * half, Primes, rounding);
    if (shape.levels > TransformShape::kMaxLevels) break;
    const Plan plan = plan_of(Transform::ntt, table, shape);
    if (plan.wrap_size < kHalvingSize || 2 * shorter <= kMostLimbs[half]) return plan;
  }
  return std::nullopt;
}

}  // namespace

// Storing cuts the primes' product into one half digit more than there are primes.
bool holds_signed_coefficients(const TransformShape& shape, std::size_t shorter_size) {
  return shape.digit_bits / 2 * (shape.channels + 1) >= kPrimeBits * shape.channels &&
         2 * shorter_size <= most_limbs(shape.channels, shape.digit_bits);
}

std::optional<Plan> plan_ntt(const PlanRequest& request, unsigned primes, std::size_t size,
                             Rounding rounding) {
  assert(primes == 3 || primes == 4);
  return primes == 3 ? plan_on<3>(request, size, rounding) : plan_on<4>(request, size, rounding);
}

}  // namespace bigmul::detail

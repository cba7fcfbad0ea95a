#include "multiply/fft/plan.hpp"

#include "multiply/fft/bound.hpp"

namespace bigmul::detail {
namespace {

// Extreme digits are all 2^(w-1) in size. Uniform ones have a third of that mean square, to which
// 1/16 and a few digits' worth are added for chance.
std::optional<Limb> expected_squared_norm(std::size_t limbs, unsigned bits, Digits digits) {
  const std::size_t count = limbs * kLimbBits / bits + 1;
  const std::size_t extremes = count + count / 1024 + 1;  // covers the rounding of a measured norm
  if (std::bit_width(extremes) + 2 * (bits - 1) > 62) return std::nullopt;
  return (digits == Digits::extreme ? extremes : count * 17 / 48 + 4) << 2 * (bits - 1);
}

}  // namespace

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

}  // namespace bigmul::detail

#include "multiply/fft/plan.hpp"

#include "multiply/fft/bound.hpp"

namespace bigmul::detail {

std::optional<Plan> plan_fft(const PlanRequest& request, std::size_t size, Rounding rounding) {
  constexpr unsigned kLeastBits = 8;
  const TransformKernels& table = kernels().fft;
  const Verdict enough =
      request.digits == Digits::typical ? Verdict::exact_if_near : Verdict::exact;
  // No width above this passes the bound: each factor of four in the sizes costs one bit.
  const auto size_bits = static_cast<unsigned>(std::bit_width(std::min(request.a_size, size)) +
                                               std::bit_width(request.b_size));
  for (unsigned bits = (100 - std::min(size_bits, 100U)) / 4; bits >= kLeastBits; --bits) {
    const Plan plan = plan_of(Transform::fft, table, shape_near(table, size, bits, 1, rounding));
    const auto norm_of = [&](std::size_t limbs) {
      return expected_squared_norm(limbs * kLimbBits / bits + 1, Limb{1} << (bits - 1),
                                   request.digits);
    };
    const auto a_norm = norm_of(std::min(request.a_size, plan.wrap_size));
    const auto b_norm = norm_of(request.b_size);
    if (a_norm && b_norm && plan.shape.levels <= TransformShape::kMaxLevels &&
        fft_verdict(fft_error_growth(table, plan.shape), *a_norm, *b_norm) <= enough) {
      return plan;
    }
  }
  return std::nullopt;
}

}  // namespace bigmul::detail

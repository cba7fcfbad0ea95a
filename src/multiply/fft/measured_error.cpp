#include "multiply/fft/measured_error.hpp"

#include <cmath>
#include <stdexcept>

#include "multiply/transform/convolution.hpp"

namespace bigmul::detail {

std::optional<FftError> measure_fft_error(const Plan& plan, ConstLimbs a, ConstLimbs b) {
  const std::optional<Unrounded> product = convolve_unrounded(plan, a, b);
  if (!product) return std::nullopt;
  const double norms = std::sqrt(static_cast<double>(product->a_squared_norm) *
                                 static_cast<double>(product->b_squared_norm));
  return FftError{.points = plan.table().lanes * plan.shape.length(),
                  .digit_bits = plan.shape.digit_bits,
                  .observed = product->greatest_error,
                  .bound = norms * fft_error_growth(plan.table(), plan.shape) * 0x1p-55,
                  .verdict = product->verdict};
}

FftError measure_fft_error(ConstLimbs a, ConstLimbs b) {
  for (const Digits digits : {Digits::typical, Digits::extreme}) {
    const std::optional<Plan> plan = plan_whole({Transform::fft, digits, a.size(), b.size()});
    if (!plan) break;
    const std::optional<FftError> error = measure_fft_error(*plan, a, b);
    if (error && error->rounds_exactly()) return *error;
  }
  throw std::length_error("the operands are too long for a double-precision FFT");
}

}  // namespace bigmul::detail

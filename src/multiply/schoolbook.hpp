// Every limb times every limb.
#pragma once

#include "multiply/operands.hpp"
#include "multiply/thresholds.hpp"
#include "runtime/types.hpp"

namespace bigmul::detail {

// A product function; see operands.hpp.
void multiply_schoolbook(Limbs product, ConstLimbs a, ConstLimbs b);

// The same without converting to digits.
void multiply_on_limbs(Limbs product, ConstLimbs a, ConstLimbs b);

// The same for up to SchoolbookKernels::kMaxFixedSize limbs, in one call.
inline void multiply_fixed(Limbs product, ConstLimbs a, ConstLimbs b,
                           const KernelSet& set = kernels()) {
  const SchoolbookKernels& kernel = *set.schoolbook;
  if (is_square(a, b)) return kernel.fixed_squares[a.size() - 1](product.data(), a.data());
  kernel.fixed_products[a.size() - 1][b.size() - 1](product.data(), a.data(), b.data());
}

// The same in one call of the digit kernels, within the sizes that they take with `levels`.
inline void call_digit_kernel(Limbs product, ConstLimbs a, ConstLimbs b, unsigned levels,
                              const KernelSet& set = kernels()) {
  const DigitKernels& digits = *set.digits;
  const DigitKernels::Product kernel = is_square(a, b) ? digits.square : digits.multiply;
  kernel(product.data(), a.data(), a.size(), b.data(), b.size(), levels);
}

// Whether multiply_schoolbook works on digits rather than limbs, for a_size >= b_size.
// The shorter operand must repay the conversion of the longer, and the product a fixed cost.
inline bool schoolbook_uses_digits(std::size_t a_size, std::size_t b_size, bool square) {
  const Tuning& from = tuning();
  const std::size_t equal = square ? from.square.digits : from.product.digits;
  return b_size >= from.lopsided.digits && a_size * b_size >= equal * equal;
}

}  // namespace bigmul::detail

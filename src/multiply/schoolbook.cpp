#include "multiply/schoolbook.hpp"

#include <array>
#include <cassert>

#include "multiply/lopsided.hpp"
#include "multiply/operands.hpp"

namespace bigmul::detail {
namespace {

// Keeps the long operand of the limb kernel, and its part of the product, in the first-level cache.
constexpr std::size_t kLimbChunk = 1024;

[[gnu::noinline]] void multiply_long(Limbs product, ConstLimbs a, ConstLimbs b,
                                     std::size_t chunk_size) {
  multiply_in_chunks(product, a, chunk_size, [b](Limbs part, ConstLimbs chunk) {
    ConstLimbs other = b;
    put_longer_first(chunk, other);
    multiply_schoolbook(part, chunk, other);
  });
}

// (low + high X)^2 = low^2 + 2 low high X + high^2 X^2, from the fixed-size kernels.
[[gnu::noinline]] void square_by_halves(Limbs product, ConstLimbs a) {
  const SchoolbookKernels& kernel = *kernels().schoolbook;
  const std::size_t low = a.size() / 2;
  const std::size_t high = a.size() - low;
  std::array<Limb, 2 * SchoolbookKernels::kMaxFixedSize> cross;
  kernel.fixed_products[high - 1][low - 1](cross.data(), &a[low], a.data());
  kernel.fixed_squares[low - 1](product.data(), a.data());
  kernel.fixed_squares[high - 1](&product[2 * low], &a[low]);
  const Limb carry =
      add_multiple(product.subspan(low, a.size()), std::span(cross).first(a.size()), 2);
  increment(product.subspan(low + a.size()), carry);
}

void multiply_on_digits(Limbs product, ConstLimbs a, ConstLimbs b) {
  const DigitKernels& digits = *kernels().digits;
  if (b.size() > digits.max_short_size) return multiply_long(product, a, b, digits.max_short_size);
  if (a.size() > digits.max_long_size) return multiply_long(product, a, b, digits.max_long_size);
  call_digit_kernel(product, a, b, 0);
}

}  // namespace

void multiply_on_limbs(Limbs product, ConstLimbs a, ConstLimbs b) {
  if (a.size() <= SchoolbookKernels::kMaxFixedSize) return multiply_fixed(product, a, b);
  if (a.size() > kLimbChunk) return multiply_long(product, a, b, kLimbChunk);
  if (is_square(a, b) && a.size() <= 2 * SchoolbookKernels::kMaxFixedSize) {
    return square_by_halves(product, a);
  }
  kernels().schoolbook->multiply(product.data(), a.data(), a.size(), b.data(), b.size());
}

void multiply_schoolbook(Limbs product, ConstLimbs a, ConstLimbs b) {
  assert(is_ordered_product(product, a, b));
  if (schoolbook_uses_digits(a.size(), b.size(), is_square(a, b))) {
    return multiply_on_digits(product, a, b);
  }
  multiply_on_limbs(product, a, b);
}

}  // namespace bigmul::detail

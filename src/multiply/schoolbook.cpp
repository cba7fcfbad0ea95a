#include "multiply/schoolbook.hpp"

#include <array>
#include <cassert>

#include "multiply/chunks.hpp"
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

}  // namespace

void multiply_schoolbook(Limbs product, ConstLimbs a, ConstLimbs b) {
  assert(is_ordered_product(product, a, b));
  const KernelSet& set = kernels();
  const bool square = is_square(a, b);

  if (schoolbook_uses_digits(a.size(), b.size(), square)) {
    const DigitKernels& digits = *set.digits;
    if (b.size() > digits.max_short_size) {
      multiply_long(product, a, b, digits.max_short_size);
    } else if (a.size() > digits.max_long_size) {
      multiply_long(product, a, b, digits.max_long_size);
    } else {
      const DigitKernels::Product kernel = square ? digits.square : digits.multiply;
      kernel(product.data(), a.data(), a.size(), b.data(), b.size(), 0);
    }
  } else if (a.size() > kLimbChunk) {
    multiply_long(product, a, b, kLimbChunk);
  } else if (a.size() <= SchoolbookKernels::kMaxFixedSize) {
    multiply_fixed(product, a, b);
  } else if (square && a.size() <= 2 * SchoolbookKernels::kMaxFixedSize) {
    square_by_halves(product, a);
  } else {
    set.schoolbook->multiply(product.data(), a.data(), a.size(), b.data(), b.size());
  }
}

}  // namespace bigmul::detail

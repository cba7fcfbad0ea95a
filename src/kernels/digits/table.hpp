// Products on digits narrower than a limb, which is what vector units multiply.
#pragma once

#include <cstddef>

#include "runtime/types.hpp"

namespace bigmul::detail {

// Each product converts its operands, takes up to `levels` of Karatsuba above the schoolbook, and
// converts back. Operands are not empty, and `a` is the longer.
struct DigitKernels {
  unsigned digit_bits;
  unsigned max_levels;

  // The most limbs in `a` and in `b` with no levels, and in `a` with any.
  std::size_t max_long_size;
  std::size_t max_short_size;
  std::size_t max_karatsuba_size;

  using Product = void (*)(Limb* product, const Limb* a, std::size_t a_size, const Limb* b,
                           std::size_t b_size, unsigned levels);
  Product multiply;
  Product square;  // for the same operand twice
};

}  // namespace bigmul::detail

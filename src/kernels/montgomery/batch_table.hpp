// What the kernels export for batches: many residues modulo one odd m, with one in each lane.
//
// A residue is `digits` digits, which span R >= 16 m, and stands for its value / R. One below 2 m
// is *tight*, and one below 4 m is *loose*. Loose operands have a product below 16 m^2 / R + m,
// which is tight. Tight ones have a loose sum and difference. So nothing is ever compared.
#pragma once

#include <cstddef>
#include <span>

#include "runtime/types.hpp"

namespace bigmul::detail {

inline constexpr std::size_t kBatchLanes = 16;
inline constexpr std::size_t kBatchHeadroomBits = 4;

struct BatchModulus {
  std::size_t digits;
  const Limb* m;
  const Limb* offset;  // 2 m + R, as the digits of 2 m + 1, each plus the largest digit
  Limb minus_inverse;  // -1 / m, as one digit
};

// A batch is kBatchLanes / width groups, and a group is one vector for each digit, lowest first. It
// is best aligned to a cache line. A result may be an operand.
struct BatchKernels {
  using Operation = void (*)(Limb* result, const Limb* a, const Limb* b, const BatchModulus&);
  struct Operations {
    Operation multiply;
    Operation square;  // `b` is `a`
    Operation add;
    Operation subtract;
  };

  std::size_t width;
  unsigned digit_bits;
  std::size_t max_digits;

  // The first serves any size. Each other is unrolled for as many digits as its index.
  std::span<const Operations> by_size;
};

}  // namespace bigmul::detail

// The choice of algorithm.
#pragma once

#include <optional>

#include "multiply/operands.hpp"
#include "multiply/schoolbook.hpp"
#include "multiply/transform/plan.hpp"
#include "runtime/types.hpp"

namespace bigmul::detail {

// With a shorter operand of up to this many limbs, every kernel set chooses the schoolbook.
inline constexpr std::size_t kMaxUnplannedSize = SchoolbookKernels::kMaxFixedSize;

// Throws std::invalid_argument, for a value that is none of the enumerators.
[[noreturn, gnu::cold]] void reject_algorithm(Algorithm algorithm);

// What Algorithm::automatic stands for with operands of these sizes, in either order.
Algorithm choose_algorithm(std::size_t a_size, std::size_t b_size, bool square);

// The transform that Algorithm::automatic would use, if any.
std::optional<Transform> choose_transform(std::size_t a_size, std::size_t b_size, bool square);

// bigmul::multiply without its checks.
void multiply_unchecked(Limbs product, ConstLimbs a, ConstLimbs b, Algorithm algorithm);

// The same for Algorithm::automatic. Its arguments fit the registers, so a caller can jump to it
// and needs no frame of its own.
void multiply_planned(Limbs product, ConstLimbs a, ConstLimbs b);

// The same for operands of one size.
void multiply_equal(Limbs product, ConstLimbs a, ConstLimbs b);

// The same for any sizes. Small products feel every call, and need no choice.
[[gnu::always_inline]] inline void multiply_unchecked(Limbs product, ConstLimbs a, ConstLimbs b) {
  if (a.size() == b.size() && a.size() >= kLeastDigitSize) return multiply_equal(product, a, b);
  put_longer_first(a, b);
  if (b.size() - 1 >= kMaxUnplannedSize) return multiply_planned(product, a, b);
  if (a.size() <= SchoolbookKernels::kMaxFixedSize &&
      a.size() * b.size() < kLeastDigitSize * kLeastDigitSize) {
    return multiply_fixed(product, a, b);
  }
  multiply_schoolbook(product, a, b);
}

}  // namespace bigmul::detail

// The FFT's rounding error on given operands, beside its proven bound.
#pragma once

#include <optional>

#include "multiply/fft/bound.hpp"
#include "multiply/transform/plan.hpp"
#include "runtime/types.hpp"

namespace bigmul::detail {

struct FftError {
  std::size_t points;
  unsigned digit_bits;
  double observed;  // the greatest distance of a coefficient from an integer
  double bound;     // on its distance from its true value
  Verdict verdict;  // never `unproven`

  // If so, `observed` is also the greatest error.
  [[nodiscard]] bool rounds_exactly() const {
    return verdict == Verdict::exact || observed <= kNearDistance;
  }
};

// Runs an FFT plan. Returns nothing if its bound fails on these operands.
std::optional<FftError> measure_fft_error(const Plan& plan, ConstLimbs a, ConstLimbs b);

// Runs the transform that multiplying a by b in one piece would, after any fallback to narrower
// digits. The operands are not empty. Throws std::length_error if they are beyond the FFT.
FftError measure_fft_error(ConstLimbs a, ConstLimbs b);

}  // namespace bigmul::detail

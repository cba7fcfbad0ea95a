// Parts of products, from a transform too short for the whole: it gives the product modulo
// B^k + 1 or B^k - 1. Newton iteration and remainder trees need no more, and pay for k limbs only.
// No result may overlap an input.
#pragma once

#include <optional>

#include "multiply/transform/convolution.hpp"
#include "runtime/types.hpp"

namespace bigmul::detail {

// difference = minuend - a * b, in two's complement. The caller knows that it fits:
// |minuend - a * b| < B^difference.size() / 2. The minuend may have any size.
// Wraps at k = max(difference.size() + 1, a.size(), b.size()), or a little more.
void subtract_product(Limbs difference, ConstLimbs minuend, ConstLimbs a, ConstLimbs b);

// window = floor(a * b / B^skip) + e modulo B^window.size(), for some e in {-1, 0, 1}.
// Requires skip + window.size() <= a.size() + b.size().
// Wraps at k = max(skip + window.size(), a.size() + b.size() - skip), or a little more.
void middle_product(Limbs window, std::size_t skip, ConstLimbs a, ConstLimbs b);

// The same two operations by one factor that is transformed once. Borrows the factor's limbs, which
// must outlive it. Threads may share one.
class WrappedFactor {
 public:
  // Suits operands of up to `operand_size` limbs in calls that wrap at k <= wrap_size. Other calls
  // are still right, but do not gain.
  WrappedFactor(ConstLimbs factor, std::size_t operand_size, std::size_t wrap_size);

  void subtract_product(Limbs difference, ConstLimbs minuend, ConstLimbs operand) const;
  void middle_product(Limbs window, std::size_t skip, ConstLimbs operand) const;

 private:
  [[nodiscard]] const Spectrum* spectrum_for(ConstLimbs operand) const;

  ConstLimbs factor_;
  std::size_t operand_size_;
  std::optional<Spectrum> spectrum_;  // none if the product is too small to transform
};

}  // namespace bigmul::detail

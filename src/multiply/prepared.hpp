// A factor that is transformed once and used in many products.
#pragma once

#include <optional>

#include "multiply/transform/convolution.hpp"
#include "runtime/types.hpp"

namespace bigmul::detail {

// Borrows the factor's limbs, which must outlive it. Threads may share one.
class PreparedFactor {
 public:
  // Suits operands of about `operand_size` limbs, and works for any.
  PreparedFactor(ConstLimbs factor, std::size_t operand_size);

  // product = factor * operand. The product overlaps neither and has the sum of their sizes.
  void multiply(Limbs product, ConstLimbs operand) const;

 private:
  ConstLimbs factor_;
  std::optional<Spectrum> spectrum_;  // none if the product is too small to transform
  std::size_t chunk_size_ = 0;
};

}  // namespace bigmul::detail

// A factor that is transformed once and used in many products.
#pragma once

#include <memory>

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
};

}  // namespace bigmul::detail

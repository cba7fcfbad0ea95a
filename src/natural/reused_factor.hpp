// A factor of several partial products, which is transformed just once where that pays.
#pragma once

#include <algorithm>
#include <cassert>
#include <optional>

#include "kernels/signed_limbs.hpp"
#include "multiply/wrapped.hpp"
#include "natural/thresholds.hpp"

namespace bigmul::detail {

// The contracts are those of multiply/wrapped.hpp.
class ReusedFactor {
 public:
  ReusedFactor(ConstLimbs factor, std::size_t operand_size, std::size_t wrap_size, std::size_t uses)
      : factor_(factor) {
    if (uses > 1 && wrap_size <= kKeptTransformLimbs)
      kept_.emplace(factor, operand_size, wrap_size);
  }

  [[nodiscard]] ConstLimbs limbs() const { return factor_; }

  void subtract_product(Limbs difference, ConstLimbs minuend, ConstLimbs operand) const {
    if (kept_) return kept_->subtract_product(difference, minuend, operand);
    detail::subtract_product(difference, minuend, factor_, operand);
  }

  void middle_product(Limbs window, std::size_t skip, ConstLimbs operand) const {
    if (kept_) return kept_->middle_product(window, skip, operand);
    detail::middle_product(window, skip, factor_, operand);
  }

  // The top limbs of the product, give or take one. The factor's top limb must be below B / 4, so
  // that an error cannot wrap upward and is seen when it wraps below zero.
  void high_product(Limbs window, ConstLimbs operand) const {
    assert(factor_.back() >> (kLimbBits - 2) == 0);
    middle_product(window, factor_.size() + operand.size() - window.size(), operand);
    if (is_negative(window)) std::ranges::fill(window, Limb{0});
  }

 private:
  ConstLimbs factor_;
  std::optional<WrappedFactor> kept_;
};

}  // namespace bigmul::detail

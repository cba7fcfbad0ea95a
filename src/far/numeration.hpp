// What a far number's limbs stand for: binary digits, or groups of some base's digits.
#pragma once

#include <optional>

#include "kernels/parallel_linear.hpp"
#include "multiply/transform/group_spills.hpp"
#include "multiply/transform/spills.hpp"
#include "text/groups.hpp"

namespace bigmul::detail {

class Numeration {
 public:
  Numeration() = default;
  explicit Numeration(const Grouping& grouping) : grouping_(grouping) {}

  [[nodiscard]] const std::optional<Grouping>& grouping() const { return grouping_; }

  // The radix less one.
  [[nodiscard]] Limb top() const { return grouping_ ? grouping_->radix - 1 : ~Limb{0}; }

  // a += amount. Returns what is carried out, which may be negative.
  [[nodiscard]] SignedDoubleLimb add(Limbs a, SignedDoubleLimb amount) const {
    return grouping_ ? add_to_groups(a, amount, grouping_->radix) : add_signed(a, amount);
  }

  // sum += addend, which is no longer. Returns the carry.
  [[nodiscard]] Limb add(Limbs sum, ConstLimbs addend) const {
    if (!grouping_) return parallel::add(sum, sum, addend);
    return add_groups(sum, addend, grouping_->radix);
  }

  // Casting out nines: the value modulo top(). Every place has the weight 1, so parts of a number
  // can be cast in any order. And top() divides the modulus of a cyclic product, so this checks one
  // even where it wraps around.
  [[nodiscard]] Limb cast(ConstLimbs a) const {
    DoubleLimb sum = 0;
    for (const Limb limb : a) sum += limb;
    return reduce(sum);
  }
  [[nodiscard]] Limb reduce(DoubleLimb x) const { return low_limb(x % top()); }

 private:
  std::optional<Grouping> grouping_;
};

}  // namespace bigmul::detail

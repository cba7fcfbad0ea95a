// Montgomery's reduction (1985) modulo one odd limb.
#pragma once

#include "natural/word/limb_pair.hpp"

namespace bigmul::detail {

// In both reductions x < m B. Subtracting the multiple of m that clears the low limb of x leaves a
// high limb in (-m, m).
class OddModulus {
 public:
  OddModulus() = default;
  explicit OddModulus(Limb m) : m_(m), inverse_(wrapping_inverse(m)) {}

  [[nodiscard]] Limb value() const { return m_; }
  [[nodiscard]] Limb inverse() const { return inverse_; }  // modulo B

  // x / B modulo m, in [0, m).
  [[nodiscard]] Limb reduce(DoubleLimb x) const {
    const Limb multiple = clearing_multiple(x);
    const Limb high = high_limb(x);
    return select_if_less(high, multiple, high + m_ - multiple, high - multiple);
  }

  // The same in (0, 2 m), for m < B / 2.
  [[nodiscard]] Limb reduce_lazily(DoubleLimb x) const {
    return high_limb(x) + m_ - clearing_multiple(x);
  }

 private:
  [[nodiscard]] Limb clearing_multiple(DoubleLimb x) const {
    return high_limb(DoubleLimb{low_limb(x) * inverse_} * m_);
  }

  Limb m_;
  Limb inverse_;
};

}  // namespace bigmul::detail

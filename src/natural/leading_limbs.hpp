// Reading a fraction to a given precision. A fraction is limbs with the point above the top one.
#pragma once

#include <algorithm>

#include "kernels/linear.hpp"
#include "kernels/parallel_linear.hpp"
#include "runtime/scratch.hpp"

namespace bigmul::detail {

// The top `size` limbs of a fraction, padded with low zeros if it has fewer.
inline void assign_leading(Limbs leading, ConstLimbs fraction) {
  const std::size_t size = std::min(leading.size(), fraction.size());
  parallel::assign(leading.first(leading.size() - size), {});
  parallel::assign(leading.last(size), fraction.last(size));
}

// The same, with no copy unless there is padding.
class LeadingLimbs {
 public:
  LeadingLimbs(ConstLimbs fraction, std::size_t size)
      : padded_(size > fraction.size() ? size : 0),
        limbs_(size > fraction.size() ? padded_.limbs() : fraction.last(size)) {
    if (size > fraction.size()) assign_leading(padded_.limbs(), fraction);
  }

  [[nodiscard]] ConstLimbs limbs() const { return limbs_; }

 private:
  ScratchLimbs padded_;
  ConstLimbs limbs_;
};

}  // namespace bigmul::detail

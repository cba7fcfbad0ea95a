// As RadixPower, beyond memory.
#pragma once

#include "far/space.hpp"

namespace bigmul::detail {

class FarPower {
 public:
  // Both are steps.
  FarPower(FarSpace space, unsigned base, std::size_t exponent);
  [[nodiscard]] FarPower squared() const;

  [[nodiscard]] FarSpan factor() const { return factor_.span(); }
  [[nodiscard]] std::size_t zero_limbs() const { return zero_limbs_; }
  [[nodiscard]] std::uint64_t bit_length() const;

 private:
  void find_in_memory();
  // From the power whose exponent is half of this one's, rounded down.
  void find_from(const FarPower& half);

  FarSpace space_;
  unsigned base_;
  std::size_t exponent_;
  FarNumber factor_;
  std::size_t zero_limbs_ = 0;
};

}  // namespace bigmul::detail

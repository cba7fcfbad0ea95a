// The powers of a base at which a conversion tree splits.
#pragma once

#include <cstdint>
#include <vector>

#include "natural/word/limb_pair.hpp"
#include "runtime/buffer.hpp"
#include "runtime/types.hpp"

namespace bigmul::detail {

// The fewest levels of halving, and then the least leaf, such that leaf * 2^levels >= size and
// leaf <= most_leaf. The tree is then all but full, and each level needs a single power.
struct TreeShape {
  TreeShape(std::size_t size, std::size_t most_leaf) : leaf(size) {
    for (; leaf > most_leaf; leaf = divide_up(leaf, 2)) ++levels;
  }

  std::size_t leaf;
  unsigned levels = 0;
};

// factor() * B^zero_limbs(). A power of an even base ends in many zero limbs (three in ten, for
// decimal), which products can skip.
class RadixPower {
 public:
  RadixPower(unsigned base, std::size_t exponent);

  [[nodiscard]] ConstLimbs factor() const { return factor_; }
  [[nodiscard]] std::size_t zero_limbs() const { return zero_limbs_; }
  [[nodiscard]] std::uint64_t bit_length() const {
    return (zero_limbs_ + factor_.size()) * kLimbBits - leading_zeros(factor_.back());
  }

  [[nodiscard]] RadixPower squared() const;

 private:
  RadixPower() = default;

  Buffer<Limb> storage_;
  ConstLimbs factor_;  // within storage_, with no zero limb at either end
  std::size_t zero_limbs_ = 0;
};

// base^(exponent * 2^i) for each i below `count`.
std::vector<RadixPower> power_ladder(unsigned base, std::size_t exponent, unsigned count);

}  // namespace bigmul::detail

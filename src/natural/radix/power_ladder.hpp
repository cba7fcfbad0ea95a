// The powers of a base at which a conversion tree splits.
#pragma once

#include <bigmul/integer.hpp>

#include <cstdint>
#include <vector>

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
  RadixPower(unsigned base, std::size_t exponent) : RadixPower(pow(base, exponent), 0) {}

  [[nodiscard]] ConstLimbs factor() const { return value_.limbs().subspan(own_zeros_); }
  [[nodiscard]] std::size_t zero_limbs() const { return dropped_zeros_ + own_zeros_; }
  [[nodiscard]] std::uint64_t bit_length() const {
    return value_.bit_length() + dropped_zeros_ * kLimbBits;
  }

  [[nodiscard]] RadixPower squared() const;

 private:
  RadixPower(Integer value, std::size_t dropped_zeros)
      : value_(std::move(value)),
        own_zeros_(value_.trailing_zeros() / kLimbBits),
        dropped_zeros_(dropped_zeros) {}

  Integer value_;
  std::size_t own_zeros_;
  std::size_t dropped_zeros_;
};

// base^(exponent * 2^i) for each i below `count`.
std::vector<RadixPower> power_ladder(unsigned base, std::size_t exponent, unsigned count);

}  // namespace bigmul::detail

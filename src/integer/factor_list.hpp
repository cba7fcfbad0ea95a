// The product of many factors that each fit a limb.
#pragma once

#include <bigmul/combinatorics.hpp>

#include <array>
#include <cstddef>
#include <vector>

#include "natural/short_limbs.hpp"
#include "runtime/types.hpp"

namespace bigmul::detail {

// Packs small factors into values of a few limbs, so that a product tree over them stays lean.
class FactorList {
 public:
  FactorList() { leaf_[0] = 1; }

  // The factor is not zero.
  void push(Limb factor) {
    const LimbPair joined = wide_product(pending_, factor);
    if (joined.high == 0) {
      pending_ = joined.low;
    } else {
      flush();
      pending_ = factor;
    }
  }

  Integer multiply_out() && {
    flush();
    if (leaves_.empty()) return Integer::from_limbs(leaf());
    leaves_.push_back(Integer::from_limbs(leaf()));
    return product(leaves_);
  }

 private:
  static constexpr std::size_t kLeafLimbs = 32;

  Limbs leaf() { return Limbs(leaf_).first(leaf_size_); }

  void flush() {
    if (leaf_size_ == kLeafLimbs) {
      leaves_.push_back(Integer::from_limbs(leaf()));
      leaf_[0] = 1;
      leaf_size_ = 1;
    }
    const Limb carry = multiply_limb_short(leaf(), leaf(), pending_);
    leaf_[leaf_size_] = carry;
    leaf_size_ += carry != 0 ? 1 : 0;
  }

  std::vector<Integer> leaves_;
  std::array<Limb, kLeafLimbs> leaf_;
  std::size_t leaf_size_ = 1;
  Limb pending_ = 1;
};

}  // namespace bigmul::detail

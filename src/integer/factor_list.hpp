// The product of many factors that each fit a limb.
#pragma once

#include <bigmul/combinatorics.hpp>

#include <cstddef>
#include <utility>
#include <vector>

#include "integer/access.hpp"
#include "runtime/types.hpp"

namespace bigmul::detail {

// Packs small factors into values of a few limbs, so that a product tree over them stays lean.
class FactorList {
 public:
  void push(Limb factor) {
    const DoubleLimb joined = DoubleLimb{pending_} * factor;
    if (high_limb(joined) == 0) {
      pending_ = low_limb(joined);
    } else {
      flush();
      pending_ = factor;
    }
  }

  Integer multiply_out() && {
    leaf_ *= pending_;
    if (leaves_.empty()) return std::move(leaf_);
    leaves_.push_back(std::move(leaf_));
    return product(leaves_);
  }

 private:
  static constexpr std::size_t kLeafLimbs = 16;

  void flush() {
    if (leaf_.limbs().size() == kLeafLimbs) {
      leaves_.push_back(leaf_);
      IntegerAccess::storage(leaf_).assign(1, 0, false);  // keeps its block
    }
    leaf_ *= pending_;
  }

  std::vector<Integer> leaves_;
  Integer leaf_ = 1;
  Limb pending_ = 1;
};

}  // namespace bigmul::detail

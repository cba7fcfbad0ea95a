// The foot of the splitting tree (splitting.hpp), where terms are taken one at a time.
#pragma once

#include <cstdint>

#include "pi/terms.hpp"

namespace bigmul::detail {

// A sum of n terms that leaves Q in factors: Q = K^3 kOddConstant^n 2^twos. Each of P, K and T is
// positive and has no high zero limb.
struct LeanSum {
  ConstLimbs p;
  ConstLimbs k;
  ConstLimbs t;
  std::uint64_t twos;
};

// T is below B^2 Q. So a sum of terms up to `end`, lean or not, needs this for each pair of them,
// and kSlackLimbs more for rounding.
std::size_t limbs_per_pair(std::uint64_t end);
inline constexpr std::size_t kSlackLimbs = 12;

// The sum lies in `room`. Takes quadratic time.
LeanSum sum_leaf(TermRange range, Limbs room);

}  // namespace bigmul::detail

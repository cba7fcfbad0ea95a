// Binary splitting: the exact sum of a range [a, b) of the terms in terms.hpp, as three integers
// with
//
//   P / Q = r(a + 1) ... r(b)
//   T / Q = sum over a <= k < b of (-1)^k a(k) r(a + 1) ... r(k)
//
// Only these ratios matter, so a factor common to all three may be taken out.
#pragma once

#include <cstdint>

#include "pi/progress.hpp"
#include "pi/terms.hpp"
#include "runtime/buffer.hpp"

namespace bigmul::detail {

// Each is positive and has no high zero limb. Q is q B^q_zeros: a fifth of it is a power of two,
// which products skip.
struct RangeSum {
  ConstLimbs p;
  ConstLimbs q;
  ConstLimbs t;
  std::size_t q_zeros;
};

struct StoredSum : RangeSum {
  Buffer<Limb> storage;  // in which the three lie
};

// With up to this many limbs in Q2 for each thread, a product cannot fill the threads, so those of
// a merge run side by side.
inline constexpr std::size_t kForkLimbsPerThread = 4096;

// The range has at least six terms, each of which is a unit of progress. Uses threads.
StoredSum sum_range(TermRange range, Progress& progress);

}  // namespace bigmul::detail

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
#include "runtime/scratch.hpp"

namespace bigmul::detail {

// Each is positive and has no high zero limb. Q is q B^q_zeros: a fifth of it is a power of two,
// which products skip.
struct RangeSum {
  ConstLimbs p;
  ConstLimbs q;
  ConstLimbs t;
  std::size_t q_zeros;
};

class Splitter {
 public:
  // For ranges of up to `most_terms`, which end by `last_end`. Each term is a unit of progress.
  Splitter(std::uint64_t most_terms, std::uint64_t last_end, Progress& progress);

  // The range has at least six terms. The result lasts until the next call. Uses threads.
  [[nodiscard]] RangeSum sum(TermRange range);

 private:
  [[nodiscard]] std::size_t space_for(std::uint64_t terms) const;

  std::uint64_t last_end_;
  Progress& progress_;
  ScratchLimbs space_;
};

}  // namespace bigmul::detail

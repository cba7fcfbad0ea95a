// What the merges of a splitting tree can cancel (see splitting.hpp).
//
// P1 or Q2 is a factor of every term of a merge, so whatever divides both can be taken out of them
// beforehand. If the halves have n terms or more, K2 has the odd part of n numbers in a row, and so
// that of n!. P1 has 3n odd numbers in a row, over 3^n. So it has each odd prime three times as
// often as n! does, apart from 3, which it has as often. That comes to about 3 log2(n) - 9 bits for
// each term, of which the merges within the halves have left about 6.
//
// This factor is the same for all the merges at one depth, which makes dividing by it cheap.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "pi/exact_divisor.hpp"
#include "pi/terms.hpp"

namespace bigmul::detail {

// Threads may share one.
class CommonFactors {
 public:
  // For the merges at depths in [top, end_depth) of the tree that halves `range`. Uses threads.
  CommonFactors(TermRange range, unsigned top, unsigned end_depth);

  // Divides K2 of a merge by its depth's factor, if there is one, and P1 by the cube. They are
  // trimmed, stay so, and then lie in the result. Every merge at those depths must do this.
  [[nodiscard]] std::array<Buffer<Limb>, 2> cancel(unsigned depth, ConstLimbs& p1,
                                                   ConstLimbs& k2) const;

 private:
  struct Divisors {
    std::optional<ExactDivisor> of_p;
    std::optional<ExactDivisor> of_k;
  };

  std::vector<Divisors> by_depth_;
};

// About the most limbs of a K2 of n terms up to `end`, once its merge has cancelled.
std::size_t reduced_k_limbs(std::uint64_t n, std::uint64_t end);

}  // namespace bigmul::detail

// The digits of a far fraction, as groups.
#pragma once

#include "far/space.hpp"
#include "kernels/radix/table.hpp"

namespace bigmul::detail {

struct FractionGroups {
  Rope groups;  // the last digits first
  Limb tail = 0;
};

// As fraction_to_digits or fraction_to_hex, for `count` whole groups. One task can convert a
// fraction of `leaf_limbs`.
FractionGroups fraction_to_groups(FarSpace space, const Rope& fraction, std::size_t count,
                                  const Grouping& grouping, std::size_t leaf_limbs);

}  // namespace bigmul::detail

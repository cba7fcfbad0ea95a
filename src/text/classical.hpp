// Products of groups that need no transform. The product has the sum of the operands' sizes, and
// neither is empty. `b` has fewer than 2^33 groups.
#pragma once

#include "text/groups.hpp"

namespace bigmul::detail {

void multiply_groups_schoolbook(Limbs product, const GroupedText& a, const GroupedText& b,
                                Limb radix);

void multiply_groups_karatsuba(Limbs product, const GroupedText& a, const GroupedText& b,
                               Limb radix);

}  // namespace bigmul::detail

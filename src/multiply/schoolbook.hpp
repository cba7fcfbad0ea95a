// Every limb times every limb.
#pragma once

#include "runtime/types.hpp"

namespace bigmul::detail {

// A product function; see operands.hpp.
void multiply_schoolbook(Limbs product, ConstLimbs a, ConstLimbs b);

}  // namespace bigmul::detail

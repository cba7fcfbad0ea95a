// Division of magnitudes. In each function the divisor has no high zero limb and is not empty, the
// dividend is at least as long, and the quotient has dividend.size() - divisor.size() + 1 limbs.
// No result may overlap an operand, unless a function says so. For a divisor of one limb see also
// word.hpp, and for a few limbs divide/short_division.hpp.
#pragma once

#include "natural/divide/short_division.hpp"
#include "runtime/types.hpp"

namespace bigmul::detail {

// The remainder has the size of the divisor.
void divide(Limbs quotient, Limbs remainder, ConstLimbs dividend, ConstLimbs divisor);

// The quotient alone, and the remainder alone. Either may start where the dividend does, and is
// untouched after an exception.
void divide(Limbs quotient, ConstLimbs dividend, ConstLimbs divisor);
void take_remainder(Limbs remainder, ConstLimbs dividend, ConstLimbs divisor);

// quotient = floor(dividend * B^scale / divisor) + e, for some e in {-1, 0, 1}. The quotient has
// `scale` more limbs, and it is enough that dividend.size() + scale >= divisor.size(). Limbs of
// either operand that are too low to matter cost nothing.
void approximate_quotient(Limbs quotient, ConstLimbs dividend, ConstLimbs divisor,
                          std::size_t scale = 0);

}  // namespace bigmul::detail

// Division by the same number again and again, as in a loop that reduces with %.
#pragma once

#include "runtime/types.hpp"

namespace bigmul::detail {

// Each thread remembers its last divisor of a suitable size. Once that has come a few times in a
// row its reciprocal is kept too, and a division is then two products, or one for a quotient alone.
//
// Returns whether it divided. The contract is that of divide, but either result may be empty, and
// is then not made. They are written last, so a lone one may start where the dividend does.
bool divide_if_repeated(Limbs quotient, Limbs remainder, ConstLimbs dividend, ConstLimbs divisor);

}  // namespace bigmul::detail

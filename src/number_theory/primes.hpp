// The test behind is_probable_prime.
#pragma once

#include "number_theory/ring.hpp"

namespace bigmul::detail {

// For an odd modulus that trial division has left.
bool passes_baillie_psw(const Ring& ring);

}  // namespace bigmul::detail

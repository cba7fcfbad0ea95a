// The three methods of long division, which division.cpp chooses among.
//
// Each divides `rest` in place by a divisor of at least two limbs whose top bit is set. It requires
// rest.size() == quotient.size() + divisor.size() and rest < divisor * B^quotient.size(). The
// remainder is left in the low divisor.size() limbs of `rest`, and the others are unspecified.
#pragma once

#include "runtime/types.hpp"

namespace bigmul::detail {

enum class Finish {
  exact,
  // Saves the last remainders. The quotient is the floor of a value within 2^-32 of the true one,
  // and `rest` is unspecified.
  approximate,
};

// A limb at a time.
void divide_schoolbook(Limbs quotient, Limbs rest, ConstLimbs divisor, Finish finish);

// By halves, so that most of the work is in products.
void divide_recursive(Limbs quotient, Limbs rest, ConstLimbs divisor, Finish finish);

// A block of limbs at a time, each found by multiplying by a Newton reciprocal.
void divide_newton(Limbs quotient, Limbs rest, ConstLimbs divisor, Finish finish);

// remainder = dividend - quotient * divisor, for any divisor and the true quotient. The remainder
// has the divisor's size, and may start where the dividend does.
void take_multiple(Limbs remainder, ConstLimbs dividend, ConstLimbs divisor, Limb quotient);

}  // namespace bigmul::detail

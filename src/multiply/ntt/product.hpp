// The product by number-theoretic transforms.
//
// Cut into digits of b bits, a number is a polynomial's value at 2^b. The NTT multiplies two such
// polynomials modulo each of three or four primes of 48 bits, which have the roots of unity that a
// transform needs. The plan (plan.hpp) keeps every coefficient below the primes' product, so the
// Chinese remainder theorem recovers it, and carrying then turns the whole back into a number.
//
// Nothing is rounded, so no operands are harder than others. With b from 64 to 92, a limb takes
// under a third of the memory that it does in a long FFT, and there are no tables of roots.
#pragma once

#include "multiply/transform/trace.hpp"

namespace bigmul::detail {

// A product function; see operands.hpp. Beyond the NTT's sizes it uses Karatsuba's method. A
// `trace`, if given, is empty and is told what was done.
void multiply_ntt(Limbs product, ConstLimbs a, ConstLimbs b, ProductTrace* trace = nullptr);

}  // namespace bigmul::detail

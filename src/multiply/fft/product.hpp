// The product by a fast Fourier transform on complex doubles.
//
// Cut into digits of w bits, a number is a polynomial's value at 2^w. The FFT multiplies two such
// polynomials in floating point. Their product has integer coefficients, so rounding recovers it
// if every error is below 1/2, and carrying then turns it back into a number.
//
// The error grows with the size of the digits, so w is only about 20, and falls as the operands
// grow. A proven bound (bound.hpp) is checked against the actual digits of every product. The plan
// (plan.hpp) is made for typical ones, and the rare operands that fail start again with narrower.
//
// Doubles multiply faster than residues, so this beats the NTT while its data stay in cache.
#pragma once

#include "multiply/transform/trace.hpp"

namespace bigmul::detail {

// A product function; see operands.hpp. Beyond the FFT's sizes it uses the NTT. A `trace`, if
// given, is empty and is told what was done.
void multiply_fft(Limbs product, ConstLimbs a, ConstLimbs b, ProductTrace* trace = nullptr);

// The same for operands that a plan for typical digits has refused.
void multiply_fft_extreme(Limbs product, ConstLimbs a, ConstLimbs b, ProductTrace* trace);

}  // namespace bigmul::detail

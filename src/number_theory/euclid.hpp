// Euclid's algorithm in subquadratic time.
//
// A step takes a multiple of one number of a pair from the other, and leaves both positive. Any run
// of steps is a matrix M with determinant 1 and no negative entry: (pair before) = M (pair after).
#pragma once

#include <bigmul/integer.hpp>

namespace bigmul::detail {

// Each function takes the magnitudes of a and b, which are not zero.

Integer euclid_gcd(const Integer& a, const Integer& b);

struct GcdCofactor {
  Integer gcd;
  Integer cofactor;
};

// gcd = cofactor * a modulo b, where |cofactor| <= b / gcd.
GcdCofactor euclid_cofactor(const Integer& a, const Integer& b);

// The Jacobi symbol (a / b), for an odd b.
int euclid_jacobi(const Integer& a, const Integer& b);

}  // namespace bigmul::detail

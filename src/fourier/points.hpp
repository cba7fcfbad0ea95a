// The vocabulary of the Fourier transforms' inside.
#pragma once

#include <bigmul/fourier.hpp>

#include <algorithm>
#include <cmath>
#include <complex>
#include <span>

#include "kernels/kernel_set.hpp"
#include "runtime/buffer.hpp"

namespace bigmul::detail {

using Complex = std::complex<double>;
using Points = std::span<Complex>;
using ConstPoints = std::span<const Complex>;

// The standard guarantees this view.
inline double* parts(Points x) { return reinterpret_cast<double*>(x.data()); }
inline const double* parts(ConstPoints x) { return reinterpret_cast<const double*>(x.data()); }

// Without the operator's slow search for infinities.
inline Complex times(Complex x, Complex y) {
  return {x.real() * y.real() - x.imag() * y.imag(), x.real() * y.imag() + x.imag() * y.real()};
}

// The operands have at least the product's size, and either may be it.
inline void multiply_points(Points product, ConstPoints a, ConstPoints b) {
  kernels().dft.multiply(parts(product), parts(a), parts(b), product.size());
}

// exp(-2 pi i k / n), for k < n.
constexpr Complex clockwise_root(std::size_t k, std::size_t n) {
  const UnitRoot root = unit_root(low_limb((DoubleLimb{k} << kLimbBits) / n));
  return {root.re, -root.im};
}

// Turns a transform into the one whose exponent has the other sign.
inline void negate_frequencies(Points spectrum) { std::ranges::reverse(spectrum.subspan(1)); }

// What a transform of n points multiplies its sums by.
inline double scale_for(fourier::Norm norm, Exponent exponent, std::size_t n) {
  if (norm == fourier::Norm::ortho) return 1 / std::sqrt(static_cast<double>(n));
  const bool divides = (norm == fourier::Norm::forward) == (exponent == Exponent::negative);
  return divides ? 1 / static_cast<double>(n) : 1;
}

}  // namespace bigmul::detail

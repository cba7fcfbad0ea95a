// Transforms of a few points, with a negative exponent, in straight-line code.
#pragma once

#include <array>
#include <cstring>

#include "fourier/points.hpp"
#include "kernels/attributes.hpp"

namespace bigmul::detail {

// A point in one register. Every CPU that the library runs on has vectors this wide.
using Pair = double __attribute__((vector_size(sizeof(Complex))));

BIGMUL_INLINE Pair load_pair(const Complex* from) {
  Pair x;
  std::memcpy(&x, from, sizeof x);
  return x;
}

BIGMUL_INLINE void store_pair(Complex* to, Pair x) {
  std::memcpy(static_cast<void*>(to), &x, sizeof x);
}

// i y x, for a real y.
BIGMUL_INLINE Pair times_imaginary(Pair x, double y) { return Pair{x[1], x[0]} * Pair{-y, y}; }

// A root laid out so that a product by it takes one shuffle rather than three.
struct SpreadRoot {
  Pair real;
  Pair imaginary;
};

BIGMUL_INLINE SpreadRoot spread(Complex w) {
  return {Pair{w.real(), w.real()}, Pair{-w.imag(), w.imag()}};
}

BIGMUL_INLINE Pair times(Pair x, const SpreadRoot& w) {
  return x * w.real + Pair{x[1], x[0]} * w.imaginary;
}

template <std::size_t N>
inline constexpr auto kClockwiseRoots = [] {
  std::array<Complex, N> roots;
  for (std::size_t k = 0; k < N; ++k) roots[k] = clockwise_root(k, N);
  return roots;
}();

// An odd length. Points j and N - j meet conjugate roots, so their sum needs only the cosine and
// their difference only the sine. Terms k and N - k share both products.
template <std::size_t N>
BIGMUL_INLINE void odd_butterfly(std::array<Pair, N>& x) {
  constexpr auto& kRoots = kClockwiseRoots<N>;
  const Pair first = x[0];
  std::array<Pair, N / 2 + 1> sums;
  std::array<Pair, N / 2 + 1> differences;
  BIGMUL_UNROLL
  for (std::size_t j = 1; j <= N / 2; ++j) {
    sums[j] = x[j] + x[N - j];
    differences[j] = x[j] - x[N - j];
    x[0] += sums[j];
  }
  BIGMUL_UNROLL
  for (std::size_t k = 1; k <= N / 2; ++k) {
    Pair cosines = first + sums[1] * kRoots[k].real();
    Pair sines = times_imaginary(differences[1], kRoots[k].imag());
    BIGMUL_UNROLL
    for (std::size_t j = 2; j <= N / 2; ++j) {
      cosines += sums[j] * kRoots[j * k % N].real();
      sines += times_imaginary(differences[j], kRoots[j * k % N].imag());
    }
    x[k] = cosines + sines;
    x[N - k] = cosines - sines;
  }
}

// Any length. An even one is joined from the transforms of its even and odd points.
template <std::size_t N>
BIGMUL_INLINE void butterfly(std::array<Pair, N>& x) {
  if constexpr (N % 2 != 0) {
    odd_butterfly(x);
  } else {
    std::array<Pair, N / 2> even;
    std::array<Pair, N / 2> odd;
    BIGMUL_UNROLL
    for (std::size_t j = 0; j < N / 2; ++j) {
      even[j] = x[2 * j];
      odd[j] = x[2 * j + 1];
    }
    butterfly(even);
    butterfly(odd);
    BIGMUL_UNROLL
    for (std::size_t k = 0; k < N / 2; ++k) {
      const Pair turned = k == 0       ? odd[k]
                          : 4 * k == N ? times_imaginary(odd[k], -1)
                                       : times(odd[k], spread(kClockwiseRoots<N>[k]));
      x[k] = even[k] + turned;
      x[k + N / 2] = even[k] - turned;
    }
  }
}

}  // namespace bigmul::detail

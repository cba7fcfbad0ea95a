// The shape of a discrete Fourier transform in natural order, and the kernels that run one.
//
// The N = R C points are a matrix of R rows and C columns, both powers of two. With w the principal
// Nth root of unity, output k1 + R k2 is the sum over rows j1 and columns j2 of
//
//   x[C j1 + j2] w^(C j1 k1) w^(j2 k1) w^(R j2 k2).
//
// So the first step transforms each column, multiplies by w^(j2 k1) and transposes, and the second
// transforms each column of that. Columns lie side by side in the lanes, and a tile of `leaf`
// vectors goes down one tree together. The tree leaves rows in bit-reversed order, which costs
// nothing to undo: each row is about to be moved anyway.
#pragma once

#include <cstddef>
#include <cstdint>

#include "kernels/transform/fft/unit_roots.hpp"
#include "kernels/transform/table.hpp"

namespace bigmul::detail {

// The sign of the exponent.
enum class Exponent { negative, positive };

struct DftStep {
  // `levels` counts this step's rows, at least 8. `roots` has w, w^2 and w^3, as UnitRoots, for
  // each node x^n - w^4 of the tree below x^N - 1, where a node's root depends on its index alone.
  TransformShape tree;
  const std::uint32_t* rows;  // where the tree leaves each frequency
};

struct DftShape {
  DftStep first;
  DftStep second;
  // For j2 = lanes * c + lane, w^(j2 k1) is coarse_roots[R c + k1] times a lane of the complex
  // vector fine_roots[k1].
  const UnitRoot* coarse_roots;
  const double* fine_roots;
};

// Callers' points are pairs of doubles, and need no alignment. `matrix` has room for N points and
// `space` for one tile, both aligned to a cache line. All need a DefaultFloatEnvironment.
struct DftKernels {
  void (*first_step)(const DftShape&, Exponent, std::size_t tile, const double* points,
                     std::byte* space, std::byte* matrix);
  void (*second_step)(const DftShape&, Exponent, std::size_t tile, std::byte* matrix,
                      double* points, double scale);

  // Point by point. The product may be either operand.
  void (*multiply)(double* product, const double* a, const double* b, std::size_t count);

  // For 0 < k <= count / 2, with a = from[k], b = conj(from[count - k]) and t = roots[k], or its
  // conjugate for a positive exponent: to[k] = scale (a + b + t (a - b)), and to[count - k] is the
  // conjugate of scale (a + b - t (a - b)). `to` may be `from`.
  void (*untangle)(double* to, const double* from, const double* roots, std::size_t count, Exponent,
                   double scale);
};

}  // namespace bigmul::detail

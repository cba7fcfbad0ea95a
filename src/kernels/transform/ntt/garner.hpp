// From residues to mixed-radix digits, by Garner's algorithm.
#pragma once

#include "kernels/transform/ntt/prime_ring.hpp"

namespace bigmul::detail {

// A coefficient below the product of the first Primes primes is u0 + p0 u1 + p0 p1 u2 + ..., with
// each u in [0, its prime). This finds the u, with a stripe in each lane.
template <class Field, std::size_t Primes>
struct Garner {
  using Ring = PrimeRing<Field>;
  using Residue = typename Field::Residue;
  using Batch = std::array<std::array<Residue, kBatchColumns>, Primes>;
  static constexpr std::size_t kWidth = Field::Lanes::kWidth;

  // Takes `count` columns, a multiple of 8. `columns` points into the first channel, and
  // the others follow at steps of shape.length(). A streamed shape prefetches `ahead` columns on.
  [[gnu::noinline]] static void digits(Batch& u, const TransformShape& shape,
                                       const Residue* columns, std::size_t count,
                                       std::size_t ahead) {
    const std::size_t length = shape.length();
    digit<0>(u, shape, columns, count, ahead);
    if constexpr (Primes > 1) digit<1>(u, shape, columns + length, count, ahead);
    if constexpr (Primes > 2) digit<2>(u, shape, columns + 2 * length, count, ahead);
    if constexpr (Primes > 3) digit<3>(u, shape, columns + 3 * length, count, ahead);
  }

 private:
  static constexpr std::size_t kGroup = 8;  // independent chains, side by side

  // Scales the residue x, and then peels off each earlier digit: x becomes (x - u) / its prime,
  // where u has a size of at most 17/16.
  template <unsigned Index>
  BIGMUL_INLINE static void digit(Batch& u, const TransformShape& shape, const Residue* columns,
                                  std::size_t count, std::size_t ahead) {
    const PrimeConstants& constants = kPrimeConstants[Index];
    const Ring ring(shape, Index);
    const Field& field = ring.field();
    const bool streamed = shape.streamed;
    const auto scale = ring.scale(shape.levels + shape.absent_levels);
    Crown<Ring>::ascend(ring, u[Index].data(), columns, count);
    for (std::size_t column = 0; column < count; column += kGroup) {
      if (streamed) prefetch_columns<Ring, kGroup>(columns + column, ahead * sizeof(Residue));
      std::array<Residue, kGroup> x;
      BIGMUL_UNROLL
      for (std::size_t i = 0; i < kGroup; ++i) x[i] = field.lift(u[Index][column + i]);
      auto factor = scale;
      BIGMUL_UNROLL
      for (unsigned earlier = 0; earlier < Index; ++earlier) {
        BIGMUL_UNROLL
        for (std::size_t i = 0; i < kGroup; ++i) {
          x[i] = field.template multiply<Form::lifted>(x[i], factor) - u[earlier][column + i];
          assert(field.has_size(x[i], Form::lifted, 3));
        }
        factor = field.constant(constants.earlier_inverses[earlier]);
      }
      BIGMUL_UNROLL
      for (std::size_t i = 0; i < kGroup; ++i) {
        u[Index][column + i] =
            field.canonical(field.template multiply<Form::positive>(x[i], factor));
      }
    }
  }
};

}  // namespace bigmul::detail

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
  static_assert(2 * Ring::kCrownSize <= 8, "what the crown leaves is multiplied unreduced");

  // Takes `count` columns, a multiple of the lanes. `columns` points into the first channel, and
  // the others follow at steps of shape.length().
  [[gnu::noinline]] static void digits(Batch& u, const TransformShape& shape,
                                       const Residue* columns, std::size_t count) {
    const auto levels = shape.levels + static_cast<unsigned>(std::countr_zero(kWidth));
    for (unsigned channel = 0; channel < Primes; ++channel, columns += shape.length()) {
      const PrimeConstants& constants = kPrimeConstants[channel];
      const Ring ring(shape, channel);
      const Field& field = ring.field();
      auto& x = u[channel];
      for (std::size_t column = 0; column < count; column += kWidth) {
        const auto square = Crown<Ring>::ascend(ring, columns + column);
        BIGMUL_UNROLL
        for (std::size_t i = 0; i < kWidth; ++i) {
          assert(field.has_size(square[i], Form::centred, 2 * Ring::kCrownSize));
          x[column + i] = field.lift(square[i]);
        }
      }

      // Undo the inverse's factors of two, and any division at the leaves. Then peel off each
      // earlier digit: x becomes (x - u) / its prime, where u has a size of at most 17/16.
      auto factor = Field::constant(constants.scales[Field::kDividesSums ? 1 : 0][levels]);
      for (unsigned earlier = 0; earlier < channel; ++earlier) {
        for (std::size_t i = 0; i < count; ++i) {
          x[i] = field.template multiply<Form::lifted>(x[i], factor) - u[earlier][i];
          assert(field.has_size(x[i], Form::lifted, 3));
        }
        factor = Field::constant(constants.earlier_inverses[earlier]);
      }
      for (std::size_t i = 0; i < count; ++i) {
        x[i] = field.canonical(field.template multiply<Form::positive>(x[i], factor));
      }
    }
  }
};

}  // namespace bigmul::detail

// From residues to mixed-radix digits, by Garner's algorithm.
#pragma once

#include "kernels/transform/prime_ring.hpp"

namespace bigmul::detail {

// A coefficient below the product of the first Primes primes is u0 + p0 u1 + p0 p1 u2 + ..., with
// each u in [0, its prime). This finds the u of `lanes` columns at a time.
template <class Field, std::size_t Primes>
struct Garner {
  using Ring = PrimeRing<Field>;
  using Square = typename Crown<Ring>::Square;
  static constexpr std::size_t kWidth = Field::Lanes::kWidth;

  // `columns` points into the first channel, and the others follow at steps of shape.length().
  BIGMUL_INLINE static void digits(std::array<Square, Primes>& u, const TransformShape& shape,
                                   const typename Field::Residue* columns) {
    const auto levels = shape.levels + static_cast<unsigned>(std::countr_zero(kWidth));
    for (unsigned channel = 0; channel < Primes; ++channel) {
      const PrimeConstants& constants = kPrimeConstants[channel];
      const Ring ring(shape, channel);
      const Field& field = ring.field();
      Square v = Crown<Ring>::ascend(ring, columns + channel * shape.length());

      // Undo the inverse's factors of two, and any division at the leaves. Then peel off each
      // earlier digit: x becomes (x - u) / its prime. x has size 1 and u at most 17/16.
      auto factor = Field::constant(constants.scales[Field::kDividesSums ? 1 : 0][levels]);
      for (unsigned earlier = 0; earlier < channel; ++earlier) {
        BIGMUL_UNROLL
        for (std::size_t i = 0; i < kWidth; ++i) {
          v[i] = field.template multiply<Form::centred>(field.lift(v[i]), factor) - u[earlier][i];
        }
        factor = Field::constant(constants.earlier_inverses[earlier]);
      }
      BIGMUL_UNROLL
      for (std::size_t i = 0; i < kWidth; ++i) {
        assert(field.has_size(v[i], Form::centred, 4));
        u[channel][i] =
            field.canonical(field.template multiply<Form::positive>(field.lift(v[i]), factor));
      }
    }
  }
};

}  // namespace bigmul::detail

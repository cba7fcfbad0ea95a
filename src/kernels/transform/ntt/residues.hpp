// The NTT's way out for polynomials modulo a word. Their way in is ntt.hpp's, with 64-bit digits.
#pragma once

#include "kernels/transform/ntt/garner.hpp"
#include "kernels/transform/stripe_words.hpp"

namespace bigmul::detail {

template <class Field>
class Residues {
  using Lanes = typename Field::Lanes;
  using Residue = typename Field::Residue;
  using Words = typename Lanes::Words;
  using Reals = typename Lanes::Reals;

 public:
  static void store(Limbs result, const WordModulus& modulus, const TransformShape& shape,
                    const std::byte* columns, ColumnRange range) {
    static constexpr std::array kStores = {store_from<1>, store_from<2>, store_from<3>,
                                           store_from<4>};
    assert(shape.channels >= 1 && shape.channels <= kStores.size());
    kStores[shape.channels - 1](result, modulus, shape, reinterpret_cast<const Residue*>(columns),
                                range);
  }

 private:
  // The sum s of the digits times their weights, modulo m.
  //
  // `estimate` is s / m to within 22/128: each of four terms, below 2^47, errs by 2/128 from its
  // ratio and 1/128 from rounding, and the sums by 2/128, 4/128 and 4/128. With q the nearest
  // integer, r = s - q m lies in (-m, m), and is known modulo 2^64. If the estimate is over 1/4
  // from q, that side is r's sign. If not, |r| < m / 2 < 2^63 and its top bit is.
  template <std::size_t Primes>
  BIGMUL_INLINE static Words reduce(const typename Garner<Field, Primes>::Batch& u,
                                    std::size_t column, const WordModulus& m) {
    Words sum{};
    Reals estimate{};
    BIGMUL_UNROLL
    for (std::size_t i = 0; i < Primes; ++i) {
      const Words digit = Field::to_words(u[i][column]);
      sum += digit * m.weights[i];
      estimate += (Lanes::from_bits(digit + kRounderBits) - kRounder) * m.ratios[i];
    }
    const Reals rounded = estimate + kRounder;
    const Reals excess = estimate - (rounded - kRounder);
    const Words r = sum - (Lanes::bits_of(rounded) - kRounderBits) * m.modulus;
    const Words sign = excess * excess > 1.0 / 16 ? Lanes::bits_of(excess) : r;
    return r + (-(sign >> (kLimbBits - 1)) & m.modulus);
  }

  template <std::size_t Primes>
  static void store_from(Limbs result, const WordModulus& shared_modulus,
                         const TransformShape& shape, const Residue* columns, ColumnRange range) {
    const WordModulus modulus = shared_modulus;  // a copy, which no store can alias
    const std::size_t length = shape.length();
    const std::size_t end = range.begin + range.count;
    for (std::size_t first = range.begin; first < end; first += kBatchColumns) {
      const std::size_t count = std::min(kBatchColumns, end - first);
      typename Garner<Field, Primes>::Batch u;
      Garner<Field, Primes>::digits(u, shape, columns + first, count, range.count);
      std::array<Words, kBatchColumns> words;
      for (std::size_t i = 0; i < count; ++i) {
        words[i] = reduce<Primes>(u, i, modulus);
      }
      write_stripes<Lanes>(result, length, first, words.data(), count);
    }
  }
};

}  // namespace bigmul::detail

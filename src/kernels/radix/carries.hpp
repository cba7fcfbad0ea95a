// The transforms' ways out to groups. Each lane carries along its own stripe, in doubles.
#pragma once

#include "kernels/radix/characters.hpp"
#include "kernels/radix/divider.hpp"
#include "kernels/transform/fft/fft.hpp"
#include "kernels/transform/ntt/garner.hpp"
#include "kernels/transform/stripe_words.hpp"

namespace bigmul::detail {

template <class Lanes>
class Carrier {
  using Divider = RealDivider<Lanes>;
  using Words = typename Lanes::Words;
  using Reals = typename Lanes::Reals;

 public:
  BIGMUL_INLINE explicit Carrier(Limb radix) : by_radix_(static_cast<double>(radix)) {}

  // Takes a coefficient and returns its group. If every coefficient is at most C in size, a
  // carry is at most C / (radix - 1) + 1. The sum of the two must suit the divider.
  BIGMUL_INLINE Words next(Reals coefficient) {
    Reals sum = coefficient + carry_;
    carry_ = by_radix_.divide(sum);
    return Divider::to_words(sum);
  }

  [[nodiscard]] BIGMUL_INLINE Words carry() const { return Divider::to_words(carry_); }

 private:
  Divider by_radix_;
  Reals carry_{};
};

template <class Lanes>
class FftGroups {
  using Ring = ComplexRing<Lanes>;
  using Words = typename Lanes::Words;
  using Reals = typename Lanes::Reals;
  static constexpr std::size_t kWidth = Lanes::kWidth;

 public:
  // The bound that makes rounding exact also keeps the coefficients below 2^48.
  static void store(Limbs groups, Limb radix, const TransformShape& shape, const std::byte* data,
                    ColumnRange range, Spills spills) {
    const Ring ring(shape, 0);
    const Reals scale = Fft<Lanes>::scale_of(shape);
    const auto* const columns = reinterpret_cast<const typename Ring::Value*>(data);
    const std::size_t length = shape.length();
    const std::size_t end = range.begin + range.count;
    Carrier<Lanes> real(radix);
    Carrier<Lanes> imaginary(radix);
    for (std::size_t first = range.begin; first < end; first += kBatchColumns) {
      const std::size_t count = std::min(kBatchColumns, end - first);
      std::array<std::array<Words, kBatchColumns>, 2> words;
      for (std::size_t column = 0; column < count; column += kWidth) {
        const auto v = Crown<Ring>::ascend(ring, columns + first + column);
        BIGMUL_UNROLL
        for (std::size_t i = 0; i < kWidth; ++i) {
          words[0][column + i] = real.next(nearest(v[i].re, scale));
          words[1][column + i] = imaginary.next(nearest(v[i].im, scale));
        }
      }
      write_stripes<Lanes>(groups, length, first, words[0].data(), count);
      write_stripes<Lanes>(groups, length, kWidth * length + first, words[1].data(), count);
    }
    const std::array<Words, 2> carries = {real.carry(), imaginary.carry()};
    for (std::size_t stripe = 0; stripe < 2 * kWidth; ++stripe) {
      spills.first[stripe * spills.stride] =
          static_cast<std::int64_t>(Lanes::lane(carries[stripe / kWidth], stripe % kWidth));
    }
  }

 private:
  // The scale is a power of two, so only the sum rounds.
  BIGMUL_INLINE static Reals nearest(Reals x, Reals scale) {
    return Lanes::multiply_add(x, scale, Lanes::splat_real(kRounder)) - kRounder;
  }
};

template <class Field>
class NttGroups {
  using Lanes = typename Field::Lanes;
  using Residue = typename Field::Residue;
  using Words = typename Lanes::Words;
  using Reals = typename Lanes::Reals;
  using Divider = RealDivider<Lanes>;
  static constexpr std::size_t kWidth = Lanes::kWidth;

  // What is waiting to be carried, from the next group up.
  template <std::size_t Primes>
  using Places = std::array<Words, RadixWeights::kPlaces[Primes - 1] + 1>;

 public:
  static void store(Limbs groups, Limb radix, const RadixWeights& weights,
                    const TransformShape& shape, const std::byte* columns, ColumnRange range,
                    Spills spills) {
    assert(shape.channels == 3 || shape.channels == 4);
    const auto store_all = shape.channels == 3 ? store_from<3> : store_from<4>;
    store_all(groups, radix, weights, shape, reinterpret_cast<const Residue*>(columns), range,
              spills);
  }

 private:
  // Adds u0 + p0 u1 + p0 p1 u2 + ... to the places, in radix R.
  //
  // At each place, s is a sum of up to three terms u * piece. `estimate` is s / R to within 15/128:
  // each term, below 2^47, errs by 2/128 from its ratio and 1/128 from rounding, and the sums by
  // 2/128 and 4/128. With q the nearest integer, s - q R is below R in size, and so is known from
  // its value modulo 2^64. It stays here, and q goes to the next place.
  //
  // Columns are two places apart, so one group collects the q of at most six terms, or of four and
  // u0, and three remainders: less than 9 * 2^47 + 4 in all.
  template <std::size_t Primes>
  BIGMUL_INLINE static void add_coefficient(Places<Primes>& places,
                                            const typename Garner<Field, Primes>::Batch& u,
                                            std::size_t column, Limb radix,
                                            const RadixWeights& weights) {
    places[0] += Field::to_words(u[0][column]);
    BIGMUL_UNROLL
    for (std::size_t place = 0; place + 1 < places.size(); ++place) {
      Words sum{};
      Reals estimate{};
      BIGMUL_UNROLL
      for (std::size_t i = 1; i < Primes; ++i) {
        if (place >= RadixWeights::kPlaces[i]) continue;
        const Words digit = Field::to_words(u[i][column]);
        sum += digit * weights.pieces[i][place];
        estimate += Divider::to_reals(digit) * weights.ratios[i][place];
      }
      const Words quotient = Divider::to_words(estimate);
      places[place] += sum - quotient * radix;
      places[place + 1] += quotient;
    }
  }

  template <std::size_t Primes>
  static void store_from(Limbs groups, Limb radix, const RadixWeights& weights,
                         const TransformShape& shape, const Residue* columns, ColumnRange range,
                         Spills spills) {
    const std::size_t length = shape.length();
    const std::size_t end = range.begin + range.count;
    Carrier<Lanes> carrier(radix);
    Places<Primes> places{};
    for (std::size_t first = range.begin; first < end; first += kBatchColumns) {
      const std::size_t count = std::min(kBatchColumns, end - first);
      typename Garner<Field, Primes>::Batch u;
      Garner<Field, Primes>::digits(u, shape, columns + first, count, range.count);
      std::array<Words, 2 * kBatchColumns> words;
      for (std::size_t i = 0; i < count; ++i) {
        add_coefficient<Primes>(places, u, i, radix, weights);
        words[2 * i] = carrier.next(Divider::to_reals(places[0]));
        words[2 * i + 1] = carrier.next(Divider::to_reals(places[1]));
        BIGMUL_UNROLL
        for (std::size_t place = 0; place < places.size(); ++place) {
          places[place] = place + 2 < places.size() ? places[place + 2] : Words{};
        }
      }
      write_stripes<Lanes>(groups, 2 * length, 2 * first, words.data(), 2 * count);
    }
    places[0] += carrier.carry();

    // A spill is below 2^192 / (R^2 - 1) < 2^127, so it does not matter if a step wraps.
    for (std::size_t stripe = 0; stripe < kWidth; ++stripe) {
      DoubleLimb spill = 0;
      BIGMUL_UNROLL
      for (std::size_t place = places.size() - 2; place > 0; --place) {
        const auto left_over = static_cast<std::int64_t>(Lanes::lane(places[place - 1], stripe));
        spill = spill * radix + static_cast<DoubleLimb>(SignedDoubleLimb{left_over});
      }
      spills.first[stripe * spills.stride] = static_cast<SignedDoubleLimb>(spill);
    }
  }
};

// The FFT's lanes also do the characters.
template <class Lanes, class Field>
inline constexpr RadixKernels kRadixKernels = {
    .count_digits = Characters<Lanes>::count_digits,
    .pack = Characters<Lanes>::pack,
    .spell = Characters<Lanes>::spell,
    .store_fft = FftGroups<Lanes>::store,
    .store_ntt = NttGroups<Field>::store,
};

}  // namespace bigmul::detail

// The NTT's way in and out: digits to residues, and residues to limbs.
//
// A digit is wider than a lane, so both ways work on its two halves.
#pragma once

#include "kernels/transform/ntt/garner.hpp"
#include "kernels/transform/stripe_writer.hpp"

namespace bigmul::detail {

template <class Field>
class Ntt {
  using Lanes = typename Field::Lanes;
  using Ring = PrimeRing<Field>;
  using Residue = typename Field::Residue;
  using Square = typename Crown<Ring>::Square;
  using Words = typename Lanes::Words;
  static constexpr std::size_t kWidth = Lanes::kWidth;

 public:
  static constexpr TransformKernels table() {
    TransformKernels kernels = Tree<Ring>::table();
    kernels.load = load;
    kernels.store = store;
    return kernels;
  }

 private:
  // Reads the first Stripes stripes; the others are zero. A digit's residue has size 2, so a
  // column's is at most 5.
  template <std::size_t Stripes>
  static void load_stripes(Channel channel, const DigitSource& source, ColumnRange range,
                           Residue* to) {
    const TransformShape& shape = *channel.shape;
    const Ring ring(shape, channel.index);
    const Field& field = ring.field();
    const unsigned bits = shape.digit_bits;
    const unsigned half = bits / 2;
    const bool streamed = shape.streamed;
    const typename Lanes::HalvesReader reader(bits);
    const Words mask = Lanes::splat(low_mask(half));
    const auto weight = field.constant(shape.half_weights != nullptr
                                           ? shape.half_weights[channel.index]
                                           : kPrimeConstants[channel.index].powers_of_two[half]);
    const std::size_t stripe_bytes = shape.length() * bits / 8;
    const bool in_place = to == reinterpret_cast<Residue*>(channel.columns) + range.begin;

    // The halves are read a square ahead of their joining, which would otherwise wait for them.
    std::array<Residue, Stripes> low;
    std::array<Residue, Stripes> high;
    const auto read_halves = [&](std::size_t column) BIGMUL_INLINE_LAMBDA {
      const std::size_t bit = column * bits;
      const auto phase = static_cast<unsigned>(bit % 8);
      BIGMUL_UNROLL
      for (std::size_t i = 0; i < Stripes; ++i) {
        const std::byte* const window = source.window(bit / 8 + i * stripe_bytes);
        if (streamed) [[unlikely]] {
          Lanes::prefetch(window, range.count * bits / 8);
          if (kWidth > 4) Lanes::prefetch(window, range.count * bits / 8 + kCacheLine);
        }
        const auto halves = reader.read(window, phase);
        high[i] = Field::from_words(halves.high & mask);
        low[i] = Field::from_words(halves.low & mask);
      }
    };

    const std::size_t end = range.begin + range.count;
    read_halves(range.begin);
    for (std::size_t first = range.begin; first < end; first += kBatchColumns) {
      const std::size_t count = std::min(kBatchColumns, end - first);
      Residue* const batch = to + (first - range.begin);
      for (std::size_t column = 0; column < count; column += kWidth) {
        BIGMUL_UNROLL
        for (std::size_t i = 0; i < Stripes; ++i) {
          batch[column + i] = low[i] + field.template multiply<Form::lifted>(high[i], weight);
        }
        read_halves(first + column + kWidth);
        if (streamed && in_place)
          prefetch_columns<Ring, kWidth>(batch + column, range.count * sizeof(Residue));
      }
      if (shape.negacyclic) {
        Crown<Ring>::each_square(batch, batch, count, [&](Square& v) BIGMUL_INLINE_LAMBDA {
          ring.template twist<Stripes>(v);
        });
      }
      Crown<Ring>::descend(batch, count, [&](Square& v) BIGMUL_INLINE_LAMBDA {
        ring.template forward_crown<(Stripes < kWidth)>(v);
      });
    }
  }

  static Limb load(Channel channel, const DigitSource& source, ColumnRange range, std::byte* to) {
    const std::size_t capacity = kWidth * channel.shape->length() * channel.shape->digit_bits;
    assert(source.bits() <= capacity);
    assert(channel.shape->digit_bits / 2 < kPrimeBits + (channel.shape->half_weights != nullptr));
    const auto [full, half] =
        split_at_upper_half(range, source.bits(), capacity / 2, channel.shape->digit_bits);
    auto* const columns = reinterpret_cast<Residue*>(to);
    if (full.count != 0) load_stripes<kWidth>(channel, source, full, columns);
    if (half.count != 0)
      load_stripes<divide_up(kWidth, 2)>(channel, source, half, columns + full.count);
    return 0;
  }

  // Digit `place` of a number in radix 2^half.
  BIGMUL_INLINE static Limb piece_of(const std::array<Limb, kPrimes.size()>& number,
                                     std::size_t place, unsigned half) {
    const std::size_t limb = place * half / kLimbBits;
    const DoubleLimb pair = DoubleLimb{number[limb + 1]} << kLimbBits | number[limb];
    return low_limb(pair >> place * half % kLimbBits) & low_mask(half);
  }

  // Modulo x^N + 1 coefficients have signs. One whose last digit is over half of its prime is
  // negative, and the primes' product too large.
  template <std::size_t Primes>
  class Signs {
   public:
    BIGMUL_INLINE explicit Signs(unsigned half) {
      BIGMUL_UNROLL
      for (std::size_t place = 0; place <= Primes; ++place) {
        pieces_[place] = piece_of(kPrimeConstants[Primes - 1].product, place, half);
      }
    }

    BIGMUL_INLINE void correct(std::array<Words, Primes + 1>& places, Residue last_digit) const {
      const Words negative =
          -((kPrimes[Primes - 1] / 2 - Field::to_words(last_digit)) >> (kLimbBits - 1));
      BIGMUL_UNROLL
      for (std::size_t place = 0; place <= Primes; ++place)
        places[place] -= negative & pieces_[place];
    }

   private:
    std::array<Limb, Primes + 1> pieces_;
  };

  // Sums u0 + p0 u1 + p0 p1 u2 + ... in radix 2^half. The weight of u[i] is cut into i + 1 pieces
  // of that size, each shifted so that the field's split falls on the boundary between two places.
  template <std::size_t Primes>
  class Weights {
   public:
    BIGMUL_INLINE explicit Weights(unsigned half) : shift_(Field::kSplitBits - half) {
      assert(half * Primes >= kPrimeBits * (Primes - 1));
      BIGMUL_UNROLL
      for (std::size_t i = 0; i < Primes; ++i) {
        BIGMUL_UNROLL
        for (std::size_t place = 0; place <= i; ++place) {
          const Limb piece = piece_of(kPrimeConstants[i].earlier_product, place, half);
          pieces_[i][place] = Field::split_factor(piece << shift_);
        }
      }
    }

    // Adds less than 2^51 to each place.
    BIGMUL_INLINE void add_coefficient(std::array<Words, Primes + 1>& places,
                                       const typename Garner<Field, Primes>::Batch& u,
                                       std::size_t column) const {
      places[0] += Field::to_words(u[0][column]);
      BIGMUL_UNROLL
      for (std::size_t place = 0; place < Primes; ++place) {
        typename Field::Sum sum = Field::empty_sum();
        BIGMUL_UNROLL
        for (std::size_t i = place == 0 ? 1 : place; i < Primes; ++i) {
          Field::add_product(sum, u[i][column], pieces_[i][place]);
        }
        places[place] += Field::low_half(sum, shift_);
        places[place + 1] += Field::high_half(sum);
      }
    }

   private:
    std::array<std::array<Residue, Primes>, Primes> pieces_;
    unsigned shift_;
  };

  template <std::size_t Primes>
  static void store_from(Limbs product, const TransformShape& shape, const Residue* columns,
                         ColumnRange range, Spills spills) {
    const unsigned half = shape.digit_bits / 2;
    const Weights<Primes> weights(half);
    const bool negacyclic = shape.negacyclic;
    const Signs<Primes> signs(half);
    StripeQueue<Lanes, 1> queue(product, shape, range);
    StripeWriter<Lanes, 1> writer(queue, half);
    const Words bias = writer.bias();
    std::array<Words, Primes + 1> places;  // from the next half digit up, each with the bias
    BIGMUL_UNROLL
    for (std::size_t place = 0; place <= Primes; ++place) places[place] = bias;
    for (std::size_t done = 0; done < range.count; done += kBatchColumns) {
      const std::size_t count = std::min(kBatchColumns, range.count - done);
      typename Garner<Field, Primes>::Batch u;
      const Residue* const batch = columns + range.begin + done;
      Garner<Field, Primes>::digits(u, shape, batch, count, range.count);
      for (std::size_t column = 0; column < count; ++column) {
        weights.add_coefficient(places, u, column);
        if (negacyclic) signs.correct(places, u[Primes - 1][column]);
        writer.put({places[0]});
        writer.put({places[1]});
        BIGMUL_UNROLL
        for (std::size_t place = 0; place <= Primes; ++place) {
          places[place] = place + 2 <= Primes ? places[place + 2] : bias;
        }
      }
      writer.flush();
    }
    places[0] += writer.finish()[0];

    // A spill is below 2^(48 Primes - 2 half + 1), which fits.
    std::array<std::array<std::int64_t, kWidth>, Primes - 1> left_over;
    BIGMUL_UNROLL
    for (std::size_t place = 0; place + 1 < Primes; ++place) {
      Lanes::store(left_over[place].data(), places[place] - bias);
    }
    for (std::size_t stripe = 0; stripe < kWidth; ++stripe) {
      SignedDoubleLimb spill = left_over[Primes - 2][stripe];
      BIGMUL_UNROLL
      for (std::size_t place = Primes - 2; place > 0; --place) {
        spill = (spill << half % kLimbBits) + left_over[place - 1][stripe];
      }
      spills.first[stripe * spills.stride] = spill;
    }
  }

  static void store(Limbs product, const TransformShape& shape, const std::byte* columns,
                    ColumnRange range, Spills spills) {
    assert(!shape.negacyclic ||
           shape.digit_bits / 2 * (shape.channels + 1) >= kPrimeBits * shape.channels);
    assert(shape.channels == 3 || shape.channels == 4);
    const auto store_all = shape.channels == 3 ? store_from<3> : store_from<4>;
    store_all(product, shape, reinterpret_cast<const Residue*>(columns), range, spills);
  }
};

}  // namespace bigmul::detail

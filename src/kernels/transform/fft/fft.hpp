// The FFT's way in and out: balanced digits to complex points, and rounded points to limbs.
//
// Modulo x^N - i, digit N + j of a real polynomial is the imaginary part of point j. So N points
// hold 2N digits, and their product is the real product modulo x^2N + 1.
#pragma once

#include "kernels/transform/fft/complex_ring.hpp"
#include "kernels/transform/stripe_writer.hpp"

namespace bigmul::detail {

template <class Lanes>
class Fft {
  using Ring = ComplexRing<Lanes>;
  using Value = typename Ring::Value;
  using Square = typename Crown<Ring>::Square;
  using Words = typename Lanes::Words;
  using Reals = typename Lanes::Reals;
  static constexpr std::size_t kWidth = Lanes::kWidth;

 public:
  static constexpr TransformKernels table() {
    TransformKernels kernels = Tree<Ring>::table();
    kernels.fused = Lanes::kFused;
    kernels.load = load;
    kernels.store = store;
    kernels.store_if_near = round_and_store<true>;
    kernels.rounding_error = rounding_error;
    return kernels;
  }

  // Undoes the inverse's factors of two, but for `kept` of them.
  BIGMUL_INLINE static Reals scale_of(const TransformShape& shape, unsigned kept = 0) {
    constexpr Limb kExponentOfOne = 1023;
    constexpr auto kCrownLevels = static_cast<unsigned>(std::countr_zero(kWidth));
    return Lanes::from_bits(
        Lanes::splat((kExponentOfOne + kept - kCrownLevels - shape.levels) << 52));
  }

 private:
  // Reads each field of w bits as signed and adds the bit below it. That bit is the sign of the
  // field below, so the digits still sum to the operand; they lie in [-2^(w-1), 2^(w-1)], and no
  // carry runs from one to the next.
  class BalancedDigits {
   public:
    BIGMUL_INLINE explicit BalancedDigits(unsigned bits) : fields_(bits), bits_(bits) {}

    // Reads `count` digits, a multiple of 8. The window starts a byte below the first field.
    BIGMUL_INLINE void read(std::int32_t* to, const std::byte* window, std::size_t count) const {
      BIGMUL_UNROLL
      for (std::size_t i = 0; i < kBatchColumns / 8; ++i) {
        if (i != 0 && 8 * i == count) break;
        Octet fields;
        fields_.read(fields, window + i * bits_);
        const Octet digits = (fields >> (31 - bits_)) - (fields >> (32 - bits_));
        std::memcpy(to + 8 * i, &digits, sizeof digits);
      }
    }

   private:
    typename Lanes::OctetReader fields_;  // each with the bit below it
    unsigned bits_;
  };

  template <bool Imaginary>
  static Limb load_points(Channel channel, const DigitSource& source, ColumnRange range,
                          Value* to) {
    constexpr std::size_t kStripes = Imaginary ? 2 * kWidth : kWidth;
    const TransformShape& shape = *channel.shape;
    const Ring ring(shape, 0);
    const unsigned bits = shape.digit_bits;
    const BalancedDigits reader(bits);
    const std::size_t stripe_bytes = shape.length() * bits / 8;
    const bool in_place = to == reinterpret_cast<Value*>(channel.columns) + range.begin;
    const std::size_t ahead = shape.streamed && in_place ? range.count * sizeof(Value) : 0;
    Reals squares{};
    for (std::size_t done = 0; done < range.count; done += kBatchColumns) {
      const std::size_t count = std::min(kBatchColumns, range.count - done);
      // One window holds a stripe's digits, of up to three bytes each, for the whole batch.
      static_assert(3 * (kBatchColumns - 8) + sizeof(Octet) <= DigitSource::kWindow);
      alignas(Octet) std::array<std::array<std::int32_t, kBatchColumns>, kStripes> digits;
      const std::size_t byte = (range.begin + done) / 8 * bits;
      BIGMUL_UNROLL
      for (std::size_t i = 0; i < kStripes; ++i) {
        reader.read(digits[i].data(), source.window_from_below(byte + i * stripe_bytes), count);
      }
      BIGMUL_PRAGMA(GCC unroll 1)
      for (std::size_t column = 0; column < count; column += kWidth) {
        Square v;
        Reals new_squares{};
        BIGMUL_UNROLL
        for (std::size_t i = 0; i < kStripes; ++i) {
          const Reals digit = Lanes::load_as_reals(&digits[i][column]);
          new_squares = Lanes::multiply_add(digit, digit, new_squares);
          (i < kWidth ? v[i].re : v[i - kWidth].im) = digit;
        }
        squares += new_squares;
        Imaginary ? ring.forward_crown(v) : ring.forward_real_crown(v);
        Ring::transpose(v);
        BIGMUL_UNROLL
        for (std::size_t i = 0; i < kWidth; ++i) to[done + column + i] = Ring::copy(v[i]);
        if (ahead != 0) prefetch_columns<Ring, kWidth>(to + done + column, ahead);
      }
    }
    Limb total = 0;
    for (std::size_t i = 0; i < kWidth; ++i) {
      total += static_cast<Limb>(static_cast<std::int64_t>(Lanes::lane(squares, i)));
    }
    return total;
  }

  static Limb load(Channel channel, const DigitSource& source, ColumnRange range, std::byte* to) {
    const std::size_t real_bits = kWidth * channel.shape->length() * channel.shape->digit_bits;
    assert(source.bits() <= 2 * real_bits);  // the caller leaves the very top bit, a sign, clear
    const auto [full, half] =
        split_at_upper_half(range, source.bits() + 1, real_bits, channel.shape->digit_bits);
    auto* const columns = reinterpret_cast<Value*>(to);
    return (full.count != 0 ? load_points<true>(channel, source, full, columns) : 0) +
           (half.count != 0 ? load_points<false>(channel, source, half, columns + full.count) : 0);
  }

  static void store(Limbs product, const TransformShape& shape, const std::byte* data,
                    ColumnRange range, Spills spills) {
    round_and_store<false>(product, shape, data, range, spills);
  }

  // A coefficient is within 1/16 of an integer just when 8 times it rounds to a multiple of 8. It
  // is below 2^48, so kRounder can do that.
  template <bool Checked>
  static bool round_and_store(Limbs product, const TransformShape& shape, const std::byte* data,
                              ColumnRange range, Spills spills) {
    static_assert(kNearDistance == 0x1p-4);
    const Ring ring(shape, 0);
    const Reals scale = scale_of(shape);
    const Reals fine_scale = scale_of(shape, 3);
    const Reals fine_rounder = Lanes::from_bits(Lanes::splat(kRounderBits));
    Words eighths{};

    const auto* const columns = reinterpret_cast<const Value*>(data) + range.begin;
    const std::size_t ahead = shape.streamed ? range.count * sizeof(Value) : 0;
    StripeQueue<Lanes, 2> queue(product, shape, range);
    StripeWriter<Lanes, 2> writer(queue, shape.digit_bits);
    const Reals rounder = Lanes::from_bits(writer.bias());
    for (std::size_t first = 0; first < range.count; first += kBatchColumns) {
      const std::size_t count = std::min(kBatchColumns, range.count - first);
      std::array<Value, kBatchColumns> x;
      Crown<Ring>::ascend(ring, x.data(), columns + first, count);
      for (std::size_t column = 0; column < count; column += 8) {
        BIGMUL_UNROLL
        for (std::size_t i = 0; i < 8; ++i) {
          const Value& point = x[column + i];
          if (ahead != 0) prefetch_columns<Ring, 1>(columns + first + column + i, ahead);
          writer.put({Lanes::bits_of(Lanes::multiply_add(point.re, scale, rounder)),
                      Lanes::bits_of(Lanes::multiply_add(point.im, scale, rounder))});
          if constexpr (Checked) {
            eighths |= Lanes::bits_of(Lanes::multiply_add(point.re, fine_scale, fine_rounder)) |
                       Lanes::bits_of(Lanes::multiply_add(point.im, fine_scale, fine_rounder));
          }
        }
      }
      writer.flush();
    }
    const auto carries = writer.finish();
    for (std::size_t stripe = 0; stripe < 2 * kWidth; ++stripe) {
      spills.first[stripe * spills.stride] =
          static_cast<std::int64_t>(Lanes::lane(carries[stripe / kWidth], stripe % kWidth));
    }
    return Lanes::all((eighths & 7) == 0);
  }

  static double rounding_error(const TransformShape& shape, const std::byte* data) {
    const Ring ring(shape, 0);
    const Reals scale = scale_of(shape);
    double worst = 0;
    for (std::size_t column = 0; column < shape.length(); column += kWidth) {
      const Square v = Crown<Ring>::ascend(ring, reinterpret_cast<const Value*>(data) + column);
      for (std::size_t i = 0; i < 2 * kWidth; ++i) {
        const Reals x = (i % 2 == 0 ? v[i / 2].re : v[i / 2].im) * scale;
        const Reals error = x - ((x + kRounder) - kRounder);
        for (std::size_t lane = 0; lane < kWidth; ++lane) {
          worst = std::max(worst, __builtin_fabs(Lanes::lane(error, lane)));
        }
      }
    }
    return worst;
  }
};

}  // namespace bigmul::detail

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
    kernels.rounding_error = rounding_error;
    return kernels;
  }

  // Undoes the inverse's factors of two.
  BIGMUL_INLINE static Reals scale_of(const TransformShape& shape) {
    constexpr Limb kExponentOfOne = 1023;
    constexpr auto kCrownLevels = static_cast<unsigned>(std::countr_zero(kWidth));
    return Lanes::from_bits(Lanes::splat((kExponentOfOne - kCrownLevels - shape.levels) << 52));
  }

 private:
  // Reads each field of w bits as signed and adds the bit below it. That bit is the sign of the
  // field below, so the digits still sum to the operand; they lie in [-2^(w-1), 2^(w-1)], and no
  // carry runs from one to the next.
  class BalancedDigits {
   public:
    BIGMUL_INLINE explicit BalancedDigits(unsigned bits)
        : fields_(7, bits),
          mask_(Lanes::splat(low_mask(bits + 1))),
          sign_(Lanes::splat(Limb{1} << bits)),
          zero_(Lanes::from_bits(Lanes::splat(kRounderBits + (Limb{1} << (bits - 1))))) {}

    // The window starts a byte below the first field.
    [[nodiscard]] BIGMUL_INLINE Reals read(const std::byte* window, unsigned phase) const {
      const Words raised = (fields_.read(window, phase) & mask_) ^ sign_;
      return Lanes::from_bits((raised + (2 * kRounderBits + 1)) >> 1) - zero_;
    }

   private:
    typename Lanes::ShortFieldReader fields_;
    Words mask_;
    Words sign_;
    Reals zero_;
  };

  template <bool Imaginary>
  static Limb load_points(Channel channel, const DigitSource& source, ColumnRange range,
                          Value* to) {
    const TransformShape& shape = *channel.shape;
    const Ring ring(shape, 0);
    const unsigned bits = shape.digit_bits;
    const BalancedDigits digits(bits);
    const std::size_t stripe_bytes = shape.length() * bits / 8;
    const bool in_place = to == reinterpret_cast<Value*>(channel.columns) + range.begin;
    const std::size_t ahead = shape.streamed && in_place ? range.count * sizeof(Value) : 0;
    Reals squares{};
    const std::size_t end = range.begin + range.count;
    for (std::size_t first = range.begin; first < end; first += kBatchColumns) {
      // One window holds a stripe's digits, of up to three bytes each, for the whole batch.
      static_assert(3 * kBatchColumns + 4 * kWidth <= DigitSource::kWindow);
      std::array<const std::byte*, Imaginary ? 2 * kWidth : kWidth> windows;
      BIGMUL_UNROLL
      for (std::size_t i = 0; i < windows.size(); ++i) {
        windows[i] = source.window_from_below(first * bits / 8 + i * stripe_bytes);
      }
      const std::size_t count = std::min(kBatchColumns, end - first);
      Value* const batch = to + (first - range.begin);
      for (std::size_t column = 0; column < count; column += kWidth) {
        const std::size_t byte = column * bits / 8;
        const unsigned phase = column * bits % 8;
        Reals new_squares{};
        BIGMUL_UNROLL
        for (std::size_t i = 0; i < windows.size(); ++i) {
          const Reals digit = digits.read(windows[i] + byte, phase);
          new_squares = Lanes::multiply_add(digit, digit, new_squares);
          (i < kWidth ? batch[column + i].re : batch[column + i - kWidth].im) = digit;
        }
        squares += new_squares;
        if (ahead != 0) prefetch_columns<Ring, kWidth>(batch + column, ahead);
      }
      Crown<Ring>::descend(batch, count, [&](Square& v) BIGMUL_INLINE_LAMBDA {
        Imaginary ? ring.forward_crown(v) : ring.forward_real_crown(v);
      });
    }
    Limb total = 0;
    for (std::size_t i = 0; i < kWidth; ++i) {
      total += static_cast<Limb>(static_cast<std::int64_t>(Lanes::lane(squares, i)));
    }
    return total;
  }

  static Limb load(Channel channel, const DigitSource& source, ColumnRange range, std::byte* to) {
    const std::size_t real_bits = kWidth * channel.shape->length() * channel.shape->digit_bits;
    assert(source.bits() < 2 * real_bits);  // the top digit has room for the sign below it
    const auto [full, half] =
        split_at_upper_half(range, source.bits() + 1, real_bits, channel.shape->digit_bits);
    auto* const columns = reinterpret_cast<Value*>(to);
    return (full.count != 0 ? load_points<true>(channel, source, full, columns) : 0) +
           (half.count != 0 ? load_points<false>(channel, source, half, columns + full.count) : 0);
  }

  static void store(Limbs product, const TransformShape& shape, const std::byte* data,
                    ColumnRange range, Spills spills) {
    const Ring ring(shape, 0);
    const Reals scale = scale_of(shape);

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
        }
      }
      writer.flush();
    }
    const auto carries = writer.finish();
    for (std::size_t stripe = 0; stripe < 2 * kWidth; ++stripe) {
      spills.first[stripe * spills.stride] =
          static_cast<std::int64_t>(Lanes::lane(carries[stripe / kWidth], stripe % kWidth));
    }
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

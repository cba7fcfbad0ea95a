// Carries and packs digits into a product. Each lane works along a stripe of its own, so no carry
// or bit crosses lanes, and only whole limbs need transposing.
#pragma once

#include "kernels/transform/tree.hpp"

namespace bigmul::detail {

// Part p of a coefficient goes, lane by lane, to stripes p * lanes and up.
template <class Lanes, std::size_t Parts>
class StripeWriter {
  using Words = typename Lanes::Words;
  static constexpr std::size_t kWidth = Lanes::kWidth;

 public:
  // Packed limbs wait here for flush. It is apart so that the writer can live in registers.
  static constexpr std::size_t kQueueSize = 2 * kBatchColumns;
  using Queue = std::array<std::array<Words, kQueueSize>, Parts>;

  // The columns of `range` come in digits of `digit_bits`, which is at most 48.
  BIGMUL_INLINE StripeWriter(Queue& queue, Limbs product, const TransformShape& shape,
                             ColumnRange range, unsigned digit_bits)
      : queue_(queue),
        product_(std::as_writable_bytes(product)),
        stripe_bytes_(shape.length() * shape.digit_bits / 8),
        next_byte_(range.begin * shape.digit_bits / 8),
        end_byte_((range.begin + range.count) * shape.digit_bits / 8),
        ahead_(shape.streamed ? end_byte_ - next_byte_ : 0),
        bits_(digit_bits),
        carry_bias_(kRounderBits / low_mask(digit_bits)),
        mask_(Lanes::splat(low_mask(digit_bits))) {
    BIGMUL_UNROLL
    for (std::size_t part = 0; part < Parts; ++part) {
      carry_[part] = Lanes::splat(carry_bias_);
      limb_[part] = Words{};
    }
  }

  // Coefficients come with this added, so that a logical shift finds a signed carry. With the
  // carry's bias it makes that bias times 2^digit_bits, which leaves the digit alone. It is less
  // than a digit below kRounderBits, so a rounding addition can supply it for free.
  [[nodiscard]] BIGMUL_INLINE Words bias() const {
    return Lanes::splat(carry_bias_ * low_mask(static_cast<unsigned>(bits_)));
  }

  // Takes the next digit's coefficient, below 2^60 in size, plus bias().
  BIGMUL_INLINE void put(const std::array<Words, Parts>& coefficient) {
    std::array<Words, Parts> digit;
    BIGMUL_UNROLL
    for (std::size_t part = 0; part < Parts; ++part) {
      const Words sum = coefficient[part] + carry_[part];
      carry_[part] = sum >> Lanes::splat(bits_);
      digit[part] = sum & mask_;
      limb_[part] |= digit[part] << filled_;
    }
    filled_ += bits_;
    if (filled_ < kLimbBits) return;
    filled_ -= kLimbBits;
    BIGMUL_UNROLL
    for (std::size_t part = 0; part < Parts; ++part) {
      queue_[part][queued_ % kQueueSize] = limb_[part];
      limb_[part] = digit[part] >> (bits_ - filled_);
    }
    ++queued_;
  }

  // Call after every 2 * kBatchColumns digits, or sooner.
  BIGMUL_INLINE void flush() {
    while (queued_ >= written_ + kWidth) write_square();
  }

  // After a last flush, writes the rest and returns each stripe's signed carry.
  BIGMUL_INLINE std::array<Words, Parts> finish() {
    std::array<Words, Parts> carries;
    BIGMUL_UNROLL
    for (std::size_t part = 0; part < Parts; ++part) {
      carries[part] = carry_[part] - carry_bias_;
      // Pad the last square, so that it reads nothing uninitialised.
      for (std::size_t i = queued_; i < written_ + kWidth; ++i) {
        queue_[part][i % kQueueSize] = limb_[part];
      }
    }
    if (next_byte_ < end_byte_) write_square();
    return carries;
  }

 private:
  BIGMUL_INLINE void write_square() {
    const std::size_t count = std::min(end_byte_ - next_byte_, sizeof(Words));
    for (std::size_t part = 0; part < Parts; ++part) {
      std::array<Words, kWidth> square;
      BIGMUL_UNROLL
      for (std::size_t i = 0; i < kWidth; ++i) square[i] = queue_[part][written_ % kQueueSize + i];
      Lanes::transpose(square);
      BIGMUL_UNROLL
      for (std::size_t lane = 0; lane < kWidth; ++lane) {
        const std::size_t at = (part * kWidth + lane) * stripe_bytes_ + next_byte_;
        if (count == sizeof(Words) && at + count <= product_.size()) {
          Lanes::store(product_.data() + at, square[lane]);
          if (ahead_ != 0) Lanes::prefetch(product_.data() + at, ahead_);
        } else if (at < product_.size()) {
          Lanes::store_bytes(product_.data() + at, square[lane],
                             std::min(count, product_.size() - at));
        }
      }
    }
    written_ += kWidth;
    next_byte_ += count;
  }

  Queue& queue_;
  std::span<std::byte> product_;
  std::size_t stripe_bytes_;
  std::size_t next_byte_;  // within a stripe
  std::size_t end_byte_;
  std::size_t ahead_;  // how far to prefetch, if at all
  std::size_t queued_ = 0;
  std::size_t written_ = 0;
  Limb bits_;
  Limb filled_ = 0;  // bits of limb_
  Limb carry_bias_;
  Words mask_;
  std::array<Words, Parts> carry_;  // plus carry_bias_
  std::array<Words, Parts> limb_;
};

}  // namespace bigmul::detail

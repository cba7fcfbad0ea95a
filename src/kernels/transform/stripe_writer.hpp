// Carries and packs digits into a product. Each lane works along a stripe of its own, so no carry
// or bit crosses lanes, and only whole limbs need transposing.
#pragma once

#include "kernels/transform/tree.hpp"

namespace bigmul::detail {

// Limbs on their way to a range of the product's stripes. Part p goes, lane by lane, to stripes
// p * lanes and up. It is apart from the writer so that the writer can live in registers.
template <class Lanes, std::size_t Parts>
class StripeQueue {
  using Words = typename Lanes::Words;
  static constexpr std::size_t kWidth = Lanes::kWidth;
  static constexpr std::size_t kSize = 2 * kBatchColumns;

 public:
  BIGMUL_INLINE StripeQueue(Limbs product, const TransformShape& shape, ColumnRange range)
      : product_(std::as_writable_bytes(product)),
        stripe_bytes_(shape.length() * shape.digit_bits / 8),
        next_byte_(range.begin * shape.digit_bits / 8),
        end_byte_((range.begin + range.count) * shape.digit_bits / 8),
        ahead_(shape.streamed ? end_byte_ - next_byte_ : 0) {}

  BIGMUL_INLINE std::array<Words, Parts>& operator[](std::size_t limb) {
    return limbs_[limb % kSize];
  }

  // Writes the whole squares among the first `count` limbs, as far as the range reaches.
  [[gnu::noinline]] void write_up_to(std::size_t count) {
    for (; written_ + kWidth <= count && next_byte_ < end_byte_; written_ += kWidth) {
      const std::size_t bytes = std::min(end_byte_ - next_byte_, sizeof(Words));
      BIGMUL_UNROLL
      for (std::size_t part = 0; part < Parts; ++part) write_square(part, bytes);
      next_byte_ += bytes;
    }
  }

 private:
  BIGMUL_INLINE void write_square(std::size_t part, std::size_t bytes) {
    std::array<Words, kWidth> square;
    BIGMUL_UNROLL
    for (std::size_t i = 0; i < kWidth; ++i) square[i] = limbs_[written_ % kSize + i][part];
    Lanes::transpose(square);
    // Copies, which no store to the product can alias.
    const std::span<std::byte> product = product_;
    const std::size_t stripe_bytes = stripe_bytes_;
    const std::size_t ahead = ahead_;
    std::size_t at = part * kWidth * stripe_bytes + next_byte_;
    BIGMUL_UNROLL
    for (std::size_t lane = 0; lane < kWidth; ++lane, at += stripe_bytes) {
      if (bytes == sizeof(Words) && at + sizeof(Words) <= product.size()) [[likely]] {
        Lanes::store(product.data() + at, square[lane]);
        Lanes::prefetch(product.data() + at, ahead);
      } else if (at < product.size()) {
        Lanes::store_bytes(product.data() + at, square[lane], std::min(bytes, product.size() - at));
      }
    }
  }

  std::array<std::array<Words, Parts>, kSize> limbs_;
  std::span<std::byte> product_;
  std::size_t stripe_bytes_;
  std::size_t next_byte_;  // within a stripe
  std::size_t end_byte_;
  std::size_t ahead_;  // how far to prefetch
  std::size_t written_ = 0;
};

// Modulo 2^64, a limb is what was carried into it plus each coefficient that starts in it, shifted
// to its place. So no digit is ever cut out, and carrying from digit to digit serves only to find
// what the next limb starts with.
template <class Lanes, std::size_t Parts>
class StripeWriter {
  using Words = typename Lanes::Words;
  static constexpr std::size_t kWidth = Lanes::kWidth;

 public:
  // `digit_bits` is at most 48.
  BIGMUL_INLINE StripeWriter(StripeQueue<Lanes, Parts>& queue, unsigned digit_bits)
      : queue_(queue), bits_(digit_bits), carry_bias_(kRounderBits / low_mask(digit_bits)) {
    BIGMUL_UNROLL
    for (std::size_t part = 0; part < Parts; ++part) {
      carry_[part] = Lanes::splat(carry_bias_);
      limb_[part] = carry_[part];
    }
  }

  // Coefficients come with this added, so that a logical shift finds a signed carry. With the
  // carry's bias it makes that bias times 2^digit_bits, which leaves the digit alone. It is less
  // than a digit below kRounderBits, so a rounding addition can supply it for free.
  [[nodiscard]] BIGMUL_INLINE Words bias() const {
    return Lanes::splat(carry_bias_ * low_mask(bits_));
  }

  // Takes the next digit's coefficient, below 2^60 in size, plus bias().
  BIGMUL_INLINE void put(const std::array<Words, Parts>& coefficient) {
    std::array<Words, Parts> sum;
    BIGMUL_UNROLL
    for (std::size_t part = 0; part < Parts; ++part) {
      sum[part] = coefficient[part] + carry_[part];
      carry_[part] = sum[part] >> Lanes::splat(bits_);
      limb_[part] += coefficient[part] << filled_;
    }
    const unsigned room = kLimbBits - filled_;
    filled_ += bits_;
    if (filled_ < kLimbBits) return;
    filled_ -= kLimbBits;
    BIGMUL_UNROLL
    for (std::size_t part = 0; part < Parts; ++part) {
      queue_[queued_][part] = limb_[part];
      limb_[part] = sum[part] >> room;
    }
    ++queued_;
  }

  // Call after every 2 * kBatchColumns digits, or sooner.
  BIGMUL_INLINE void flush() { queue_.write_up_to(queued_); }

  // After a last flush, writes the rest and returns each stripe's signed carry.
  BIGMUL_INLINE std::array<Words, Parts> finish() {
    std::array<Words, Parts> carries;
    BIGMUL_UNROLL
    for (std::size_t part = 0; part < Parts; ++part) {
      carries[part] = carry_[part] - carry_bias_;
      // Pad the last square, so that it reads nothing uninitialised.
      BIGMUL_UNROLL
      for (std::size_t i = 0; i < kWidth; ++i) queue_[queued_ + i][part] = limb_[part];
    }
    queue_.write_up_to(queued_ + kWidth);
    return carries;
  }

 private:
  StripeQueue<Lanes, Parts>& queue_;
  std::size_t queued_ = 0;
  // Clang would load these as whole vectors if they were limbs, and then leave the writer in
  // memory.
  unsigned bits_;
  unsigned filled_ = 0;  // bits of limb_
  Limb carry_bias_;
  std::array<Words, Parts> carry_;  // plus carry_bias_
  std::array<Words, Parts> limb_;   // with the carry above its filled bits
};

}  // namespace bigmul::detail

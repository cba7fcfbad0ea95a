// Limbs to 48-bit digits and back. Four digits make a block, which is exactly three limbs. Between
// products the digits are doubles, though kept in Words.
#pragma once

#include "kernels/digits/carrier.hpp"

namespace bigmul::detail {

template <class Lanes>
struct Radix48 {
  static_assert(Lanes::kWidth == 4);
  using Words = typename Lanes::Words;

  static constexpr unsigned kDigitBits = 48;
  static constexpr Limb kDigitMask = low_mask(kDigitBits);
  static constexpr std::size_t kBlockLimbs = 3;

  using Carrier = DigitCarrier<Lanes, kDigitBits>;

  static constexpr std::size_t blocks_for(std::size_t limbs) {
    return divide_up(limbs, kBlockLimbs);
  }

  BIGMUL_INLINE static Words block_of(Words digits) {
    return Lanes::bits_of(Lanes::from_bits(digits | kRounderBits) - kRounder);
  }
  BIGMUL_INLINE static Words digits_of(Words block) {
    return Lanes::bits_of(Lanes::from_bits(block) + kRounder) & kDigitMask;
  }

  // Digit by digit, and so exactly.
  BIGMUL_INLINE static Words difference(Words a, Words b) {
    return Lanes::bits_of(Lanes::from_bits(a) - Lanes::from_bits(b));
  }

  // Writes blocks_for(size) blocks.
  BIGMUL_INLINE static void split(Words* blocks, const Limb* limbs, std::size_t size) {
    for (; size >= kBlockLimbs; size -= kBlockLimbs, limbs += kBlockLimbs) {
      *blocks++ = block_of(unpack(Lanes::load_halves(limbs, limbs + 1)));
    }
    if (size == 0) return;
    const Limb second = size > 1 ? limbs[1] : 0;
    *blocks = block_of(unpack(Words{limbs[0], second, second, 0}));
  }

  // Carries column sums and writes them as limbs. Whatever lies past the last limb is dropped.
  class Writer {
   public:
    BIGMUL_INLINE Writer(Limb* limbs, std::size_t size) : next_(limbs), left_(size) {}

    BIGMUL_INLINE void put(Words columns) {
      const Words limbs = pack(carrier_.digits(columns));
      if (left_ > kBlockLimbs) {
        Lanes::store(next_, limbs);  // the next block overwrites the surplus
        next_ += kBlockLimbs;
        left_ -= kBlockLimbs;
      } else {
        BIGMUL_UNROLL
        for (std::size_t i = 0; i < kBlockLimbs; ++i) {
          if (i < left_) next_[i] = limbs[i];
        }
        left_ = 0;
      }
    }

   private:
    Carrier carrier_;
    Limb* next_;
    std::size_t left_;
  };

 private:
  // In an order of bytes, 0xff stands for zero.
  static constexpr Limb kSixBytes = 0xffff'0504'0302'0100;
  static constexpr Limb kOneByteOn = 0x0000'0101'0101'0101;

  // Takes limbs 0, 1, 1 and 2, so that no byte need leave its half of the vector.
  BIGMUL_INLINE static Words unpack(Words limbs) {
    return Lanes::shuffle_halves(limbs, Words{0, 6, 4, 10} * kOneByteOn + kSixBytes);
  }

  // Each half closes up to twelve bytes, and then the halves close up.
  BIGMUL_INLINE static Words pack(Words digits) {
    constexpr Limb kFirst = 0x0908'0504'0302'0100;
    constexpr Limb kSecond = 0xffff'ffff'0d0c'0b0a;
    using Quarters = std::uint32_t __attribute__((vector_size(32)));
    const auto closed = __builtin_bit_cast(
        Quarters, Lanes::shuffle_halves(digits, Words{kFirst, kSecond, kFirst, kSecond}));
    return __builtin_bit_cast(Words,
                              __builtin_shufflevector(closed, closed, 0, 1, 2, 4, 5, 6, 3, 7));
  }
};

}  // namespace bigmul::detail

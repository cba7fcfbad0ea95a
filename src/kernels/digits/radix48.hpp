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

  // Writes blocks_for(size) blocks.
  BIGMUL_INLINE static void split(Words* blocks, const Limb* limbs, std::size_t size) {
    for (; size > kBlockLimbs; size -= kBlockLimbs, limbs += kBlockLimbs) {
      *blocks++ = block_of(unpack(Lanes::load(limbs)));
    }
    *blocks = block_of(unpack(Words{limbs[0], size > 1 ? limbs[1] : 0, size > 2 ? limbs[2] : 0}));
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
  // Digit i takes its low 16 i bits from limb i - 1, and the rest from limb i.
  BIGMUL_INLINE static Words unpack(Words limbs) {
    const Words below = __builtin_shufflevector(limbs, limbs, 0, 0, 1, 2);
    return (below >> Words{0, 48, 32, 16} | limbs << Words{0, 16, 32, 48}) & kDigitMask;
  }

  BIGMUL_INLINE static Words pack(Words digits) {
    const Words above = __builtin_shufflevector(digits, digits, 1, 2, 3, 3);
    return digits >> Words{0, 16, 32, 0} | above << Words{48, 32, 16, 0};
  }
};

}  // namespace bigmul::detail

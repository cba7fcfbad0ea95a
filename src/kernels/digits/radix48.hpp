// Limbs to 48-bit digits and back. Four digits are exactly three limbs, so a block is whole
// limbs. Between products the digits are doubles, though kept in Words.
#pragma once

#include "kernels/digits/carrier.hpp"

namespace bigmul::detail {

// Moves one block between limbs and lanes. `read` may load kLoadLimbs, and `pack` leaves junk above
// the block. A part is shorter than what `read` loads, or at most a block to write, and nothing
// beyond it is touched.
template <class Lanes, std::size_t Width = Lanes::kWidth>
struct Packing48;

// Bytes can be shuffled only within each half of the vector.
template <class Lanes>
struct Packing48<Lanes, 4> {
  using Words = typename Lanes::Words;
  static constexpr std::size_t kLoadLimbs = 3;

  BIGMUL_INLINE static Words read(const Limb* limbs) {
    return unpack(Lanes::load_halves(limbs, limbs + 1));
  }
  BIGMUL_INLINE static Words read_part(const Limb* limbs, std::size_t size) {
    const Limb second = size > 1 ? limbs[1] : 0;
    return unpack(Words{limbs[0], second, second, 0});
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
  BIGMUL_INLINE static void write_part(Limb* to, Words limbs, std::size_t size) {
    BIGMUL_UNROLL
    for (std::size_t i = 0; i < 3; ++i) {
      if (i < size) to[i] = limbs[i];
    }
  }

 private:
  // Takes limbs 0, 1, 1 and 2, so that no byte need leave its half of the vector.
  BIGMUL_INLINE static Words unpack(Words limbs) {
    constexpr Limb kSixBytes = 0xffff'0504'0302'0100;  // 0xff stands for zero
    constexpr Limb kOneByteOn = 0x0000'0101'0101'0101;
    return Lanes::shuffle_halves(limbs, Words{0, 6, 4, 10} * kOneByteOn + kSixBytes);
  }
};

// A digit is three 16-bit words, which can move anywhere.
template <class Lanes>
struct Packing48<Lanes, 8> {
  using Words = typename Lanes::Words;
  static constexpr std::size_t kLoadLimbs = 8;

  BIGMUL_INLINE static Words read(const Limb* limbs) { return unpack(Lanes::load(limbs)); }
  BIGMUL_INLINE static Words read_part(const Limb* limbs, std::size_t size) {
    return unpack(Lanes::load_bytes(limbs, size * sizeof(Limb)));
  }

  BIGMUL_INLINE static Words pack(Words digits) {
    static constexpr std::array<std::uint16_t, 32> kOrder = {
        0, 1, 2, 4, 5, 6, 8, 9, 10, 12, 13, 14, 16, 17, 18, 20, 21, 22, 24, 25, 26, 28, 29, 30};
    return Lanes::permute_shorts(digits, Lanes::load(kOrder.data()));
  }
  BIGMUL_INLINE static void write_part(Limb* to, Words limbs, std::size_t size) {
    Lanes::store_bytes(to, limbs, size * sizeof(Limb));
  }

 private:
  BIGMUL_INLINE static Words unpack(Words limbs) {
    return Lanes::permute_shorts(limbs, Lanes::short_order(0, 48)) & low_mask(48);
  }
};

template <class Lanes>
struct Radix48 {
  using Words = typename Lanes::Words;

  static constexpr unsigned kDigitBits = 48;
  static constexpr Limb kDigitMask = low_mask(kDigitBits);
  static constexpr std::size_t kBlockLimbs = Lanes::kWidth / 4 * 3;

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
    for (; size >= Packing::kLoadLimbs; size -= kBlockLimbs, limbs += kBlockLimbs) {
      *blocks++ = block_of(Packing::read(limbs));
    }
    if (size == 0) return;
    blocks[0] = block_of(Packing::read_part(limbs, size));
    if (size > kBlockLimbs)
      blocks[1] = block_of(Packing::read_part(limbs + kBlockLimbs, size - kBlockLimbs));
  }

  // Carries column sums and writes them as limbs. Whatever lies past the last limb is dropped.
  class Writer {
   public:
    BIGMUL_INLINE Writer(Limb* limbs, std::size_t size) : next_(limbs), left_(size) {}

    BIGMUL_INLINE void put(Words columns) {
      const Words limbs = Packing::pack(carrier_.digits(columns));
      std::size_t count = kBlockLimbs;
      if (left_ >= Lanes::kWidth) {
        Lanes::store(next_, limbs);  // the next block overwrites the surplus
      } else {
        count = std::min(left_, kBlockLimbs);
        Packing::write_part(next_, limbs, count);
      }
      next_ += count;
      left_ -= count;
    }

   private:
    Carrier carrier_;
    Limb* next_;
    std::size_t left_;
  };

 private:
  using Packing = Packing48<Lanes>;
};

}  // namespace bigmul::detail

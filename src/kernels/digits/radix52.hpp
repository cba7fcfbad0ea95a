// Limbs to 52-bit digits and back. Eight digits make a block, which is exactly 52 bytes.
#pragma once

#include "kernels/digits/carrier.hpp"

namespace bigmul::detail {

template <class Lanes>
struct Radix52 {
  static_assert(Lanes::kWidth == 8);
  using Words = typename Lanes::Words;

  static constexpr unsigned kDigitBits = 52;
  static constexpr Limb kDigitMask = low_mask(kDigitBits);
  static constexpr std::size_t kBlockBytes = 52;

  using Carrier = DigitCarrier<Lanes, kDigitBits>;

  static constexpr std::size_t blocks_for(std::size_t limbs) {
    return divide_up(limbs * sizeof(Limb), kBlockBytes);
  }

  BIGMUL_INLINE static Words block_of(Words digits) { return digits; }
  BIGMUL_INLINE static Words digits_of(Words block) { return block; }

  // Writes blocks_for(size) blocks, and returns that count.
  BIGMUL_INLINE static std::size_t split(Words* blocks, const Limb* limbs, std::size_t size) {
    const auto* bytes = reinterpret_cast<const std::byte*>(limbs);
    std::size_t left = size * sizeof(Limb);
    std::size_t count = 0;
    for (; left > sizeof(Words); left -= kBlockBytes, bytes += kBlockBytes) {
      blocks[count++] = unpack(Lanes::load(bytes), 0);
    }
    // The load ends where the operand does, if it can. Masking off the bytes beyond would still
    // wait for any recent store to them.
    const bool whole = size >= Lanes::kWidth;
    const std::size_t start = whole ? sizeof(Words) - left : 0;
    const Words last = whole ? Lanes::load(bytes - start) : Lanes::load_bytes(bytes, left);
    blocks[count++] = unpack(last, start);
    if (left > kBlockBytes) blocks[count++] = unpack(last, start + kBlockBytes);
    return count;
  }

  // Carries column sums and writes them as limbs. Whatever lies past the last limb is dropped.
  class Writer {
   public:
    BIGMUL_INLINE Writer(Limb* limbs, std::size_t size)
        : next_(reinterpret_cast<std::byte*>(limbs)), left_(size * sizeof(Limb)) {}

    BIGMUL_INLINE void put(Words columns) {
      const Words bytes = pack(carrier_.digits(columns));
      if (left_ >= sizeof(Words)) {
        Lanes::store(next_, bytes);  // the next block overwrites the surplus
        next_ += kBlockBytes;
        left_ -= kBlockBytes;
      } else {
        const std::size_t count = std::min(left_, kBlockBytes);
        Lanes::store_bytes(next_, bytes, count);
        next_ += count;
        left_ -= count;
      }
    }

   private:
    Carrier carrier_;
    std::byte* next_;
    std::size_t left_;
  };

 private:
  using ByteOrder = std::array<std::uint8_t, sizeof(Words)>;

  // An odd digit starts half way through a byte.
  static constexpr std::array<Limb, 8> kNibbles = {0, 4, 0, 4, 0, 4, 0, 4};

  static constexpr ByteOrder unpack_order() {
    ByteOrder order{};
    for (std::size_t i = 0; i < order.size(); ++i) {
      order[i] = static_cast<std::uint8_t>(i / 8 * kDigitBits / 8 + i % 8);
    }
    return order;
  }

  // Neighbours share a byte, so even and odd digits are placed apart. Byte 7 of a lane is zero.
  static constexpr ByteOrder pack_order(std::size_t parity) {
    ByteOrder order{};
    order.fill(7);
    for (std::size_t digit = parity; digit < 8; digit += 2) {
      for (std::size_t byte = 0; byte < 7; ++byte) {
        order[digit * kDigitBits / 8 + byte] = static_cast<std::uint8_t>(8 * digit + byte);
      }
    }
    return order;
  }

  // The block at byte `start`, below 64, with zeros past the end of the vector.
  BIGMUL_INLINE static Words unpack(Words bytes, std::size_t start) {
    static constexpr ByteOrder kOrder = unpack_order();
    const Words order = Lanes::load(kOrder.data()) + start * 0x0101'0101'0101'0101;
    const Words spread = Lanes::permute_bytes(bytes, Words{}, order);
    return spread >> Lanes::load(kNibbles.data()) & kDigitMask;
  }

  BIGMUL_INLINE static Words pack(Words digits) {
    static constexpr ByteOrder kEven = pack_order(0);
    static constexpr ByteOrder kOdd = pack_order(1);
    digits <<= Lanes::load(kNibbles.data());
    return Lanes::permute_bytes(digits, Lanes::load(kEven.data())) |
           Lanes::permute_bytes(digits, Lanes::load(kOdd.data()));
  }
};

}  // namespace bigmul::detail

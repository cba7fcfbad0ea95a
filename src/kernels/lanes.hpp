// Lane types: what the generic kernels know of a vector unit.
//
// A lane type derives from VectorLanes, whose Words and Reals have the compiler's element-wise
// operators. It adds what only its instruction set can do well:
//   for the FFT           kFused, multiply_add (c + a b) and multiply_subtract (c - a b) on Reals;
//   for FloatField        the same, with kFused true;
//   for IfmaField         add_low52 and add_high52, which add to c one half of the 104-bit product
//                         of the low 52 bits of a and b;
//   for vector_linear.hpp any_common_bit, and multiply_low32 of the low halves of two Words;
//   for DigitProducts     less_mask, any_common_bit and shift_right_signed, and then either
//     for FloatColumns    fused multiply-adds, and on four lanes load_halves and shuffle_halves, or
//                         on eight permute_shorts, short_order and load_bytes; or
//     for IfmaColumns     eight lanes with IFMA, permute_bytes and load_bytes.
#pragma once

#include "kernels/prelude.hpp"

#if defined(__FAST_MATH__) || defined(__ASSOCIATIVE_MATH__)
#error "bigmul's products are proven exact only with -fno-fast-math -ffp-contract=off"
#endif
#if __FLT_EVAL_METHOD__ == 2 || __FLT_EVAL_METHOD__ < 0
#error "bigmul's products are proven exact only if doubles have 53 bits: use -mfpmath=sse"
#endif
static_assert(std::is_same_v<decltype(0.1), double>, "bigmul needs -fno-single-precision-constant");

namespace bigmul::detail {

// Spelled out because GCC drops a vector size that depends on a template parameter.
template <std::size_t Width>
struct VectorTypes;
template <>
struct VectorTypes<1> {
  using Words = Limb;
  using Reals = double;
};
template <>
struct VectorTypes<2> {
  using Words = Limb __attribute__((vector_size(16)));
  using Reals = double __attribute__((vector_size(16)));
  using Integers = std::int32_t __attribute__((vector_size(8)));
};
template <>
struct VectorTypes<4> {
  using Words = Limb __attribute__((vector_size(32)));
  using Reals = double __attribute__((vector_size(32)));
  using Integers = std::int32_t __attribute__((vector_size(16)));
};
template <>
struct VectorTypes<8> {
  using Words = Limb __attribute__((vector_size(64)));
  using Reals = double __attribute__((vector_size(64)));
  using Integers = std::int32_t __attribute__((vector_size(32)));
};

// Short bit fields are read eight at a time, since eight of any width take whole bytes.
using Octet = std::int32_t __attribute__((vector_size(32)));

// `Self` is the deriving type. It only lends each instantiation its internal linkage.
template <class Self, std::size_t Width>
struct VectorLanes {
  static constexpr std::size_t kWidth = Width;
  static constexpr std::size_t kRegisters = 16;   // unless the lane type has more
  static constexpr bool kStreamsQuickly = false;  // whether `stream` beats a store to memory
  using Words = typename VectorTypes<Width>::Words;
  using Reals = typename VectorTypes<Width>::Reals;

  BIGMUL_INLINE static Words splat(Limb x) { return Words{} + x; }
  BIGMUL_INLINE static Reals splat_real(double x) { return x - Reals{}; }
  BIGMUL_INLINE static Words bits_of(Reals x) { return __builtin_bit_cast(Words, x); }
  BIGMUL_INLINE static Reals from_bits(Words x) { return __builtin_bit_cast(Reals, x); }
  BIGMUL_INLINE static Words minimum(Words a, Words b) { return a < b ? a : b; }

  template <class Vector>
  BIGMUL_INLINE static auto lane(Vector x, std::size_t index) {
    if constexpr (Width == 1) {
      return x;
    } else {
      return x[index];
    }
  }

  // Whether a comparison of vectors held in every lane.
  template <class Comparison>
  static bool all(Comparison held) {
    for (std::size_t i = 0; i < Width; ++i) {
      if (!lane(held, i)) return false;
    }
    return true;
  }

  // A lane type that is short of registers has `x` computed here and kept, where the compiler might
  // put that off and spill what it is made of.
  template <class Vector>
  BIGMUL_INLINE static void settle(Vector& /*x*/) {}

  // Loads and stores need no alignment.
  BIGMUL_INLINE static Words load(const void* from) {
    Words x;
    std::memcpy(&x, from, sizeof x);
    return x;
  }
  BIGMUL_INLINE static void store(void* to, Words x) { std::memcpy(to, &x, sizeof x); }

  BIGMUL_INLINE static Reals load_as_reals(const std::int32_t* from) {
    typename VectorTypes<Width>::Integers x;
    std::memcpy(&x, from, sizeof x);
    return __builtin_convertvector(x, Reals);
  }

  // Asks for the line `ahead` bytes past an address, which need not exist, in the second-level
  // cache.
  BIGMUL_INLINE static void prefetch(const void* address, std::size_t ahead) {
    // In integers, since pointer arithmetic may not leave an object.
    const std::uintptr_t line = reinterpret_cast<std::uintptr_t>(address) + ahead;
    // NOLINTNEXTLINE(performance-no-int-to-ptr)
    __builtin_prefetch(reinterpret_cast<const void*>(line), 0, 2);
  }

  // A store that a lane type may send past the caches. No other thread may read it before the
  // writer has called end_streaming.
  template <class Vector>
  BIGMUL_INLINE static void stream(Vector& to, const Vector& x) {
    to = x;
  }
  BIGMUL_INLINE static void end_streaming() {}

  // Writes the first `count` bytes of x, which are at most all.
  BIGMUL_INLINE static void store_bytes(void* to, Words x, std::size_t count) {
    std::memcpy(to, &x, count);
  }

  // x moved up by Count lanes, with the top lanes of `below` coming in.
  template <std::size_t Count>
  BIGMUL_INLINE static Words shift_in(Words x, Words below) {
    return window<Width - Count>(below, x, std::make_index_sequence<Width>());
  }

  template <class Vector, std::size_t Distance = 1>
  BIGMUL_INLINE static void transpose(std::array<Vector, Width>& rows) {
    if constexpr (Distance < Width) {
      BIGMUL_UNROLL
      for (std::size_t i = 0; i < Width; ++i) {
        if ((i & Distance) == 0) {
          exchange<Distance == 1>(rows[i], rows[i + Distance], std::make_index_sequence<Width>());
        }
      }
      transpose<Vector, 2 * Distance>(rows);
    }
  }

  // Where each lane's field starts, and the bytes that a shuffle must bring to that lane.
  BIGMUL_INLINE static Words field_starts(unsigned first_bit, unsigned stride) {
    return progression(first_bit, stride, std::make_index_sequence<Width>());
  }
  BIGMUL_INLINE static Words byte_order(unsigned first_bit, unsigned stride) {
    return field_starts(first_bit, stride) / 8 * 0x0101'0101'0101'0101 + 0x0706'0504'0302'0100;
  }

  // Each in the low bits of a lane, below junk.
  struct Halves {
    Words low;
    Words high;
  };

  // Gathers a run of digits, one to a lane. Their width is even, and at most 96 bits.
  class HalvesReader {
   public:
    BIGMUL_INLINE explicit HalvesReader(unsigned bits)
        : shifts_{field_starts(0, bits) % 8, field_starts(bits / 2, bits) % 8} {
      for (unsigned i = 0; i < 2 * Width; ++i) bytes_[i] = i * bits / 16;
    }

    // Counts bits from bit `phase` (below 8) of window[0]. May read DigitSource::kWindow bytes.
    BIGMUL_INLINE Halves read(const std::byte* window, unsigned phase) const {
      return {gather(window, 0, std::make_index_sequence<Width>()) >> (shifts_.low + phase),
              gather(window, 1, std::make_index_sequence<Width>()) >> (shifts_.high + phase)};
    }

   private:
    template <std::size_t... I>
    BIGMUL_INLINE Words gather(const std::byte* window, std::size_t half,
                               std::index_sequence<I...> /*lanes*/) const {
      return Words{load_limb(window + bytes_[2 * I + half])...};
    }
    BIGMUL_INLINE static Limb load_limb(const std::byte* from) {
      Limb limb = 0;
      std::memcpy(&limb, from, sizeof limb);
      return limb;
    }

    Halves shifts_;
    std::array<std::size_t, 2 * Width> bytes_;
  };

  // Gathers eight fields of up to 24 bits, each with the bit below it. The first field starts at
  // the window's second byte, so they lie within 26 bytes.
  class OctetReader {
   public:
    BIGMUL_INLINE explicit OctetReader(unsigned bits) {
      for (unsigned i = 0; i < 8; ++i) {
        bytes_[i] = (7 + i * bits) / 8;
        scales_[i] = 1U << (31 - bits - (7 + i * bits) % 8);
      }
    }

    // Leaves each field in the top bits of its lane. May read 32 bytes of the window.
    BIGMUL_INLINE void read(Octet& fields, const std::byte* window) const {
      // By halves, or GCC assembles the vector in memory and then waits to read it.
      using Half = VectorTypes<4>::Integers;
      BIGMUL_UNROLL
      for (std::size_t i = 0; i < 8; i += 4) {
        const Half half = {field(window, i), field(window, i + 1), field(window, i + 2),
                           field(window, i + 3)};
        std::memcpy(reinterpret_cast<std::int32_t*>(&fields) + i, &half, sizeof half);
      }
    }

   private:
    BIGMUL_INLINE std::int32_t field(const std::byte* window, std::size_t i) const {
      std::uint32_t word = 0;
      std::memcpy(&word, window + bytes_[i], sizeof word);
      return static_cast<std::int32_t>(word * scales_[i]);
    }

    std::array<unsigned, 8> bytes_;
    std::array<std::uint32_t, 8> scales_;  // cheaper than shifts by a count in memory
  };

  // For an OctetReader that shuffles bytes: the bytes that each lane needs, and how far to shift
  // them.
  struct OctetLayout {
    // The last four lanes count their bytes from `upper_byte` on.
    BIGMUL_INLINE OctetLayout(unsigned bits, unsigned upper_byte) {
      const Octet starts = Octet{0, 1, 2, 3, 4, 5, 6, 7} * static_cast<int>(bits) -
                           Octet{0, 0, 0, 0, 8, 8, 8, 8} * static_cast<int>(upper_byte) + 7;
      order = (starts >> 3) * 0x0101'0101 + 0x0302'0100;
      shifts = static_cast<int>(31 - bits) - (starts & 7);
    }

    Octet order;
    Octet shifts;
  };

 private:
  template <std::size_t... I>
  BIGMUL_INLINE static Words progression(Limb first, Limb step,
                                         std::index_sequence<I...> /*lanes*/) {
    return Words{I...} * step + first;
  }

  template <std::size_t First, std::size_t... I>
  BIGMUL_INLINE static Words window(Words low, Words high, std::index_sequence<I...> /*lanes*/) {
    return __builtin_shufflevector(low, high, (First + I)...);
  }

  // One stage of a transposition. The first interleaves within pairs of lanes, and the others deal
  // whole pairs alternately to x and y. Each is one instruction that needs no table of its order.
  template <bool First, class Vector, std::size_t... I>
  BIGMUL_INLINE static void exchange(Vector& x, Vector& y, std::index_sequence<I...> /*lanes*/) {
    constexpr auto kFrom = [](std::size_t i) {
      return First ? i + i % 2 * (Width - 1) : 2 * i - i % 2;
    };
    const Vector even = __builtin_shufflevector(x, y, kFrom(I)...);
    y = __builtin_shufflevector(x, y, (kFrom(I) + (First ? 1 : 2))...);
    x = even;
  }
};

// Adding this to a double below 2^51 in size rounds it to an integer n, and leaves a sum whose bits
// are kRounderBits + n.
inline constexpr double kRounder = 0x1.8p52;
inline constexpr Limb kRounderBits = 0x4338'0000'0000'0000;

}  // namespace bigmul::detail

// Schoolbook and Karatsuba on blocks of 52-bit digits. Products are left as column sums, and
// carried once at the end.
//
// A column of a schoolbook product of n blocks by n adds at most 16 n terms below 2^52, and so do
// two columns n blocks apart, together. A level of Karatsuba adds four columns, two of which are
// such a pair. So the lower level at most triples the bound and the upper quadruples it. From 40
// blocks, n is 10, and every column stays below 16 * 10 * 12 * 2^52 < 2^63 in size.
#pragma once

#include "kernels/schoolbook/radix52.hpp"

namespace bigmul::detail {

template <class Lanes>
class Radix52Products {
 public:
  static constexpr Radix52Kernels table() { return {.multiply = multiply, .square = square}; }

 private:
  using Words = typename Lanes::Words;
  using Radix = Radix52<Lanes>;

  static constexpr std::size_t kMaxBlocks = Radix::blocks_for(Radix52Kernels::kMaxSize);
  static constexpr std::size_t kMaxLongBlocks = Radix::blocks_for(Radix52Kernels::kMaxLongSize);
  static_assert(kMaxBlocks <= 40 && Radix52Kernels::kMaxLevels <= 2);

  // Two words, so that it is passed in registers.
  struct Operand {
    const Words* blocks;
    std::size_t digits;  // the rest of the last block is zero

    [[nodiscard]] std::size_t size() const { return divide_up(digits, 8); }
    [[nodiscard]] std::size_t top_digits() const { return (digits - 1) % 8 + 1; }
  };

  // The sums for one block of the product. Multiplying a block of `a` by digit s of a block of `b`
  // gives terms that belong s lanes up, or s + 1 for their high halves. Terms are gathered by that
  // distance and moved once at the end, so the inner loop has no shuffle and no unaligned load.
  class Columns {
   public:
    BIGMUL_INLINE Columns() {
      BIGMUL_UNROLL
      for (std::size_t s = 0; s <= 8; ++s) sums_[s] = below_[s] = Words{};
    }

    // Only the first `digits` of `b` may be other than zero.
    BIGMUL_INLINE void add_product(Words a, const Words* b, std::size_t digits = 8) {
      add_pair<0>(a, b);
      if (digits > 2) add_pair<2>(a, b);
      if (digits > 4) add_pair<4>(a, b);
      if (digits > 6) add_pair<6>(a, b);
    }

    // Doubles the terms added since the last block was finished.
    BIGMUL_INLINE void double_terms() {
      BIGMUL_UNROLL
      for (std::size_t s = 0; s <= 8; ++s) sums_[s] += sums_[s];
    }

    // Returns this block's columns and starts the next block.
    BIGMUL_INLINE Words finish_block() {
      const Words columns = ((sums_[0] + below_[8]) + (moved<1>() + moved<2>())) +
                            ((moved<3>() + moved<4>()) + (moved<5>() + moved<6>()) + moved<7>());
      BIGMUL_UNROLL
      for (std::size_t s = 0; s <= 8; ++s) {
        below_[s] = sums_[s];
        sums_[s] = Words{};
      }
      return columns;
    }

   private:
    template <std::size_t S>
    BIGMUL_INLINE void add_pair(Words a, const Words* b) {
      const Words even = Lanes::splat(reinterpret_cast<const Limb*>(b)[S]);
      const Words odd = Lanes::splat(reinterpret_cast<const Limb*>(b)[S + 1]);
      sums_[S] = Lanes::add_low52(sums_[S], a, even);
      sums_[S + 1] = Lanes::add_high52(Lanes::add_low52(sums_[S + 1], a, odd), a, even);
      sums_[S + 2] = Lanes::add_high52(sums_[S + 2], a, odd);
    }

    template <std::size_t Distance>
    BIGMUL_INLINE Words moved() const {
      return Lanes::template shift_in<Distance>(sums_[Distance], below_[Distance]);
    }

    std::array<Words, 9> sums_;   // by distance
    std::array<Words, 9> below_;  // the previous block's
  };

  class ColumnStore {
   public:
    BIGMUL_INLINE explicit ColumnStore(Words* columns) : next_(columns) {}
    BIGMUL_INLINE void put(Words columns) { *next_++ = columns; }

   private:
    Words* next_;
  };

  // Puts the first `count` blocks of columns into the sink: all a.size() + b.size(), or one fewer.
  // A square ignores `b`. Either operand's last block supplies the single digits, so that a short
  // one costs in proportion.
  template <bool Square, class Sink>
  BIGMUL_INLINE static void schoolbook(Sink sink, std::size_t count, Operand a, Operand b) {
    Columns columns;
    const std::size_t a_top = a.size() - 1;
    const std::size_t b_top = b.size() - 1;
    for (std::size_t k = 0; k <= a_top + b_top; ++k) {
      // Block i of b meets block k - i of a.
      const std::size_t end = Square ? (k + 1) / 2 : std::min(k + 1, b_top);
      std::size_t i = k < a_top ? 0 : k - a_top;
      if (k >= a_top && i < end)
        columns.add_product(b.blocks[i++], a.blocks + a_top, a.top_digits());
      for (; i < end; ++i) columns.add_product(a.blocks[k - i], b.blocks + i);
      if constexpr (Square) {
        columns.double_terms();
        if (k % 2 == 0) columns.add_product(a.blocks[k / 2], a.blocks + k / 2);
      } else if (k >= b_top) {
        columns.add_product(a.blocks[k - b_top], b.blocks + b_top, b.top_digits());
      }
      sink.put(columns.finish_block());
    }
    if (count == a.size() + b.size()) sink.put(columns.finish_block());
  }

  // difference = |low - high|, where `high` is no longer. Returns whether high > low.
  static bool distance(Words* difference, Operand low, Operand high) {
    const auto high_block = [&](std::size_t i) {
      return i < high.size() ? high.blocks[i] : Words{};
    };
    bool negative = false;
    for (std::size_t i = low.size(); i-- != 0;) {
      const unsigned less = Lanes::less_mask(low.blocks[i], high_block(i));
      const unsigned greater = Lanes::less_mask(high_block(i), low.blocks[i]);
      negative = less > greater;
      if (less != greater) break;
    }
    typename Radix::Carrier carrier;
    const Words flip = Lanes::splat(negative ? ~Limb{0} : 0);
    for (std::size_t i = 0; i < low.size(); ++i) {
      difference[i] = carrier.digits(((low.blocks[i] - high_block(i)) ^ flip) - flip);
    }
    return negative;
  }

  // Writes a.size() + b.size() blocks of columns. `a` is no shorter than `b`.
  template <bool Square>
  [[gnu::noinline]] static void karatsuba(Words* columns, Operand a, Operand b, unsigned levels) {
    const std::size_t half = (a.size() + 1) / 2;
    if (levels == 0 || b.size() <= half)
      return schoolbook<Square>(ColumnStore(columns), a.size() + b.size(), a, b);

    const Operand a_low{a.blocks, 8 * half};
    const Operand b_low{b.blocks, 8 * half};
    const Operand a_high{a.blocks + half, a.digits - 8 * half};
    const Operand b_high{b.blocks + half, b.digits - 8 * half};
    // The differences borrow the space of the outer products.
    const Operand a_difference{columns, 8 * half};
    const Operand b_difference{Square ? columns : columns + half, 8 * half};
    const bool a_negative = distance(columns, a_low, a_high);
    const bool b_negative = Square ? a_negative : distance(columns + half, b_low, b_high);

    std::array<Words, kMaxBlocks> middle;
    karatsuba<Square>(middle.data(), a_difference, b_difference, levels - 1);
    karatsuba<Square>(columns, a_low, b_low, levels - 1);
    karatsuba<Square>(columns + 2 * half, a_high, b_high, levels - 1);

    // Add low + high - (a_low - a_high)(b_low - b_high), half a product up.
    const Words flip = Lanes::splat(a_negative == b_negative ? ~Limb{0} : 0);
    for (std::size_t i = 0; i < half; ++i) {
      const Words shared = columns[half + i] + columns[2 * half + i] - flip;
      const Words top = 3 * half + i < a.size() + b.size() ? columns[3 * half + i] : Words{};
      columns[half + i] = shared + columns[i] + (middle[i] ^ flip);
      columns[2 * half + i] = shared + top + (middle[half + i] ^ flip);
    }
  }

  template <bool Square>
  BIGMUL_INLINE static void write_product(Limb* product, std::size_t size, Operand a, Operand b,
                                          unsigned levels) {
    typename Radix::Writer writer(product, size);
    const std::size_t count = Radix::blocks_for(size);
    if (levels == 0) return schoolbook<Square>(writer, count, a, b);
    assert(a.size() <= kMaxBlocks && levels <= Radix52Kernels::kMaxLevels);
    std::array<Words, 2 * kMaxBlocks> columns;
    karatsuba<Square>(columns.data(), a, b, levels);
    for (std::size_t i = 0; i < count; ++i) writer.put(columns[i]);
  }

  BIGMUL_INLINE static Operand split(Words* blocks, const Limb* limbs, std::size_t size) {
    Radix::split(blocks, limbs, size);
    return {blocks, divide_up(size * kLimbBits, Radix::kDigitBits)};
  }

  static void multiply(Limb* product, const Limb* a, std::size_t a_size, const Limb* b,
                       std::size_t b_size, unsigned levels) {
    assert(b_size != 0 && b_size <= a_size);
    assert(a_size <= Radix52Kernels::kMaxLongSize && b_size <= Radix52Kernels::kMaxSize);
    std::array<Words, kMaxLongBlocks> a_blocks;
    std::array<Words, kMaxBlocks> b_blocks;
    const Operand y = split(b_blocks.data(), b, b_size);
    const Operand x = split(a_blocks.data(), a, a_size);
    write_product<false>(product, a_size + b_size, x, y, levels);
  }

  static void square(Limb* product, const Limb* a, std::size_t size, unsigned levels) {
    assert(size != 0 && size <= Radix52Kernels::kMaxSize);
    std::array<Words, kMaxBlocks> blocks;
    const Operand x = split(blocks.data(), a, size);
    write_product<true>(product, 2 * size, x, x, levels);
  }
};

}  // namespace bigmul::detail

// Schoolbook and Karatsuba on blocks of digits, a digit to a lane. Products are left as column
// sums, and carried once at the end.
//
// A Columns type holds the sums for one block of the product. Multiplying a block of `a` by digit s
// of a block of `b` gives terms that belong s lanes up, or s + 1 for their high halves. It gathers
// terms by that distance and moves them once at the end, so the inner loop has no shuffle and no
// unaligned load:
//   add_product(a, b, digits)  adds a block times a block, of which only the first `digits` count
//   double_terms()             doubles what has been added to this block
//   finish_block()             returns this block's columns and starts the next
// It also names its Radix, the Environment that it needs, the sizes up to which it is exact, and
// the equal sizes that are worth unrolling.
#pragma once

#include "kernels/lanes.hpp"

namespace bigmul::detail {

template <class Columns>
class DigitProducts {
 public:
  static constexpr DigitKernels table() {
    return {.digit_bits = Radix::kDigitBits,
            .max_levels = Columns::kMaxLevels,
            .max_long_size = Columns::kMaxLongSize,
            .max_short_size = Columns::kMaxShortSize,
            .max_karatsuba_size = Columns::kMaxKaratsubaSize,
            .multiply = multiply<false>,
            .square = multiply<true>};
  }

 private:
  using Lanes = typename Columns::Lanes;
  using Radix = typename Columns::Radix;
  using Words = typename Lanes::Words;

  static constexpr std::uint32_t kWidth = Lanes::kWidth;
  static constexpr std::size_t kMaxBlocks = Radix::blocks_for(Columns::kMaxKaratsubaSize);
  static constexpr std::size_t kMaxLongBlocks = Radix::blocks_for(Columns::kMaxLongSize);

  // Two words, so that it is passed in registers.
  struct Operand {
    const Words* blocks;
    std::uint32_t size;
    std::uint32_t top_digits;  // the rest of the last block is zero

    [[nodiscard]] const Limb* lanes(std::size_t block) const {
      return reinterpret_cast<const Limb*>(blocks + block);
    }
  };

  // Returns block k of the product's columns, once those below are done. For a square, `b` is `a`.
  // Either operand's last block supplies the single digits, so that a short one costs in
  // proportion.
  template <bool Square>
  BIGMUL_INLINE static Words next_columns(Columns& sums, std::size_t k, Operand a, Operand b) {
    const std::size_t a_top = a.size - 1;
    const std::size_t b_top = b.size - 1;
    // Block i of b meets block k - i of a.
    const std::size_t end = Square ? (k + 1) / 2 : std::min(k + 1, b_top);
    std::size_t i = k < a_top ? 0 : k - a_top;
    if (k >= a_top && i < end) sums.add_product(b.blocks[i++], a.lanes(a_top), a.top_digits);
    for (; i < end; ++i) sums.add_product(a.blocks[k - i], b.lanes(i));
    if constexpr (Square) {
      sums.double_terms();
      if (k % 2 == 0) sums.add_product(a.blocks[k / 2], a.lanes(k / 2));
    } else if (k >= b_top) {
      sums.add_product(a.blocks[k - b_top], b.lanes(b_top), b.top_digits);
    }
    return sums.finish_block();
  }

  // Writes a.size + b.size blocks of columns.
  template <bool Square>
  BIGMUL_INLINE static void schoolbook(Words* columns, Operand a, Operand b) {
    Columns sums;
    const std::size_t last = a.size + b.size - 1;
    for (std::size_t k = 0; k < last; ++k) columns[k] = next_columns<Square>(sums, k, a, b);
    columns[last] = sums.finish_block();
  }

  // difference = |low - high|, where `high` is no longer. Returns whether high > low.
  static bool distance(Words* difference, Operand low, Operand high) {
    const auto high_block = [&](std::size_t i) { return i < high.size ? high.blocks[i] : Words{}; };
    bool negative = false;
    for (std::size_t i = low.size; i-- != 0;) {
      const unsigned less = Lanes::less_mask(low.blocks[i], high_block(i));
      const unsigned greater = Lanes::less_mask(high_block(i), low.blocks[i]);
      negative = less > greater;
      if (less != greater) break;
    }
    typename Radix::Carrier carrier;
    const Words flip = Lanes::splat(negative ? ~Limb{0} : 0);
    for (std::size_t i = 0; i < low.size; ++i) {
      const Words columns = Radix::digits_of(low.blocks[i]) - Radix::digits_of(high_block(i));
      difference[i] = Radix::block_of(carrier.digits((columns ^ flip) - flip));
    }
    return negative;
  }

  // Writes a.size + b.size blocks of columns. `a` is no shorter than `b`.
  template <bool Square>
  [[gnu::noinline]] static void karatsuba(Words* columns, Operand a, Operand b, unsigned levels) {
    const std::uint32_t half = (a.size + 1) / 2;
    if (levels == 0 || b.size <= half) return schoolbook<Square>(columns, a, b);

    const Operand a_low{a.blocks, half, kWidth};
    const Operand b_low{b.blocks, half, kWidth};
    const Operand a_high{a.blocks + half, a.size - half, a.top_digits};
    const Operand b_high{b.blocks + half, b.size - half, b.top_digits};
    // The differences borrow the space of the outer products.
    const Operand a_difference{columns, half, kWidth};
    const Operand b_difference{Square ? columns : columns + half, half, kWidth};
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
      const Words top = 3 * half + i < a.size + b.size ? columns[3 * half + i] : Words{};
      columns[half + i] = shared + columns[i] + (middle[i] ^ flip);
      columns[2 * half + i] = shared + top + (middle[half + i] ^ flip);
    }
  }

  BIGMUL_INLINE static Operand split(Words* blocks, const Limb* limbs, std::size_t size) {
    Radix::split(blocks, limbs, size);
    const auto top = static_cast<std::uint32_t>((size * kLimbBits - 1) / Radix::kDigitBits);
    return {blocks, top / kWidth + 1, top % kWidth + 1};
  }

  // Carrying is a pass of its own, since its long chains would hold up the multiplications.
  template <bool Square>
  [[gnu::noinline]] static void any_product(Limb* product, const Limb* a, std::size_t a_size,
                                            const Limb* b, std::size_t b_size, unsigned levels) {
    assert(b_size != 0 && b_size <= a_size && levels <= Columns::kMaxLevels);
    assert(levels == 0 ? a_size <= Columns::kMaxLongSize && b_size <= Columns::kMaxShortSize
                       : a_size <= Columns::kMaxKaratsubaSize);
    std::array<Words, kMaxLongBlocks> a_blocks;
    std::array<Words, kMaxBlocks> b_blocks;
    std::array<Words, kMaxLongBlocks + kMaxBlocks> columns;
    const Operand y = split(b_blocks.data(), b, b_size);
    const Operand x = Square ? y : split(a_blocks.data(), a, a_size);
    if (levels == 0) {
      schoolbook<Square>(columns.data(), x, y);
    } else {
      karatsuba<Square>(columns.data(), x, y, levels);
    }
    typename Radix::Writer writer(product, a_size + b_size);
    const std::size_t count = Radix::blocks_for(a_size + b_size);
    for (std::size_t i = 0; i < count; ++i) writer.put(columns[i]);
  }

  // The same for a few blocks, in registers and with no branch on a size.
  template <bool Square, std::size_t Size>
  [[gnu::noinline]] static void fixed_product(Limb* product, const Limb* a, const Limb* b) {
    constexpr std::size_t kBlocks = Radix::blocks_for(Size);
    constexpr std::size_t kCount = Radix::blocks_for(2 * Size);
    std::array<Words, kBlocks> a_blocks;
    std::array<Words, kBlocks> b_blocks;
    std::array<Words, 2 * kBlocks> columns;
    const Operand y = split(b_blocks.data(), b, Size);
    const Operand x = Square ? y : split(a_blocks.data(), a, Size);
    Columns sums;
    BIGMUL_UNROLL
    for (std::size_t k = 0; k < 2 * kBlocks - 1; ++k) {
      columns[k] = next_columns<Square>(sums, k, x, y);
    }
    columns.back() = sums.finish_block();
    typename Radix::Writer writer(product, 2 * Size);
    BIGMUL_UNROLL
    for (std::size_t i = 0; i < kCount; ++i) writer.put(columns[i]);
  }

  template <bool Square, std::size_t... I>
  static constexpr auto fixed_products(std::index_sequence<I...> /*sizes*/) {
    return std::array<SchoolbookKernels::FixedProduct, sizeof...(I)>{
        fixed_product<Square, Columns::kLeastFixedSize + I>...};
  }

  // The arithmetic is all behind calls, so none of it can move out of the environment.
  template <bool Square>
  static void multiply(Limb* product, const Limb* a, std::size_t a_size, const Limb* b,
                       std::size_t b_size, unsigned levels) {
    static constexpr auto kFixed =
        fixed_products<Square>(std::make_index_sequence<Columns::kFixedSizes>());
    [[maybe_unused]] const typename Columns::Environment environment;
    if constexpr (!kFixed.empty()) {
      const std::size_t index = a_size - Columns::kLeastFixedSize;
      if (levels == 0 && a_size == b_size && index < kFixed.size()) {
        return kFixed[index](product, a, b);
      }
    }
    any_product<Square>(product, a, a_size, b, b_size, levels);
  }
};

}  // namespace bigmul::detail

// The schoolbook on blocks of digits, a digit to a lane. It leaves column sums, uncarried.
//
// A Columns type holds the sums for one block of the product. Multiplying a block of `a` by digit s
// of a block of `b` gives terms that belong s lanes up, or s + 1 for their high halves. It gathers
// terms by that distance and moves them once at the end, so the inner loop has no shuffle and no
// unaligned load:
//   add_product(a, b, digits)  adds a block times a block, of which only the first `digits` count
//   double_terms()             doubles what has been added to this block
//   finish_block()             returns this block's columns and starts the next
// It also names its Radix, the Environment that it needs, and the sizes up to which it is exact.
//
// It may name a type Short for equal operands of at most kMostShortBlocks blocks. That takes digits
// of either sign, and has start_product(a, b), a quicker add_product for a block's first terms.
#pragma once

#include "kernels/lanes.hpp"

namespace bigmul::detail {

template <class Columns>
class DigitSchoolbook {
  using Words = typename Columns::Words;

 public:
  static constexpr std::uint32_t kWidth = Columns::Lanes::kWidth;
  static constexpr bool kHasShort = requires { typename Columns::Short; };

  // Two words, so that it is passed in registers.
  struct Operand {
    const Words* blocks;
    std::uint32_t size;
    std::uint32_t top_digits;  // the rest of the last block is zero

    [[nodiscard]] const Limb* lanes(std::size_t block) const {
      return reinterpret_cast<const Limb*>(blocks + block);
    }
  };

  // Whether two operands of this size go to Short columns, and so may have signed digits.
  static constexpr bool is_short(std::uint32_t size) { return size - kLeastShort < short_sizes(); }

  // Writes a.size + b.size blocks of columns. For a square, `b` is `a`.
  template <bool Square>
  BIGMUL_INLINE static void multiply(Words* columns, Operand a, Operand b) {
    if constexpr (kHasShort) {
      static constexpr auto kShort =
          short_products<Square>(std::make_integer_sequence<std::uint32_t, short_sizes()>());
      if (a.size == b.size && is_short(a.size)) {
        return kShort[a.size - kLeastShort](columns, a.blocks, b.blocks);
      }
    }
    looped<Square>(columns, a, b);
  }

  // The same in straight-line code, for operands of Size blocks each.
  template <bool Square, std::size_t Size>
  BIGMUL_INLINE static void unrolled(Words* columns, Operand a, Operand b) {
    Columns sums;
    BIGMUL_UNROLL
    for (std::size_t k = 0; k < 2 * Size - 1; ++k) columns[k] = next_columns<Square>(sums, k, a, b);
    columns[2 * Size - 1] = sums.finish_block();
  }

 private:
  static constexpr std::uint32_t kLeastShort = 3;

  static constexpr std::uint32_t short_sizes() {
    if constexpr (kHasShort) {
      static_assert(Columns::kMostShortBlocks <= Columns::Short::kMaxTerms);
      return Columns::kMostShortBlocks + 1 - kLeastShort;
    }
    return 0;
  }

  // Returns block k of the product's columns, once those below are done. Either operand's last
  // block supplies the single digits, so that a short one costs in proportion.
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

  template <bool Square>
  [[gnu::noinline]] static void looped(Words* columns, Operand a, Operand b) {
    Columns sums;
    const std::size_t last = a.size + b.size - 1;
    for (std::size_t k = 0; k < last; ++k) columns[k] = next_columns<Square>(sums, k, a, b);
    columns[last] = sums.finish_block();
  }

  // It multiplies the top blocks' zeros too. Branches to skip them would cost more, in registers.
  template <bool Square, std::uint32_t Size>
  static void short_product(Words* columns, const Words* a, const Words* b) {
    const auto digits = [b](std::size_t i) { return reinterpret_cast<const Limb*>(b + i); };
    typename Columns::Short sums;
    BIGMUL_UNROLL
    for (std::size_t k = 0; k < 2 * Size - 1; ++k) {
      const std::size_t first = k < Size ? 0 : k + 1 - Size;
      const std::size_t end = Square ? (k + 1) / 2 : std::min<std::size_t>(k + 1, Size);
      sums.start_product(a[k - first], digits(first));
      BIGMUL_UNROLL
      for (std::size_t i = first + 1; i < end; ++i) sums.add_product(a[k - i], digits(i));
      // At either end of a square, the one product so far was on the diagonal.
      if (Square && first < end) {
        sums.double_terms();
        if (k % 2 == 0) sums.add_product(a[k / 2], digits(k / 2));
      }
      columns[k] = sums.finish_block();
    }
    columns[2 * Size - 1] = sums.finish_block();
  }

  template <bool Square, std::uint32_t... I>
  static constexpr auto short_products(std::integer_sequence<std::uint32_t, I...> /*sizes*/) {
    using Product = void (*)(Words*, const Words*, const Words*);
    return std::array<Product, sizeof...(I)>{short_product<Square, kLeastShort + I>...};
  }
};

}  // namespace bigmul::detail

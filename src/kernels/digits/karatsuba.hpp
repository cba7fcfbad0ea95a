// Karatsuba on blocks of digits. It adds and subtracts uncarried column sums, so a level costs a
// few vector additions for each block. multiply/karatsuba.cpp has the formula.
#pragma once

#include "kernels/digits/schoolbook.hpp"

namespace bigmul::detail {

template <class Columns>
class DigitKaratsuba {
  using Lanes = typename Columns::Lanes;
  using Radix = typename Columns::Radix;
  using Words = typename Lanes::Words;
  using Schoolbook = DigitSchoolbook<Columns>;
  using Operand = typename Schoolbook::Operand;

 public:
  static constexpr std::size_t kMaxBlocks = Radix::blocks_for(Columns::kMaxKaratsubaSize);

  // Writes a.size + b.size blocks of columns, by at most `levels`. `a` is no shorter than `b`.
  template <bool Square>
  BIGMUL_INLINE static void multiply(Words* columns, Operand a, Operand b, unsigned levels) {
    if (levels == 0 || b.size <= (a.size + 1) / 2) {
      return Schoolbook::template multiply<Square>(columns, a, b);
    }
    split<Square>(columns, a, b, levels);
  }

 private:
  static constexpr std::uint32_t kWidth = Lanes::kWidth;

  BIGMUL_INLINE static Words block_or_zero(Operand a, std::size_t i) {
    return i < a.size ? a.blocks[i] : Words{};
  }

  // difference = |low - high|, where `high` is no longer. Returns whether high > low.
  static bool distance(Words* difference, Operand low, Operand high) {
    bool negative = false;
    for (std::size_t i = low.size; i-- != 0;) {
      const unsigned less = Lanes::less_mask(low.blocks[i], block_or_zero(high, i));
      const unsigned greater = Lanes::less_mask(block_or_zero(high, i), low.blocks[i]);
      negative = less > greater;
      if (less != greater) break;
    }
    typename Radix::Carrier carrier;
    const Words flip = Lanes::splat(negative ? ~Limb{0} : 0);
    for (std::size_t i = 0; i < low.size; ++i) {
      const Words columns =
          Radix::digits_of(low.blocks[i]) - Radix::digits_of(block_or_zero(high, i));
      difference[i] = Radix::block_of(carrier.digits((columns ^ flip) - flip));
    }
    return negative;
  }

  // difference = low - high or its negative. Returns whether it is the negative. Where the product
  // takes signed digits, there is nothing to compare or to borrow.
  BIGMUL_INLINE static bool subtract(Words* difference, Operand low, Operand high, bool is_signed) {
    if constexpr (Schoolbook::kHasShort) {
      if (is_signed) {
        for (std::size_t i = 0; i < low.size; ++i) {
          difference[i] = Radix::difference(low.blocks[i], block_or_zero(high, i));
        }
        return false;
      }
    }
    return distance(difference, low, high);
  }

  template <bool Square>
  [[gnu::noinline]] static void split(Words* columns, Operand a, Operand b, unsigned levels) {
    const std::uint32_t half = (a.size + 1) / 2;
    // A square has half the products to save.
    const unsigned below = half < Columns::kLeastSplitBlocks + (Square ? 1 : 0) ? 0 : levels - 1;
    const Operand a_low{a.blocks, half, kWidth};
    const Operand b_low{b.blocks, half, kWidth};
    const Operand a_high{a.blocks + half, a.size - half, a.top_digits};
    const Operand b_high{b.blocks + half, b.size - half, b.top_digits};
    // The differences borrow the space of the outer products.
    const Operand a_difference{columns, half, kWidth};
    const Operand b_difference{Square ? columns : columns + half, half, kWidth};
    const bool is_signed = below == 0 && Schoolbook::is_short(half);
    const bool a_negated = subtract(columns, a_low, a_high, is_signed);
    const bool b_negated = Square ? a_negated : subtract(columns + half, b_low, b_high, is_signed);

    std::array<Words, kMaxBlocks> middle;
    multiply<Square>(middle.data(), a_difference, b_difference, below);
    multiply<Square>(columns, a_low, b_low, below);
    multiply<Square>(columns + 2 * half, a_high, b_high, below);

    // Add low + high - (a_low - a_high)(b_low - b_high), half a product up.
    const Words flip = Lanes::splat(a_negated == b_negated ? ~Limb{0} : 0);
    for (std::size_t i = 0; i < half; ++i) {
      const Words shared = columns[half + i] + columns[2 * half + i] - flip;
      const Words top = 3 * half + i < a.size + b.size ? columns[3 * half + i] : Words{};
      columns[half + i] = shared + columns[i] + (middle[i] ^ flip);
      columns[2 * half + i] = shared + top + (middle[half + i] ^ flip);
    }
  }
};

}  // namespace bigmul::detail

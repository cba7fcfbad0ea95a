// Montgomery products that stay in radix 2^52. table.hpp explains the method.
//
// A column of a product adds at most 16 * kMaxBlocks terms below 2^52, and a column of a fold at
// most 2 * kMaxRows + 2. Both stay below 2^62.
#pragma once

#include "kernels/digits/ifma_columns.hpp"

namespace bigmul::detail {

template <class Lanes>
class Montgomery52 {
 public:
  static constexpr Montgomery52Kernels table() {
    return {
        .split = split, .join = join, .fill_table = fill_table, .multiply = multiply, .add = add};
  }

 private:
  using Words = typename Lanes::Words;
  using Radix = Radix52<Lanes>;
  using Carrier = typename Radix::Carrier;
  using Shape = MontgomeryShape;

  static constexpr std::size_t kBlock = Shape::kBlockDigits;
  static_assert(Shape::kDigitBits == Radix::kDigitBits && kBlock == Lanes::kWidth);
  static_assert(16 * Shape::kMaxBlocks <= 1024);

  BIGMUL_INLINE static Words block(const Limb* digits, std::size_t index) {
    return Lanes::load(digits + kBlock * index);
  }

  // whole = a * b, as 2 * shape.blocks blocks of digits.
  template <bool Square>
  BIGMUL_INLINE static void whole_product(Limb* whole, const Limb* a, const Limb* b,
                                          const Shape& shape) {
    const std::size_t top = shape.blocks - 1;
    // The headroom often leaves a top block short. Its other digits are zero.
    const std::size_t top_digits = shape.digits - kBlock * top;
    IfmaColumns<Lanes> sums;
    Carrier carrier;
    for (std::size_t k = 0; k <= 2 * top; ++k) {
      // Block j of b meets block k - j of a. A square takes each pair once.
      const std::size_t first = Square ? k / 2 + 1 : k - std::min(k, top);
      for (std::size_t j = first; j < std::min(k + 1, top); ++j) {
        sums.add_product(block(a, k - j), b + kBlock * j);
      }
      if (k >= top && first <= top)
        sums.add_product(block(a, k - top), b + kBlock * top, top_digits);
      if constexpr (Square) {
        sums.double_terms();
        if (k % 2 == 0) {
          sums.add_product(block(a, k / 2), a + kBlock * (k / 2),
                           k == 2 * top ? top_digits : kBlock);
        }
      }
      Lanes::store(whole + kBlock * k, carrier.digits(sums.finish_block()));
    }
    Lanes::store(whole + kBlock * (2 * top + 1), carrier.digits(sums.finish_block()));
  }

  // Adds multiples of the table's rows to the digits above them, from the lowest block up.
  class Fold {
   public:
    // Takes the `count` digits just below `upper`. They meet the last rows of the table.
    BIGMUL_INLINE Fold(Limb* result, const Limb* upper, std::size_t count, const Limb* table,
                       const Shape& shape)
        : high_below_(),
          result_(result),
          upper_(upper),
          digits_(upper - count),
          count_(count),
          stride_(kBlock * shape.row_blocks),
          rows_(table + (shape.rows - count) * stride_) {}

    // The next Width blocks of every row.
    template <std::size_t Width>
    BIGMUL_INLINE void add_rows() {
      // Eight independent sums keep two multipliers of latency four busy.
      constexpr std::size_t kWays = Width < 4 ? 2 : 1;
      std::array<Sums<Width>, kWays> sums;
      BIGMUL_UNROLL
      for (std::size_t j = 0; j < Width; ++j) {
        sums.front().low[j] = sums.front().high[j] = sums.back().low[j] = sums.back().high[j] =
            Words{};
      }
      std::size_t i = 0;
      for (; i + kWays <= count_; i += kWays) {
        BIGMUL_UNROLL
        for (std::size_t way = 0; way < kWays; ++way) add_row(sums[way], i + way);
      }
      if (kWays > 1 && i < count_) add_row(sums[0], i);
      BIGMUL_UNROLL
      for (std::size_t j = 0; j < Width; ++j) {
        if constexpr (kWays > 1) {
          put(sums[0].low[j] + sums[1].low[j], sums[0].high[j] + sums[1].high[j]);
        } else {
          put(sums[0].low[j], sums[0].high[j]);
        }
      }
      rows_ += kBlock * Width;
    }

    // The next block, above the rows.
    BIGMUL_INLINE void add_carries() { put(Words{}, Words{}); }

    // Adds what is still owed to the next block, and leaves it to be carried later.
    BIGMUL_INLINE void spill() {
      const Words owed = carrier_.digits(Lanes::template shift_in<1>(Words{}, high_below_));
      Lanes::store(result_, Lanes::load(upper_) + owed);
    }

   private:
    template <std::size_t Width>
    struct Sums {
      std::array<Words, Width> low;
      std::array<Words, Width> high;
    };

    template <std::size_t Width>
    BIGMUL_INLINE void add_row(Sums<Width>& sums, std::size_t i) const {
      const Words digit = Lanes::splat(digits_[i]);
      BIGMUL_UNROLL
      for (std::size_t j = 0; j < Width; ++j) {
        const Words row = block(rows_ + i * stride_, j);
        sums.low[j] = Lanes::add_low52(sums.low[j], row, digit);
        sums.high[j] = Lanes::add_high52(sums.high[j], row, digit);
      }
    }

    BIGMUL_INLINE void put(Words low, Words high) {
      const Words columns =
          Lanes::load(upper_) + low + Lanes::template shift_in<1>(high, high_below_);
      Lanes::store(result_, carrier_.digits(columns));
      high_below_ = high;
      upper_ += kBlock;
      result_ += kBlock;
    }

    Carrier carrier_;
    Words high_below_;
    Limb* result_;
    const Limb* upper_;
    const Limb* digits_;
    std::size_t count_;
    std::size_t stride_;
    const Limb* rows_;
  };

  // Rows are taken kStripWidth blocks at a time, until at most kMaxWidth are left.
  static constexpr std::size_t kStripWidth = 5;
  static constexpr std::size_t kMaxWidth = 8;

  template <std::size_t Width = 1>
  BIGMUL_INLINE static void add_last_strip(Fold& fold, std::size_t width) {
    if constexpr (Width < kMaxWidth) {
      if (width != Width) return add_last_strip<Width + 1>(fold, width);
    }
    fold.template add_rows<Width>();
  }

  // result = whole / R modulo m. A table with fewer rows than there are digits is used in stages.
  // Each carries the digits that the next one takes, and the last one owes nothing above `result`.
  BIGMUL_INLINE static void reduce(Limb* result, Limb* whole, const Limb* table,
                                   const Shape& shape) {
    for (std::size_t left = shape.digits; left != 0;) {
      const std::size_t count = std::min(left, shape.rows);
      left -= count;
      whole += count;
      Fold fold(left == 0 ? result : whole, whole, count, table, shape);
      std::size_t width = shape.row_blocks;
      for (; width > kMaxWidth; width -= kStripWidth) fold.template add_rows<kStripWidth>();
      add_last_strip(fold, width);
      if (shape.blocks != shape.row_blocks) fold.add_carries();
      if (left != 0) fold.spill();
    }
  }

  static void multiply(Limb* product, const Limb* a, const Limb* b, const Limb* table,
                       const Shape& shape) {
    assert(shape.blocks <= Shape::kMaxBlocks);
    alignas(Words) std::array<Limb, kBlock*(2 * Shape::kMaxBlocks + 1)> whole;
    Lanes::store(whole.data() + 2 * kBlock * shape.blocks, Words{});
    if (a == b) {
      whole_product<true>(whole.data(), a, a, shape);
    } else {
      whole_product<false>(whole.data(), a, b, shape);
    }
    reduce(product, whole.data(), table, shape);
    assert(product[shape.digits - 1] >> (Shape::kDigitBits - 1) == 0);
  }

  static void add(Limb* sum, const Limb* addend, const Shape& shape) {
    Carrier carrier;
    for (std::size_t j = 0; j < shape.blocks; ++j) {
      Lanes::store(sum + kBlock * j, carrier.digits(block(sum, j) + block(addend, j)));
    }
  }

  // From the last row to the first, each is the one before divided by D: (row + q m) / D, with the
  // digit q that makes the division exact. It stays at most m.
  static void fill_table(Limb* table, const Limb* modulus, Limb minus_inverse, const Shape& shape) {
    const std::size_t stride = kBlock * shape.row_blocks;
    Limb* row = table + (shape.rows - 1) * stride;
    std::memset(row, 0, stride * sizeof(Limb));
    row[0] = 1;
    for (std::size_t i = shape.rows; i-- != 0;) {
      Limb* const next = table + i * stride;
      const Words q = Lanes::splat(row[0] * minus_inverse);
      // The lowest column is 0 or D.
      Words carry = {row[0] != 0 ? Limb{1} : 0};
      Words low = Lanes::add_low52(block(row, 0), block(modulus, 0), q);
      Carrier carrier;
      for (std::size_t j = 0; j < shape.row_blocks; ++j) {
        const Words above = j + 1 < shape.row_blocks
                                ? Lanes::add_low52(block(row, j + 1), block(modulus, j + 1), q)
                                : Words{};
        const Words moved_down = Lanes::template shift_in<kBlock - 1>(above, low) + carry;
        Lanes::store(next + kBlock * j,
                     carrier.digits(Lanes::add_high52(moved_down, block(modulus, j), q)));
        low = above;
        carry = Words{};
      }
      row = next;
    }
  }

  static void split(Limb* element, const Limb* limbs, std::size_t size, const Shape& shape) {
    std::array<Words, Shape::kMaxBlocks + 1> blocks;
    assert(size != 0 && Radix::blocks_for(size) <= blocks.size());
    const std::size_t count = Radix::split(blocks.data(), limbs, size);
    for (std::size_t j = 0; j < shape.blocks; ++j) {
      Lanes::store(element + kBlock * j, j < count ? blocks[j] : Words{});
    }
  }

  static void join(Limb* limbs, std::size_t size, const Limb* element, const Shape& shape) {
    typename Radix::Writer writer(limbs, size);
    for (std::size_t j = 0; j < shape.blocks; ++j) writer.put(block(element, j));
    writer.put(Words{});
  }
};

}  // namespace bigmul::detail

// Schoolbook products on whole limbs, written once over a row type.
//
// A strip multiplies up to Rows::kMaxWidth limbs by any number of others. It keeps its running sum
// in registers, and each row adds one limb's multiple to that and retires the lowest limb:
//   Rows::first(sum, a, factor)              sum = a * factor
//   Rows::next<Add>(sum, a, factor, addend)  sum += a * factor, and += addend if Add
// An optional From skips that many limbs of `a`, which saves a register for a second pointer.
// Both return the lowest limb and leave the rest in `sum`. Nothing carries out of a row of width w,
// since (B^w - 1) + (B^w - 1)(B - 1) + (B - 1) = B^(w+1) - 1.
// Rows that are kStraightLine also have only<Width>(product, a, factor), for a product of one row.
#pragma once

#include <array>
#include <cstddef>
#include <type_traits>
#include <utility>

#include "kernels/attributes.hpp"
#include "kernels/kernel_set.hpp"
#include "runtime/contract.hpp"

namespace bigmul::detail {

template <class Rows>
class Strips {
 public:
  static constexpr SchoolbookKernels table() {
    return table(std::make_index_sequence<SchoolbookKernels::kMaxFixedSize>(),
                 std::make_index_sequence<SchoolbookKernels::kMaxCheckedSize>());
  }

 private:
  static constexpr std::size_t kWidth = Rows::kMaxWidth;

  // product[0, Width + size) = a[0, Width) * b[0, size), plus product[0, size) if Add.
  // Size is std::size_t for a loop, or an integral constant for straight-line code.
  template <std::size_t Width, bool Add, class Size>
  static void strip(Limb* product, const Limb* a, const Limb* b, Size size) {
    std::array<Limb, Width> sum{};
    if constexpr (!Add) product[0] = Rows::first(sum, a, b[0]);
    if constexpr (std::is_integral_v<Size>) {
      for (std::size_t i = Add ? 0 : 1; i < size; ++i) {
        product[i] = Rows::template next<Add>(sum, a, b[i], product[i]);
      }
    } else {
      BIGMUL_UNROLL
      for (std::size_t i = Add ? 0 : 1; i < Size::value; ++i) {
        product[i] = Rows::template next<Add>(sum, a, b[i], product[i]);
      }
    }
    store(product + size, sum);
  }

  // Limb by limb: a compiler left to itself gathers them into vectors, through memory.
  template <std::size_t Width>
  BIGMUL_INLINE static void store(Limb* to, const std::array<Limb, Width>& limbs) {
    BIGMUL_UNROLL
    for (std::size_t i = 0; i < Width; ++i) *static_cast<volatile Limb*>(to + i) = limbs[i];
  }

  // The width of the first strip, after which all are full.
  static constexpr std::size_t first_width(std::size_t size) { return (size - 1) % kWidth + 1; }

  // The strips are cut from the shorter operand, unless one holds the longer and so saves rows.
  template <std::size_t ASize, std::size_t BSize>
  static void fixed_product(Limb* product, const Limb* a, const Limb* b) {
    constexpr bool kOneStrip = Rows::kStraightLine && ASize <= kWidth && BSize <= kWidth;
    if constexpr (kOneStrip ? ASize > BSize : ASize < BSize) {
      fixed_product<BSize, ASize>(product, b, a);
    } else if constexpr (kOneStrip && ASize == 1 && BSize > 1) {
      Rows::template only<BSize>(product, b, a[0]);
    } else {
      using Size = std::conditional_t<Rows::kStraightLine || ASize <= kWidth,
                                      std::integral_constant<std::size_t, ASize>, std::size_t>;
      const Size size = std::integral_constant<std::size_t, ASize>();
      strip<first_width(BSize), false>(product, b, a, size);
      for (std::size_t i = first_width(BSize); i < BSize; i += kWidth) {
        strip<kWidth, true>(product + i, b + i, a, size);
      }
    }
  }

  template <std::size_t... I>
  static void first_strip(Limb* product, const Limb* a, std::size_t a_size, const Limb* b,
                          std::size_t width, std::index_sequence<I...> /*widths*/) {
    static constexpr std::array kStrips = {strip<I + 1, false, std::size_t>...};
    kStrips[width - 1](product, b, a, a_size);
  }

  static void multiply(Limb* product, const Limb* a, std::size_t a_size, const Limb* b,
                       std::size_t b_size) {
    const std::size_t width = first_width(b_size);
    // In a strip of one limb or two, each row would wait for the last.
    if (width <= 2) {
      product[a_size] = Rows::multiply_limb(product, a, a_size, b[0]);
      if (width == 2) product[a_size + 1] = Rows::add_multiple(product + 1, a, a_size, b[1]);
    } else {
      first_strip(product, a, a_size, b, width, std::make_index_sequence<kWidth>());
    }
    for (std::size_t i = width; i < b_size; i += kWidth) {
      strip<kWidth, true>(product + i, b + i, a, a_size);
    }
  }

  // The rows of a triangle narrow by one limb each, and so retire two. `above` is what earlier
  // rows left for product[0, Width]; a[Row] is the next factor and the limbs above it its partners.
  template <std::size_t Row, std::size_t Width>
  BIGMUL_INLINE static void narrowing_rows(Limb* product, const Limb* a,
                                           const std::array<Limb, Width + 1>& above) {
    product[0] = above[0];
    if constexpr (Width != 0) {
      std::array<Limb, Width> sum{};
      BIGMUL_UNROLL
      for (std::size_t i = 0; i < Width; ++i) sum[i] = above[i + 1];
      product[1] = Rows::template next<false, Row + 1>(sum, a, a[Row], a[0]);
      narrowing_rows<Row + 1, Width - 1>(product + 2, a, sum);
    }
  }

  // product[0, 2 Size) = the sum of a[i] a[j] B^(i+j) over i < j.
  template <std::size_t Size>
  BIGMUL_INLINE static void triangle(Limb* product, const Limb* a) {
    if constexpr (Size <= kWidth + 1) {
      product[0] = product[2 * Size - 1] = 0;
      if constexpr (Size > 1) {
        std::array<Limb, Size - 1> sum{};
        product[1] = Rows::template first<1>(sum, a, a[0]);
        narrowing_rows<1, Size - 2>(product + 2, a, sum);
      }
    } else {
      constexpr std::size_t kLow = Size / 2;
      std::array<Limb, Size> rectangle;
      fixed_product<Size - kLow, kLow>(rectangle.data(), a + kLow, a);
      triangle<kLow>(product, a);
      triangle<Size - kLow>(product + 2 * kLow, a + kLow);
      Limb* above = product + kLow + Size;
      bool carry = Rows::add(product + kLow, product + kLow, rectangle.data(), Size) != 0;
      while (carry) carry = ++*above++ == 0;  // ends, since the triangle is below B^(2 Size)
    }
  }

  template <std::size_t Size>
  static void fixed_square(Limb* product, const Limb* a) {
    if constexpr (Size <= Rows::kMaxRegisterSquare) {
      std::array<Limb, 2 * Size> sum;
      triangle<Size>(sum.data(), a);
      Rows::double_and_add_squares(product, sum, a);
    } else {
      triangle<Size>(product, a);
      Rows::template double_and_add_squares<Size>(product, a);
    }
  }

  template <std::size_t ASize, std::size_t BSize>
  [[gnu::flatten]] static void checked_product(Limbs product, ConstLimbs a, ConstLimbs b) {
    check_product(product, a.first<ASize>(), b.first<BSize>());
    fixed_product<ASize, BSize>(product.data(), a.data(), b.data());
  }

  template <std::size_t Size>
  [[gnu::flatten]] static void checked_square(Limbs product, ConstLimbs a) {
    check_product(product, a.first<Size>(), a.first<Size>());
    fixed_square<Size>(product.data(), a.data());
  }

  template <std::size_t ASize, std::size_t... I>
  static constexpr std::array<SchoolbookKernels::FixedProduct, sizeof...(I)> fixed_row() {
    return {fixed_product<ASize, I + 1>...};
  }

  template <std::size_t ASize, std::size_t... I>
  static constexpr std::array<SchoolbookKernels::CheckedProduct, sizeof...(I)> checked_row() {
    return {checked_product<ASize, I + 1>...};
  }

  template <std::size_t... I, std::size_t... J>
  static constexpr SchoolbookKernels table(std::index_sequence<I...> /*fixed*/,
                                           std::index_sequence<J...> /*checked*/) {
    return {.fixed_products = {fixed_row<I + 1, I...>()...},
            .fixed_squares = {fixed_square<I + 1>...},
            .checked_products = {checked_row<J + 1, J...>()...},
            .checked_squares = {checked_square<J + 1>...},
            .multiply = multiply};
  }
};

}  // namespace bigmul::detail

// Products of limbs by way of digits: split the operands, find the column sums, and carry once.
// schoolbook.hpp describes a Columns type.
#pragma once

#include "kernels/digits/karatsuba.hpp"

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
  using Schoolbook = DigitSchoolbook<Columns>;
  using Karatsuba = DigitKaratsuba<Columns>;
  using Operand = typename Schoolbook::Operand;

  static constexpr std::uint32_t kWidth = Lanes::kWidth;
  static constexpr std::size_t kMaxBlocks = Karatsuba::kMaxBlocks;
  static constexpr std::size_t kMaxLongBlocks = Radix::blocks_for(Columns::kMaxLongSize);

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
    Karatsuba::template multiply<Square>(columns.data(), x, y, levels);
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
    Schoolbook::template unrolled<Square, kBlocks>(columns.data(), x, y);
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

// Column sums of 52-bit digits, on integer multiply-adds.
#pragma once

#include "kernels/digits/radix52.hpp"

namespace bigmul::detail {

// schoolbook.hpp explains what these do.
template <class LaneType>
class IfmaColumns {
 public:
  using Lanes = LaneType;
  using Words = typename Lanes::Words;
  using Radix = Radix52<Lanes>;
  struct Environment {};

  // A column of a schoolbook product of n blocks by n adds at most 16 n terms below 2^52, and so do
  // two columns n blocks apart, together. A level of Karatsuba adds four columns, two of which are
  // such a pair. So the lower level at most triples the bound and the upper quadruples it. From 40
  // blocks, n is 10, and every column stays below 16 * 10 * 12 * 2^52 < 2^63 in size.
  static constexpr unsigned kMaxLevels = 2;
  static constexpr std::size_t kLeastSplitBlocks = 2;  // for a level below the first
  static constexpr std::size_t kMaxKaratsubaSize = 40 * Radix::kBlockBytes / sizeof(Limb);
  static constexpr std::size_t kMaxShortSize = kMaxKaratsubaSize;
  static constexpr std::size_t kMaxLongSize = 128 * Radix::kBlockBytes / sizeof(Limb);

  static constexpr std::size_t kLeastFixedSize = 9;
  static constexpr std::size_t kFixedSizes = 11;  // to the end of the third block

  BIGMUL_INLINE IfmaColumns() {
    BIGMUL_UNROLL
    for (std::size_t s = 0; s <= 8; ++s) sums_[s] = below_[s] = Words{};
  }

  BIGMUL_INLINE void add_product(Words a, const Limb* b, std::size_t digits = 8) {
    add_pair<0>(a, b);
    if (digits > 2) add_pair<2>(a, b);
    if (digits > 4) add_pair<4>(a, b);
    if (digits > 6) add_pair<6>(a, b);
  }

  BIGMUL_INLINE void double_terms() {
    BIGMUL_UNROLL
    for (std::size_t s = 0; s <= 8; ++s) sums_[s] += sums_[s];
  }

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
  BIGMUL_INLINE void add_pair(Words a, const Limb* b) {
    const Words even = Lanes::splat(b[S]);
    const Words odd = Lanes::splat(b[S + 1]);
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

}  // namespace bigmul::detail

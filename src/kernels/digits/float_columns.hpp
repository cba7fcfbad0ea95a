// Column sums of 48-bit digits, on fused multiply-adds of doubles.
//
// A product of two digits is an integer of at most 2^96 - 2^49 + 1. Adding it to a `high` sum in
// [2^100, 2^101) rounds to a multiple of 2^48. What was rounded away is an integer of at most 2^47
// in size, so a second multiply-add finds it exactly, and it goes to a `low` sum. After 16 terms
// `high` is still below 2^101, and `low`, which starts at 1.5 * 2^52, is still in [2^52, 2^53]. In
// those ranges the bits of each count its multiples of 2^48 or of 1, so nothing is approximate.
//
// With Signed digits, `high` starts in the middle of its range, and has room for 8 terms.
#pragma once

#include "kernels/digits/radix48.hpp"

namespace bigmul::detail {

// schoolbook.hpp explains what these do.
template <class LaneType, bool Signed = false>
class FloatColumns {
  static_assert(LaneType::kFused);
  static constexpr std::size_t kWidth = LaneType::kWidth;

 public:
  using Lanes = LaneType;
  using Words = typename Lanes::Words;
  using Radix = Radix48<Lanes>;
  using Environment = InexactFloatEnvironment;
  using Short = FloatColumns<Lanes, true>;
  // On eight lanes, longer straight-line code would outgrow the cache of decoded instructions.
  static constexpr std::uint32_t kMostShortBlocks = kWidth == 4 ? 8 : 6;

  // Each sum takes one term for each block of the shorter operand.
  static constexpr std::size_t kMaxTerms = Signed ? 8 : 16;
  static constexpr std::size_t kMaxShortSize = kMaxTerms * Radix::kBlockLimbs;
  static constexpr std::size_t kMaxLongSize = 768;
  // The first level halves the longer operand. Columns are under 2^56, and each level adds four.
  static constexpr unsigned kMaxLevels = 3;
  // For a level below the first. Short products of 8 blocks and of 7, by turns, can fall out of the
  // cache of decoded instructions, and then take twice as long.
  static constexpr std::size_t kLeastSplitBlocks = 8;
  static constexpr std::size_t kMaxKaratsubaSize = 2 * kMaxShortSize;

  static constexpr std::size_t kLeastFixedSize = 0;
  static constexpr std::size_t kFixedSizes = 0;  // whole limbs are faster at such sizes

  BIGMUL_INLINE FloatColumns() {
    clear();
    Words pair = Lanes::splat(kHighBits + kRounderBits);
    settle(pair);
    BIGMUL_UNROLL
    for (std::size_t s = 1; s < kWidth; ++s) below_[s] = pair;
    below_[0] = Lanes::splat(kHighBits);
    BIGMUL_UNROLL
    for (std::size_t s = 3; s < kWidth; s += 2) below_[1] += pair;
    starts_ = below_[1] + below_[1];
  }

  // The first terms need no addition, as the start of `low` goes in with what was rounded away.
  BIGMUL_INLINE void start_product(Words a, const Limb* b) {
    BIGMUL_UNROLL
    for (std::size_t s = 0; s < kWidth; ++s) {
      const Reals x = Lanes::from_bits(a);
      const Reals y = Lanes::from_bits(Lanes::splat(b[s]));
      high_[s] = Lanes::multiply_add(x, y, Lanes::splat_real(kHigh));
      low_[s] = Lanes::multiply_add(x, y, Lanes::splat_real(kHigh + kRounder) - high_[s]);
      settle(low_[s]);
    }
  }

  BIGMUL_INLINE void add_product(Words a, const Limb* b, std::size_t digits = kWidth) {
    BIGMUL_UNROLL
    for (std::size_t s = 0; s < kWidth; ++s) {
      if (s != 0 && s == digits) break;
      const Reals x = Lanes::from_bits(a);
      const Reals y = Lanes::from_bits(Lanes::splat(b[s]));
      const Reals high = Lanes::multiply_add(x, y, high_[s]);
      low_[s] += Lanes::multiply_add(x, y, high_[s] - high);
      high_[s] = high;
      settle(low_[s]);
    }
  }

  BIGMUL_INLINE void double_terms() {
    BIGMUL_UNROLL
    for (std::size_t s = 0; s < kWidth; ++s) {
      high_[s] = Lanes::multiply_add(high_[s], Lanes::splat_real(2), Lanes::splat_real(-kHigh));
      low_[s] = Lanes::multiply_add(low_[s], Lanes::splat_real(2), Lanes::splat_real(-kRounder));
    }
  }

  // Every lane's sums start from the same constants, so those come off together at the end. A move
  // by one lane is the dearest, so the odd distances share one.
  BIGMUL_INLINE Words finish_block() {
    assert(in_range());
    Distances now;
    BIGMUL_UNROLL
    for (std::size_t s = 2; s < kWidth; ++s) now[s] = terms(s);
    now[1] = add_moved<3>(terms(1), now);
    const Words even = Lanes::bits_of(low_[0]) + below_[0] - starts_;
    const Words columns = add_moved<2>(even, now) + Lanes::template shift_in<1>(now[1], below_[1]);
    now[0] = Lanes::bits_of(high_[kWidth - 1]);
    BIGMUL_UNROLL
    for (std::size_t s = 0; s < kWidth; ++s) below_[s] = now[s];
    clear();
    return columns;
  }

 private:
  using Reals = typename Lanes::Reals;
  // Terms by how far they move. At 0 are those that move a whole block, and at 1 all the odd ones.
  using Distances = std::array<Words, kWidth>;

  static constexpr double kHigh = Signed ? 0x1.8p100 : 0x1p100;
  static constexpr Limb kHighBits = std::bit_cast<Limb>(kHigh);

  // In the straight-line code of Short, GCC would otherwise put off additions until their terms had
  // spilled, and build each constant anew in a scalar register.
  template <class Vector>
  BIGMUL_INLINE static void settle(Vector& x) {
    if constexpr (Signed) Lanes::settle(x);
  }

  [[nodiscard]] BIGMUL_INLINE Words terms(std::size_t distance) const {
    return Lanes::bits_of(low_[distance]) + Lanes::bits_of(high_[distance - 1]);
  }

  // Adds the terms of every second distance from this one, each moved by the even part of it.
  template <std::size_t Distance>
  [[nodiscard]] BIGMUL_INLINE Words add_moved(Words sum, const Distances& now) const {
    sum += Lanes::template shift_in<Distance / 2 * 2>(now[Distance], below_[Distance]);
    if constexpr (Distance + 2 < kWidth) return add_moved<Distance + 2>(sum, now);
    return sum;
  }

  BIGMUL_INLINE void clear() {
    BIGMUL_UNROLL
    for (std::size_t s = 0; s < kWidth; ++s) {
      high_[s] = Lanes::splat_real(kHigh);
      low_[s] = Lanes::splat_real(kRounder);
    }
  }

  [[nodiscard]] bool in_range() const {
    for (std::size_t s = 0; s < kWidth; ++s) {
      if (!Lanes::all((high_[s] >= 0x1p100) & (high_[s] < 0x1p101) & (low_[s] >= 0x1p52) &
                      (low_[s] <= 0x1p53))) {
        return false;
      }
    }
    return true;
  }

  Words starts_;                    // what the constants add to a column
  std::array<Reals, kWidth> high_;  // by the digit of `b`
  std::array<Reals, kWidth> low_;
  Distances below_;  // the previous block's
};

}  // namespace bigmul::detail

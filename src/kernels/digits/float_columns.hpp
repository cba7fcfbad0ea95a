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

 public:
  using Lanes = LaneType;
  using Words = typename Lanes::Words;
  using Radix = Radix48<Lanes>;
  using Environment = InexactFloatEnvironment;
  using Short = FloatColumns<Lanes, true>;

  // Each sum takes one term for each block of the shorter operand.
  static constexpr std::size_t kMaxTerms = Signed ? 8 : 16;
  static constexpr std::size_t kMaxShortSize = kMaxTerms * Radix::kBlockLimbs;
  static constexpr std::size_t kMaxLongSize = 16 * kMaxShortSize;
  // The first level halves the longer operand. Columns are under 2^55, and each level adds four.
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
    below_ = {pair + pair, pair, pair, Lanes::splat(kHighBits)};
    starts_ = below_.odd + below_.odd;
  }

  // The first terms need no addition, as the start of `low` goes in with what was rounded away.
  BIGMUL_INLINE void start_product(Words a, const Limb* b) {
    BIGMUL_UNROLL
    for (std::size_t s = 0; s < 4; ++s) {
      const Reals x = Lanes::from_bits(a);
      const Reals y = Lanes::from_bits(Lanes::splat(b[s]));
      high_[s] = Lanes::multiply_add(x, y, Lanes::splat_real(kHigh));
      low_[s] = Lanes::multiply_add(x, y, Lanes::splat_real(kHigh + kRounder) - high_[s]);
      settle(low_[s]);
    }
  }

  BIGMUL_INLINE void add_product(Words a, const Limb* b, std::size_t digits = 4) {
    BIGMUL_UNROLL
    for (std::size_t s = 0; s < 4; ++s) {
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
    for (std::size_t s = 0; s < 4; ++s) {
      high_[s] = Lanes::multiply_add(high_[s], Lanes::splat_real(2), Lanes::splat_real(-kHigh));
      low_[s] = Lanes::multiply_add(low_[s], Lanes::splat_real(2), Lanes::splat_real(-kRounder));
    }
  }

  // Every lane's sums start from the same constants, so those come off together at the end. A move
  // by one lane is the dearest, so the two odd distances share one.
  BIGMUL_INLINE Words finish_block() {
    assert(in_range());
    const Words two = terms(2);
    const Words three = terms(3);
    const Words odd = terms(1) + Lanes::template shift_in<2>(three, below_.three);
    const Words even = Lanes::bits_of(low_[0]) + below_.four - starts_;
    const Words columns = even + Lanes::template shift_in<2>(two, below_.two) +
                          Lanes::template shift_in<1>(odd, below_.odd);
    below_ = {odd, two, three, Lanes::bits_of(high_[3])};
    clear();
    return columns;
  }

 private:
  using Reals = typename Lanes::Reals;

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

  BIGMUL_INLINE void clear() {
    BIGMUL_UNROLL
    for (std::size_t s = 0; s < 4; ++s) {
      high_[s] = Lanes::splat_real(kHigh);
      low_[s] = Lanes::splat_real(kRounder);
    }
  }

  [[nodiscard]] bool in_range() const {
    for (std::size_t s = 0; s < 4; ++s) {
      if (!Lanes::all((high_[s] >= 0x1p100) & (high_[s] < 0x1p101) & (low_[s] >= 0x1p52) &
                      (low_[s] <= 0x1p53))) {
        return false;
      }
    }
    return true;
  }

  Words starts_;               // what the constants add to a column
  std::array<Reals, 4> high_;  // by the digit of `b`
  std::array<Reals, 4> low_;
  struct {
    Words odd, two, three, four;
  } below_;  // the previous block's terms, by distance
};

}  // namespace bigmul::detail

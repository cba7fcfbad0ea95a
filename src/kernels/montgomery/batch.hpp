// Montgomery's arithmetic with a residue in each lane. batch_table.hpp describes the operands.
//
// It is written over a kind of digit, which has a Sum that can hold one column of a product: two
// terms for each of kMaxDigits digits, and the carry from the column below.
#pragma once

#include "kernels/lanes.hpp"
#include "kernels/montgomery/batch_table.hpp"

namespace bigmul::detail {

// The halves of the terms are summed apart, so a Sum could take 2^11 of them.
template <class LaneType>
struct IfmaDigit {
  using Lanes = LaneType;
  using Words = typename Lanes::Words;
  static constexpr unsigned kBits = 52;
  static constexpr std::size_t kMaxDigits = 127;

  struct Sum {
    Words low;
    Words high;

    BIGMUL_INLINE Sum operator+(const Sum& b) const { return {low + b.low, high + b.high}; }
  };

  BIGMUL_INLINE static Sum add_product(const Sum& sum, Words a, Words b) {
    return {Lanes::add_low52(sum.low, a, b), Lanes::add_high52(sum.high, a, b)};
  }
  BIGMUL_INLINE static Words low_product(const Sum& a, Words b) {
    return Lanes::add_low52(Words{}, a.low, b);
  }
  BIGMUL_INLINE static Words low_digit(const Sum& sum) { return sum.low & low_mask(kBits); }
  BIGMUL_INLINE static Sum carry(const Sum& sum) {
    return {(sum.low >> kBits) + sum.high, Words{}};
  }
};

// A word holds 63 terms below 2^58, and a carry. Whole limbs are faster before that many are
// needed.
template <class LaneType>
struct HalfWordDigit {
  using Lanes = LaneType;
  using Words = typename Lanes::Words;
  using Sum = Words;
  static constexpr unsigned kBits = 29;
  static constexpr std::size_t kMaxDigits = 20;

  BIGMUL_INLINE static Sum add_product(Sum sum, Words a, Words b) {
    return sum + Lanes::multiply_low32(a, b);
  }
  BIGMUL_INLINE static Words low_product(Sum a, Words b) {
    return low_digit(Lanes::multiply_low32(a, b));
  }
  BIGMUL_INLINE static Words low_digit(Sum sum) { return sum & low_mask(kBits); }
  BIGMUL_INLINE static Sum carry(Sum sum) { return sum >> kBits; }
};

template <class Digit>
class BatchMontgomery {
  using Lanes = typename Digit::Lanes;
  using Words = typename Lanes::Words;
  using Sum = typename Digit::Sum;
  static constexpr std::size_t kWidth = Lanes::kWidth;
  static constexpr std::size_t kMaxUnrolled = 10;

  BIGMUL_INLINE static Words digit(const Limb* group, std::size_t i) {
    return Lanes::load(group + i * kWidth);
  }

  // Column k of a b + q m, from digit `first` of a and q up to, but without, digit `end`.
  template <bool Square>
  BIGMUL_INLINE static Sum column(const Limb* a, const Limb* b, const Words* q, const Limb* m,
                                  std::size_t k, std::size_t first, std::size_t end) {
    Sum products{};
    Sum multiples{};
    BIGMUL_UNROLL
    for (std::size_t i = first; i < end; ++i) {
      if (!Square || 2 * i < k) {
        products = Digit::add_product(products, digit(a, i), digit(b, k - i));
      }
      multiples = Digit::add_product(multiples, q[i], Lanes::splat(m[k - i]));
    }
    if constexpr (Square) {
      products = products + products;
      if (k % 2 == 0) products = Digit::add_product(products, digit(a, k / 2), digit(a, k / 2));
    }
    return products + multiples;
  }

  // Column by column. Each of the low half chooses the digit of q that clears it. A digit of the
  // result is stored only when no later column needs that digit of the operands.
  template <std::size_t Size, bool Square>
  static void multiply(Limb* result, const Limb* a, const Limb* b, const BatchModulus& modulus) {
    const std::size_t n = Size != 0 ? Size : modulus.digits;
    assert(n == modulus.digits && n <= Digit::kMaxDigits);
    const Limb* const m = modulus.m;
    const Words minus_inverse = Lanes::splat(modulus.minus_inverse);
    for (std::size_t at = 0; at < n * kBatchLanes; at += n * kWidth) {
      const Limb* const x = a + at;
      const Limb* const y = Square ? x : b + at;
      std::array<Words, Size != 0 ? Size : Digit::kMaxDigits> q;
      Sum sum{};
      BIGMUL_UNROLL
      for (std::size_t k = 0; k < n; ++k) {
        Sum terms = column<Square>(x, y, q.data(), m, k, 0, k);
        if constexpr (!Square) terms = Digit::add_product(terms, digit(x, k), digit(y, 0));
        sum = sum + terms;
        q[k] = Digit::low_product(sum, minus_inverse);
        sum = Digit::carry(Digit::add_product(sum, q[k], Lanes::splat(m[0])));
      }
      BIGMUL_UNROLL
      for (std::size_t i = 0; i < n; ++i) {
        if (i + 1 < n) sum = sum + column<Square>(x, y, q.data(), m, n + i, i + 1, n);
        Lanes::store(result + at + i * kWidth, Digit::low_digit(sum));
        sum = Digit::carry(sum);
      }
    }
  }

  // A difference is a + offset - b, in which no digit is negative. Its last carry is the R.
  template <std::size_t Size, bool Subtract>
  static void combine(Limb* result, const Limb* a, const Limb* b, const BatchModulus& modulus) {
    const std::size_t n = Size != 0 ? Size : modulus.digits;
    const Limb* const offset = modulus.offset;
    for (std::size_t at = 0; at < n * kBatchLanes; at += n * kWidth) {
      Words sum{};
      BIGMUL_UNROLL
      for (std::size_t i = 0; i < n; ++i) {
        const Words term = Subtract ? offset[i] - digit(b + at, i) : digit(b + at, i);
        sum = (sum >> Digit::kBits) + (digit(a + at, i) + term);
        Lanes::store(result + at + i * kWidth, sum & low_mask(Digit::kBits));
      }
    }
  }

  // In a loop that is not unrolled, skipping half of a square's terms costs more than it saves.
  template <std::size_t... Size>
  static constexpr auto operations(std::index_sequence<Size...> /*sizes*/) {
    return std::array{BatchKernels::Operations{multiply<Size, false>, multiply<Size, Size != 0>,
                                               combine<Size, false>, combine<Size, true>}...};
  }
  static constexpr auto kBySize = operations(std::make_index_sequence<kMaxUnrolled + 1>());

 public:
  static constexpr BatchKernels kTable = {kWidth, Digit::kBits, Digit::kMaxDigits, kBySize};
};

}  // namespace bigmul::detail

// A field (see field.hpp) on 52-bit integer multiply-adds.
//
// A residue is the low 52 bits of its lane, in two's complement when centred. The bits above are
// junk, which the multiplier ignores, so no operation needs to mask.
#pragma once

#include "kernels/lanes.hpp"
#include "kernels/transform/ntt/field.hpp"

namespace bigmul::detail {

template <class LaneType>
class IfmaField {
 public:
  using Lanes = LaneType;
  using Words = typename Lanes::Words;
  using Residue = Words;

  struct Twiddle {
    Words value;     // w in (0, p)
    Words quotient;  // floor(w 2^52 / p)
  };
  using Root = Words;  // w 2^52 modulo p, in (0, p)

  struct Sum {
    Words high;
    Words low;
  };
  static constexpr unsigned kSplitBits = 52;
  static constexpr bool kDividesSums = true;
  static constexpr bool kLongProducts = false;

  BIGMUL_INLINE explicit IfmaField(const PrimeConstants& constants)
      : prime_(Lanes::splat(constants.prime)), negated_prime_(Lanes::splat(-constants.prime)) {}

  BIGMUL_INLINE static Residue from_words(Words x) { return x; }
  BIGMUL_INLINE static Words to_words(Residue x) { return x; }
  [[nodiscard]] BIGMUL_INLINE Residue lift(Residue x) const { return x + (prime_ << 3); }

  // Shoup: for 0 <= x < 2^52, q = floor(x quotient / 2^52) leaves x w - q p in [0, 2p). Starting q
  // from another integer moves that interval to the form's for free.
  template <Form Result>
  [[nodiscard]] BIGMUL_INLINE Residue multiply(Residue x, Twiddle w) const {
    return multiply_add<Result>(Words{}, x, w);
  }

  // q = floor(x / 2^48) is at most 15, and leaves x - q p in [0, 2^48 + 15 (2^48 - p)), within
  // [0, 2p).
  template <Form Result>
  [[nodiscard]] BIGMUL_INLINE Residue reduce(Residue x) const {
    const Words q = Lanes::add_high52(first_quotient<Result>(), x, Lanes::splat(16));
    return Lanes::add_low52(x, q, negated_prime_);
  }

  BIGMUL_INLINE void butterfly(Residue& x, Residue& y, Twiddle w) const {
    const Words twice = x + x;
    x = multiply_add<Form::centred>(x, y, w);
    y = twice - x;
  }

  [[nodiscard]] BIGMUL_INLINE Residue canonical(Residue x) const {
    x &= kMask;
    return Lanes::minimum(x, x + negated_prime_);
  }

  BIGMUL_INLINE static Sum empty_sum() { return {Words{}, Words{}}; }

  BIGMUL_INLINE static void add_product(Sum& sum, Residue x, Residue y) {
    sum.high = Lanes::add_high52(sum.high, x, y);
    sum.low = Lanes::add_low52(sum.low, x, y);
  }

  // Montgomery: q p has the sum's low 52 bits. The sum is below 7 (2p)^2, so divided by 2^52 it is
  // in [0, 7p/4), and less q p / 2^52 in (-p, 7p/4).
  [[nodiscard]] BIGMUL_INLINE Residue reduce_sum(Sum sum) const {
    const Words q = Lanes::add_low52(Words{}, sum.low, inverse());
    return sum.high + (sum.low >> kSplitBits) - Lanes::add_high52(Words{}, q, prime_);
  }

  BIGMUL_INLINE static Residue split_factor(Limb x) { return Lanes::splat(x); }
  BIGMUL_INLINE static Words high_half(Sum sum) { return sum.high; }
  BIGMUL_INLINE static Words low_half(Sum sum, unsigned shift) {
    return sum.low >> Lanes::splat(shift);
  }

  [[nodiscard]] BIGMUL_INLINE Twiddle constant(Multiplicand w) const {
    return {Lanes::splat(w.value), Lanes::splat(w.quotient)};
  }

  [[nodiscard]] BIGMUL_INLINE Root root_from(Words w, const PrimeConstants& constants) const {
    return next_root(w, constant(constants.radix));
  }

  [[nodiscard]] BIGMUL_INLINE Root next_root(Root root, Twiddle step) const {
    return canonical(multiply<Form::positive>(root, step));
  }

  // w 2^52 = quotient p + root gives the quotient modulo 2^52, and then w.
  [[nodiscard]] BIGMUL_INLINE Twiddle twiddle(Root root) const {
    const Words quotient = Lanes::add_low52(Words{}, root, -inverse());
    return {Lanes::add_high52(Lanes::splat(1), quotient, prime_), quotient};
  }

  [[nodiscard]] BIGMUL_INLINE Twiddle negated(Twiddle w) const {
    return {prime_ - w.value, ~w.quotient};
  }

  // For assertions.
  [[nodiscard]] bool has_size(Residue x, Form form, Limb size) const {
    const Words above_least = (x + prime_ * (size - static_cast<Limb>(form))) & kMask;
    return Lanes::all(above_least <= prime_ * (2 * size));
  }

 private:
  static constexpr Limb kMask = low_mask(52);

  // The inverse of p = 1 + t modulo 2^52 is 1 - t, because 2^36 divides t.
  [[nodiscard]] BIGMUL_INLINE Words inverse() const { return negated_prime_ + 2; }

  template <Form Result>
  BIGMUL_INLINE static Words first_quotient() {
    return Lanes::splat(Limb{1} - static_cast<Limb>(Result));
  }

  template <Form Result>
  [[nodiscard]] BIGMUL_INLINE Residue multiply_add(Residue addend, Residue x, Twiddle w) const {
    const Words q = Lanes::add_high52(first_quotient<Result>(), x, w.quotient);
    return Lanes::add_low52(Lanes::add_low52(addend, x, w.value), q, negated_prime_);
  }

  Words prime_;
  Words negated_prime_;
};

}  // namespace bigmul::detail

// A field (see field.hpp) on doubles, for lanes whose widest multiplier is the fused one.
//
// Residues are signed integers held exactly. A fused multiply-add recovers the rounding error of a
// product, so nothing here is approximate but the quotients, which need only be near.
#pragma once

#include "kernels/lanes.hpp"
#include "kernels/transform/ntt/field.hpp"

namespace bigmul::detail {

template <class LaneType>
class FloatField {
  static_assert(LaneType::kFused);

 public:
  using Lanes = LaneType;
  using Words = typename Lanes::Words;
  using Reals = typename Lanes::Reals;
  using Residue = Reals;
  using Root = Reals;

  // With the ratio, a product's quotient need not wait for the product.
  struct Twiddle {
    Reals value;  // of size 1
    Reals ratio;  // to the prime, after two roundings
  };
  struct Sum {
    Reals high;  // plus kSplitter
    Reals low;
  };
  static constexpr unsigned kSplitBits = 49;
  static constexpr bool kDividesSums = false;
  static constexpr bool kLongProducts = true;

  BIGMUL_INLINE explicit FloatField(const PrimeConstants& constants)
      : prime_(split_factor(constants.prime)),
        reciprocal_(Lanes::splat_real(constants.reciprocal)),
        rounder_(Lanes::splat_real(kRounder)) {
    Lanes::settle(rounder_);  // as a constant, it would take a second register for its negative
  }

  BIGMUL_INLINE static Residue from_words(Words x) {
    return Lanes::from_bits(x + kRounderBits) - kRounder;
  }
  BIGMUL_INLINE static Words to_words(Residue x) {
    return Lanes::bits_of(x + kRounder) - kRounderBits;
  }
  [[nodiscard]] BIGMUL_INLINE Residue lift(Residue x) const { return x; }

  // x w = high + low exactly, with |low| <= 2^45. |x w / p| <= 8p < 2^51 - 2^39 and two roundings
  // move it by less than 1/2, so the quotient is within 1 and the result below p in size.
  template <Form Result>
  [[nodiscard]] BIGMUL_INLINE Residue multiply(Residue x, Twiddle w) const {
    const Reals high = x * w.value;
    const Reals negated_low = Lanes::multiply_subtract(x, w.value, high);
    return Lanes::multiply_subtract(nearest(x, w.ratio), prime_, high) - negated_low;
  }

  // The quotient is within 1/2 + 2^-49.
  template <Form Result>
  [[nodiscard]] BIGMUL_INLINE Residue reduce(Residue x) const {
    return Lanes::multiply_subtract(nearest(x, reciprocal_), prime_, x);
  }

  BIGMUL_INLINE void butterfly(Residue& x, Residue& y, Twiddle w) const {
    const Reals turned = multiply<Form::centred>(y, w);
    y = x - turned;
    x += turned;
  }

  [[nodiscard]] BIGMUL_INLINE Residue canonical(Residue x) const {
    return x + (x < 0 ? prime_ : Reals{});
  }

  // Adding to minus zero changes nothing, so the compiler drops the first addition.
  BIGMUL_INLINE static Sum empty_sum() {
    return {Lanes::splat_real(kSplitter), Lanes::splat_real(-0.0)};
  }

  // While the sum is below 2^100 in size, `high` moves in multiples of 2^49. What each step rounds
  // away is an integer up to 2^48, which the second multiply-add finds exactly.
  BIGMUL_INLINE static void add_product(Sum& sum, Residue x, Residue y) {
    const Reals high = Lanes::multiply_add(x, y, sum.high);
    sum.low += Lanes::multiply_add(x, y, sum.high - high);
    sum.high = high;
  }

  // The sum is at most 7 p^2 in size, so its quotient is within 1 as for multiply.
  [[nodiscard]] BIGMUL_INLINE Residue reduce_sum(Sum sum) const {
    const Reals high = sum.high - kSplitter;
    return Lanes::multiply_subtract(nearest(high + sum.low, reciprocal_), prime_, high) + sum.low;
  }

  BIGMUL_INLINE static Residue split_factor(Limb x) {
    return Lanes::splat_real(static_cast<double>(static_cast<std::int64_t>(x)));
  }
  BIGMUL_INLINE static Words high_half(Sum sum) {
    return Lanes::bits_of(sum.high) - std::bit_cast<Limb>(kSplitter);
  }
  // Rounding at bit `shift` leaves the shifted value in the low bits.
  BIGMUL_INLINE static Words low_half(Sum sum, unsigned shift) {
    const Words rounder = Lanes::splat(kRounderBits + (Limb{shift} << 52));
    return Lanes::bits_of(sum.low + Lanes::from_bits(rounder)) - rounder;
  }

  [[nodiscard]] BIGMUL_INLINE Twiddle constant(Multiplicand w) const {
    return twiddle(split_factor(w.value));
  }

  [[nodiscard]] BIGMUL_INLINE Root root_from(Words w, const PrimeConstants& /*constants*/) const {
    return from_words(w);
  }
  [[nodiscard]] BIGMUL_INLINE Root next_root(Root root, Twiddle step) const {
    return multiply<Form::centred>(root, step);
  }
  [[nodiscard]] BIGMUL_INLINE Twiddle twiddle(Root root) const {
    return {root, root * reciprocal_};
  }
  [[nodiscard]] BIGMUL_INLINE Twiddle negated(Twiddle w) const { return {-w.value, -w.ratio}; }

  // For assertions.
  [[nodiscard]] bool has_size(Residue x, Form /*form*/, Limb size) const {
    const Reals limit = prime_ * static_cast<double>(size);
    return Lanes::all((x <= limit) & (x >= -limit));
  }

 private:
  static constexpr double kSplitter = kRounder * (Limb{1} << kSplitBits);

  // The integer nearest to x y, which must be below 2^51 in size.
  [[nodiscard]] BIGMUL_INLINE Reals nearest(Reals x, Reals y) const {
    return Lanes::multiply_add(x, y, rounder_) - rounder_;
  }

  Reals prime_;
  Reals reciprocal_;
  Reals rounder_;
};

}  // namespace bigmul::detail

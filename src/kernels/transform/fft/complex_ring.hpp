// Complex doubles as a ring for tree.hpp.
//
// docs/exactness.md counts every rounding in this file, and multiply/fft/bound.hpp holds
// the totals. Change an operation here only together with those.
#pragma once

#include "kernels/transform/tree.hpp"

namespace bigmul::detail {

template <class LaneType>
class ComplexRing {
 public:
  using Lanes = LaneType;
  using Reals = typename Lanes::Reals;

  static constexpr unsigned kLeastLeaf = 2;
  static constexpr bool kHasLazyPasses = false;
  static constexpr bool kStaggersLevels = false;

  struct Value {
    Reals re;
    Reals im;
  };
  using Twiddle = Value;
  // w, w^2 and w^3 for a node with the modulus x^n - w^4. The inverse conjugates them as it goes.
  using Quartet = std::array<Value, 3>;
  using Square = std::array<Value, Lanes::kWidth>;

  template <Direction Way>
  struct Roots {
    BIGMUL_INLINE Roots(const ComplexRing& /*ring*/, TreeNode /*first*/, unsigned /*end_depth*/) {}

    BIGMUL_INLINE Quartet next(const ComplexRing& ring, TreeNode node) {
      const Value* const roots = ring.table_ + root_table_position(node.depth, node.index);
      return {copy(roots[0]), copy(roots[1]), copy(roots[2])};
    }
  };

  BIGMUL_INLINE ComplexRing(const TransformShape& shape, unsigned /*channel*/)
      : table_(reinterpret_cast<const Value*>(shape.roots)) {}

  // Reads a value from memory. GCC may copy a whole structure in 16-byte pieces, which the vector
  // loads that follow then wait for.
  BIGMUL_INLINE static Value copy(const Value& x) { return {x.re, x.im}; }
  BIGMUL_INLINE static void stream(Value& to, const Value& x) {
    Lanes::stream(to.re, x.re);
    Lanes::stream(to.im, x.im);
  }

  template <Direction Way>
  [[nodiscard]] BIGMUL_INLINE Value odd_root() const {
    return copy(table_[0]);
  }

  // The r of each child's modulus x^n - r: w, -w, i w and -i w. These are exact.
  [[nodiscard]] BIGMUL_INLINE std::array<Value, 4> child_moduli(const Quartet& roots) const {
    const Value& w = roots[0];
    return {copy(w), Value{-w.re, -w.im}, Value{-w.im, w.re}, Value{w.im, -w.re}};
  }

  BIGMUL_INLINE void forward2(Value& x, Value& y, Value w) const {
    const Value turned = times(y, w);
    y = minus(x, turned);
    x = plus(x, turned);
  }

  BIGMUL_INLINE void inverse2(Value& x, Value& y, Value w) const {
    const Value difference = minus(x, y);
    x = plus(x, y);
    y = times_conjugate(difference, w);
  }

  // Each value meets one root for two levels, which is both fewer operations and less error.
  template <bool Lazy>
  BIGMUL_INLINE void forward4(Value* v, const Quartet& roots) const {
    Value a = v[0];
    Value c = v[2];
    forward2(a, c, roots[1]);
    Value b = times(v[1], roots[0]);
    Value d = v[3];
    forward2(b, d, roots[2]);
    finish_forward4(v, a, b, c, d);
  }

  BIGMUL_INLINE void inverse4(Value* v, const Quartet& roots) const {
    // Each value is used twice, and GCC would load it twice.
    settle(v[1]);
    settle(v[0]);
    Value a = plus(v[0], v[1]);
    Value b = minus(v[0], v[1]);
    settle(v[2]);
    settle(v[3]);
    Value c = plus(v[2], v[3]);
    Value d = {v[2].im - v[3].im, v[3].re - v[2].re};
    inverse2(a, c, roots[1]);
    inverse2(b, d, roots[2]);
    v[0] = a;
    v[1] = times_conjugate(b, roots[0]);
    v[2] = c;
    v[3] = d;
  }

  // A single level at the top if the crown has an odd number, and then a pass if it has more.
  BIGMUL_INLINE void forward_crown(Square& v) const {
    BIGMUL_UNROLL
    for (std::size_t i = 0; i < kTopPairs; ++i) forward2(v[i], v[i + kTopPairs], splat(kTopRoot));
    forward_crown_passes(v);
  }

  // The same on the real parts alone, without the operations on zeros.
  BIGMUL_INLINE void forward_real_crown(Square& v) const {
    std::array<Reals, Lanes::kWidth> x;
    BIGMUL_UNROLL
    for (std::size_t i = 0; i < x.size(); ++i) x[i] = v[i].re;
    if constexpr (kTopPairs != 0) {
      BIGMUL_UNROLL
      for (std::size_t i = 0; i < kTopPairs; ++i) {
        forward2_real(v[i], v[i + kTopPairs], x[i], x[i + kTopPairs], splat(kTopRoot));
      }
      forward_crown_passes(v);
    } else {
      const Quartet roots = crown_roots(0);
      Value a;
      Value c;
      forward2_real(a, c, x[0], x[2], roots[1]);
      const Value turned = {x[1] * roots[0].re, x[1] * roots[0].im};
      const Value b = {Lanes::multiply_add(x[3], roots[2].re, turned.re),
                       Lanes::multiply_add(x[3], roots[2].im, turned.im)};
      const Value d = {Lanes::multiply_subtract(x[3], roots[2].re, turned.re),
                       Lanes::multiply_subtract(x[3], roots[2].im, turned.im)};
      finish_forward4(v.data(), a, b, c, d);
    }
  }

  BIGMUL_INLINE void inverse_crown(Square& v) const {
    BIGMUL_UNROLL
    for (std::size_t i = 0; i < kCrownPasses; ++i) inverse4(&v[4 * i], crown_roots(i));
    BIGMUL_UNROLL
    for (std::size_t i = 0; i < kTopPairs; ++i) inverse2(v[i], v[i + kTopPairs], splat(kTopRoot));
  }

  // x = x * y modulo t^Leaf - r.
  template <std::size_t Leaf>
  BIGMUL_INLINE void multiply_leaf(Value* x, const Value* y, const Value& r) const {
    // If the factors do not fit the registers beside the sums, they are best left in memory. The
    // compiler would spill the sums instead. Unfused products leave no room for those either way.
    constexpr bool kCrowded = Lanes::kFused && 4 * Leaf > Lanes::kRegisters;
    std::array<Value, Leaf> turned;  // r y, for the terms that wrap around
    const auto turn = [&](std::size_t k)
                          BIGMUL_INLINE_LAMBDA { turned[k] = times(copy(y[k]), copy(r)); };
    BIGMUL_UNROLL
    for (std::size_t k = 1; kCrowded && k < Leaf; ++k) turn(Leaf - k);
    std::array<Value, Leaf> sums;
    BIGMUL_UNROLL
    for (std::size_t j = 0; j < Leaf; ++j) {
      if constexpr (kCrowded) {
        asm volatile("" : : "r"(turned.data()) : "memory");
      } else if (j != 0) {
        turn(Leaf - j);
      }
      const Value term = copy(x[j]);
      BIGMUL_UNROLL
      for (std::size_t k = 0; k < Leaf; ++k) {
        const Value factor = copy(k >= j ? y[k - j] : turned[Leaf + k - j]);
        sums[k] = j == 0 ? times(term, factor) : add_product(sums[k], term, factor);
        if constexpr (kCrowded) settle(sums[k]);
      }
    }
    BIGMUL_UNROLL
    for (std::size_t k = 0; k < Leaf; ++k) x[k] = sums[k];
  }

  // The same for y = x. Each pair of coefficients meets once, with one doubled, which is exact.
  template <std::size_t Leaf>
  BIGMUL_INLINE void square_leaf(Value* x, const Value& r) const {
    std::array<Value, Leaf> sums;
    std::array<Value, Leaf> factor;  // x t^j, turning round in place
    BIGMUL_UNROLL
    for (std::size_t k = 0; k < Leaf; ++k) factor[k] = copy(x[k]);
    BIGMUL_UNROLL
    for (std::size_t j = 0; j < Leaf; ++j) {
      const Value once = copy(x[j]);
      const Value twice = plus(once, once);
      if (j != 0 && 2 * j <= Leaf) factor[Leaf - j] = times(factor[Leaf - j], copy(r));
      BIGMUL_UNROLL
      for (std::size_t k = j; k < Leaf; ++k) {
        const Value& term = k == j ? once : twice;
        Value& sum = sums[(j + k) % Leaf];
        sum = j == 0 ? times(term, factor[k]) : add_product(sum, term, factor[k]);
      }
    }
    BIGMUL_UNROLL
    for (std::size_t k = 0; k < Leaf; ++k) x[k] = sums[k];
  }

  BIGMUL_INLINE static void transpose(Square& square) {
    std::array<Reals, Lanes::kWidth> re;
    std::array<Reals, Lanes::kWidth> im;
    BIGMUL_UNROLL
    for (std::size_t i = 0; i < Lanes::kWidth; ++i) {
      re[i] = square[i].re;
      im[i] = square[i].im;
    }
    Lanes::transpose(re);
    Lanes::transpose(im);
    BIGMUL_UNROLL
    for (std::size_t i = 0; i < Lanes::kWidth; ++i) square[i] = {re[i], im[i]};
  }

  BIGMUL_INLINE static Value splat(UnitRoot w) {
    return {Lanes::splat_real(w.re), Lanes::splat_real(w.im)};
  }
  BIGMUL_INLINE static Value plus(Value x, Value y) { return {x.re + y.re, x.im + y.im}; }
  BIGMUL_INLINE static Value minus(Value x, Value y) { return {x.re - y.re, x.im - y.im}; }

  // x y, as x.re y + i x.im y.
  BIGMUL_INLINE static Value times(Value x, Value y) {
    return {Lanes::multiply_subtract(x.im, y.im, x.re * y.re),
            Lanes::multiply_add(x.im, y.re, x.re * y.im)};
  }

 private:
  static constexpr std::size_t kTopPairs = Lanes::kWidth == 4 ? 0 : Lanes::kWidth / 2;
  static constexpr std::size_t kCrownPasses = Lanes::kWidth / 4;
  static constexpr UnitRoot kTopRoot = unit_root(node_angle(0, 0) / 2);

  static constexpr std::array<UnitRoot, 3> quartet_at(unsigned depth, std::size_t index) {
    const Turn angle = node_angle(depth, index) / 4;
    return {unit_root(angle), unit_root(2 * angle), unit_root(3 * angle)};
  }

  BIGMUL_INLINE static Quartet crown_roots(std::size_t index) {
    static constexpr unsigned kDepth = kTopPairs != 0 ? 1 : 0;
    static constexpr std::array kRoots = {quartet_at(kDepth, 0), quartet_at(kDepth, 1)};
    return {splat(kRoots[index][0]), splat(kRoots[index][1]), splat(kRoots[index][2])};
  }

  BIGMUL_INLINE void forward_crown_passes(Square& v) const {
    BIGMUL_UNROLL
    for (std::size_t i = 0; i < kCrownPasses; ++i) forward4<true>(&v[4 * i], crown_roots(i));
  }

  BIGMUL_INLINE static void forward2_real(Value& sum, Value& difference, Reals x, Reals y,
                                          Value w) {
    sum = {Lanes::multiply_add(y, w.re, x), y * w.im};
    difference = {Lanes::multiply_subtract(y, w.re, x), -sum.im};
  }

  BIGMUL_INLINE static void settle(Value& x) {
    Lanes::settle(x.re);
    Lanes::settle(x.im);
  }

  // The second level, whose roots are 1 and i.
  BIGMUL_INLINE static void finish_forward4(Value* v, Value a, Value b, Value c, Value d) {
    v[0] = plus(a, b);
    v[1] = minus(a, b);
    v[2] = {c.re - d.im, c.im + d.re};
    v[3] = {c.re + d.im, c.im - d.re};
  }

  // x conj(w), as w.re x - i w.im x.
  BIGMUL_INLINE static Value times_conjugate(Value x, Value w) {
    return {Lanes::multiply_add(w.im, x.im, w.re * x.re),
            Lanes::multiply_subtract(w.im, x.re, w.re * x.im)};
  }

  // sum + x y, as (sum + x.re y) + i x.im y.
  BIGMUL_INLINE static Value add_product(Value sum, Value x, Value y) {
    return {Lanes::multiply_subtract(x.im, y.im, Lanes::multiply_add(x.re, y.re, sum.re)),
            Lanes::multiply_add(x.im, y.re, Lanes::multiply_add(x.re, y.im, sum.im))};
  }

  const Value* table_;
};

}  // namespace bigmul::detail

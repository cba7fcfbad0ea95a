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

  struct Value {
    Reals re;
    Reals im;
  };
  // w, w^2 and w^3 for a node with the modulus x^n - w^4. The inverse conjugates them as it goes.
  using Quartet = std::array<Value, 3>;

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

  template <Direction Way>
  [[nodiscard]] BIGMUL_INLINE Value odd_root() const {
    return copy(table_[0]);
  }

  template <Direction Way>
  [[nodiscard]] BIGMUL_INLINE Quartet crown_roots(std::size_t index) const {
    static constexpr unsigned kDepth = Crown<ComplexRing>::kHasOddLevel ? 1 : 0;
    static constexpr std::array kRoots = {quartet_at(kDepth, 0), quartet_at(kDepth, 1)};
    return {splat(kRoots[index][0]), splat(kRoots[index][1]), splat(kRoots[index][2])};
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

  BIGMUL_INLINE void forward_top(Value& x, Value& y) const { forward2(x, y, splat(kTopRoot)); }
  BIGMUL_INLINE void inverse_top(Value& x, Value& y) const { inverse2(x, y, splat(kTopRoot)); }

  // Each value meets one root for two levels, which is both fewer operations and less error.
  template <bool Lazy>
  BIGMUL_INLINE void forward4(Value* v, const Quartet& roots) const {
    Value a = v[0];
    Value c = v[2];
    forward2(a, c, roots[1]);
    Value b = times(v[1], roots[0]);
    Value d = v[3];
    forward2(b, d, roots[2]);
    v[0] = plus(a, b);
    v[1] = minus(a, b);
    v[2] = {c.re - d.im, c.im + d.re};
    v[3] = {c.re + d.im, c.im - d.re};
  }

  BIGMUL_INLINE void inverse4(Value* v, const Quartet& roots) const {
    Value a = plus(v[0], v[1]);
    Value b = minus(v[0], v[1]);
    Value c = plus(v[2], v[3]);
    Value d = {v[2].im - v[3].im, v[3].re - v[2].re};
    inverse2(a, c, roots[1]);
    inverse2(b, d, roots[2]);
    v[0] = a;
    v[1] = times_conjugate(b, roots[0]);
    v[2] = c;
    v[3] = d;
  }

  // x = x * y modulo t^Leaf - r.
  template <std::size_t Leaf>
  BIGMUL_INLINE void multiply_leaf(Value* x, const Value* y, const Value& r) const {
    std::array<Value, Leaf> sums;
    std::array<Value, Leaf> factor;  // y t^j, turning round in place
    BIGMUL_UNROLL
    for (std::size_t k = 0; k < Leaf; ++k) {
      factor[k] = copy(y[k]);
      sums[k] = times(x[0], factor[k]);
    }
    BIGMUL_UNROLL
    for (std::size_t j = 1; j < Leaf; ++j) {
      factor[Leaf - j] = times(factor[Leaf - j], copy(r));
      BIGMUL_UNROLL
      for (std::size_t k = 0; k < Leaf; ++k) {
        sums[k] = add_product(sums[k], x[j], factor[(k + Leaf - j) % Leaf]);
      }
    }
    BIGMUL_UNROLL
    for (std::size_t k = 0; k < Leaf; ++k) x[k] = sums[k];
  }

  // The same for y = x. Each pair of coefficients meets once, with one doubled, which is exact.
  template <std::size_t Leaf>
  BIGMUL_INLINE void square_leaf(Value* x, const Value& r) const {
    std::array<Value, Leaf> sums;
    std::array<Value, Leaf> factor;  // x t^j, as above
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

  BIGMUL_INLINE static void transpose(std::array<Value, Lanes::kWidth>& square) {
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
  static constexpr UnitRoot kTopRoot = unit_root(node_angle(0, 0) / 2);

  static constexpr std::array<UnitRoot, 3> quartet_at(unsigned depth, std::size_t index) {
    const Turn angle = node_angle(depth, index) / 4;
    return {unit_root(angle), unit_root(2 * angle), unit_root(3 * angle)};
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

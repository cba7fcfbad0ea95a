// The integers modulo a prime as a ring for tree.hpp, written once over a field.
//
// Sizes and forms are those of field.hpp. On the way down values are lifted, and a level adds 1 to
// their size. On the way up they are centred, and of size 2 between passes, or
// kCrownSize on entering the crown. Each step asserts the sizes that it needs.
#pragma once

#include "kernels/transform/ntt/field.hpp"
#include "kernels/transform/tree.hpp"

namespace bigmul::detail {

template <class Field>
class PrimeRing {
 public:
  using Lanes = typename Field::Lanes;
  using Value = typename Field::Residue;
  using Twiddle = typename Field::Twiddle;

  // For node k: root(k), root(2k) and root(2k + 1), or their inverses.
  struct Quartet {
    Twiddle parent;
    Twiddle left;
    Twiddle right;
  };
  struct CrownQuartet : Quartet {};

  // The odd level is the last below the crown. Unreduced, it leaves size 4, which is enough:
  // - on one lane or two, since at most inverse_top follows, and Garner takes size 8;
  // - on four, if the field reduces size 16. The crown is then one inverse4 at node 0. Only v[0]
  //   and the difference that gives v[2] pass size 8. One is reduced, and the other's root is 1.
  // On eight lanes the crown also has node 1, whose root is not 1.
  static constexpr bool kOddLevelIsLazy =
      Lanes::kWidth <= 2 || (Lanes::kWidth == 4 && Field::kMaxReducible >= 16);
  static constexpr Limb kCrownSize = kOddLevelIsLazy ? 4 : 2;

  // Keeps root(2k) for the next node k at each depth. Stepping to a neighbour is one
  // multiplication, and exact, so it costs less than reading a table would.
  template <Direction Way>
  class Roots {
   public:
    // For the subtrees of `first` and the nodes after it, as far as nodes above `end_depth`.
    BIGMUL_INLINE Roots(const PrimeRing& ring, TreeNode first, unsigned end_depth) {
      const RootConstants& constants = ring.template root_constants<Way>();
      for (unsigned depth = first.depth; depth < end_depth; depth += 2) {
        Root root = ring.lane_roots(constants, depth + 1);
        for (std::size_t bits = first.index; bits != 0; bits &= bits - 1) {
          const auto bit = static_cast<unsigned>(std::countr_zero(bits)) + depth - first.depth + 1;
          root = ring.field_.next_root(root, Field::constant(constants.generators[bit]));
        }
        next_[depth / 2] = root;
      }
    }

    BIGMUL_INLINE Quartet next(const PrimeRing& ring, TreeNode node) {
      const Field& field = ring.field_;
      const RootConstants& constants = ring.template root_constants<Way>();
      const Root root = next_[node.depth / 2];
      const auto ones = static_cast<std::size_t>(std::countr_one(node.index));
      next_[node.depth / 2] = field.next_root(root, Field::constant(constants.steps[ones]));
      const Twiddle left = field.twiddle(root);
      return {field.twiddle(field.next_root(root, left)), left,
              field.twiddle(field.next_root(root, Field::constant(constants.generators[0])))};
    }

   private:
    std::array<typename Field::Root, TransformShape::kMaxLevels / 2> next_;
  };

  BIGMUL_INLINE PrimeRing(const TransformShape& /*shape*/, unsigned channel)
      : field_(kPrimeConstants[channel]), constants_(&kPrimeConstants[channel]) {}

  [[nodiscard]] BIGMUL_INLINE const Field& field() const { return field_; }

  BIGMUL_INLINE static Value copy(const Value& x) { return x; }

  template <Direction Way>
  [[nodiscard]] BIGMUL_INLINE Twiddle odd_root() const {
    return field_.twiddle(lane_roots(root_constants<Way>(), 0));
  }

  template <Direction Way>
  [[nodiscard]] BIGMUL_INLINE CrownQuartet crown_roots(std::size_t index) const {
    const auto& roots = root_constants<Way>().first_roots;
    return {{Field::constant(roots[index]), Field::constant(roots[2 * index]),
             Field::constant(roots[2 * index + 1])}};
  }

  [[nodiscard]] BIGMUL_INLINE std::array<Twiddle, 4> child_moduli(const Quartet& roots) const {
    return {roots.left, field_.negated(roots.left), roots.right, field_.negated(roots.right)};
  }

  // Size 5 to size 6.
  BIGMUL_INLINE void forward2(Value& x, Value& y, Twiddle w) const {
    assert(field_.has_size(x, Form::lifted, 5) && field_.has_size(y, Form::lifted, 5));
    field_.butterfly(x, y, w);
  }

  // Size 2 to kCrownSize.
  BIGMUL_INLINE void inverse2(Value& x, Value& y, Twiddle w) const {
    assert(field_.has_size(x, Form::centred, 2) && field_.has_size(y, Form::centred, 2));
    inverse_butterfly(x, y, w);
    if constexpr (!kOddLevelIsLazy) x = field_.template reduce<Form::centred>(field_.lift(x));
  }

  BIGMUL_INLINE void forward_top(Value& x, Value& y) const {
    forward2(x, y, Field::constant(constants_->powers_of_two[0]));
  }

  // The root is 1, and the size doubles.
  BIGMUL_INLINE void inverse_top(Value& x, Value& y) const {
    assert(field_.has_size(x, Form::centred, kCrownSize) &&
           field_.has_size(y, Form::centred, kCrownSize));
    const Value difference = x - y;
    x += y;
    y = difference;
  }

  // Size 6 to size 3. Only v[0] goes unmultiplied, so reducing it is enough. With Lazy even that is
  // left out, and the size grows by 2.
  template <bool Lazy>
  BIGMUL_INLINE void forward4(Value* v, const Quartet& roots) const {
    assert(all_have_size(v, 4, Form::lifted, 6));
    if constexpr (!Lazy) v[0] = field_.template reduce<Form::lifted>(v[0]);
    field_.butterfly(v[0], v[2], roots.parent);
    field_.butterfly(v[1], v[3], roots.parent);
    field_.butterfly(v[0], v[1], roots.left);
    field_.butterfly(v[2], v[3], roots.right);
    assert(Lazy || all_have_size(v, 4, Form::lifted, 3));
  }

  // Size 2 to size 2.
  BIGMUL_INLINE void inverse4(Value* v, const Quartet& roots) const {
    assert(all_have_size(v, 4, Form::centred, 2));
    inverse_levels(v, roots);
  }

  // kCrownSize to size 2.
  BIGMUL_INLINE void inverse4(Value* v, const CrownQuartet& roots) const {
    assert(all_have_size(v, 4, Form::centred, kCrownSize));
    inverse_levels(v, roots);
  }

  // x = x * y modulo t^Leaf - r, from size 8 to size 2. The operands may be the same.
  //
  // Both factors of each product must be reduced. A residue of size 5/2, as the last pass can
  // leave, would already take a sum of seven past the 8 p^2 whose quotient FloatField can find.
  template <std::size_t Leaf>
  BIGMUL_INLINE void multiply_leaf(Value* x, const Value* y, Twiddle r) const {
    static_assert(Leaf <= 7);
    assert(all_have_size(x, Leaf, Form::lifted, 8) && all_have_size(y, Leaf, Form::lifted, 8));
    std::array<typename Field::Sum, Leaf> sums;
    std::array<Value, Leaf> factor;  // y t^j, turning round in place
    BIGMUL_UNROLL
    for (std::size_t k = 0; k < Leaf; ++k) {
      sums[k] = Field::empty_sum();
      factor[k] = field_.template reduce<Form::positive>(y[k]);
    }
    assert(all_have_size(factor.data(), Leaf, Form::positive, 1));
    BIGMUL_UNROLL
    for (std::size_t j = 0; j < Leaf; ++j) {
      if (j != 0) factor[Leaf - j] = field_.template multiply<Form::positive>(y[Leaf - j], r);
      const Value term = field_.template reduce<Form::positive>(x[j]);
      assert(field_.has_size(term, Form::positive, 1));
      BIGMUL_UNROLL
      for (std::size_t k = 0; k < Leaf; ++k) {
        Field::add_product(sums[k], term, factor[(k + Leaf - j) % Leaf]);
      }
    }
    BIGMUL_UNROLL
    for (std::size_t k = 0; k < Leaf; ++k) x[k] = field_.reduce_sum(sums[k]);
  }

  // The same for y = x. Each pair of coefficients meets once, with one doubled, so the sums have
  // the same bounds.
  template <std::size_t Leaf>
  BIGMUL_INLINE void square_leaf(Value* x, Twiddle r) const {
    assert(all_have_size(x, Leaf, Form::lifted, 8));
    std::array<typename Field::Sum, Leaf> sums;
    std::array<Value, Leaf> terms;
    BIGMUL_UNROLL
    for (std::size_t k = 0; k < Leaf; ++k) {
      sums[k] = Field::empty_sum();
      terms[k] = field_.template reduce<Form::positive>(x[k]);
    }
    assert(all_have_size(terms.data(), Leaf, Form::positive, 1));
    std::array<Value, Leaf> factor = terms;  // x t^j, as above
    BIGMUL_UNROLL
    for (std::size_t j = 0; j < Leaf; ++j) {
      if (j != 0 && 2 * j <= Leaf) {
        factor[Leaf - j] = field_.template multiply<Form::positive>(x[Leaf - j], r);
      }
      BIGMUL_UNROLL
      for (std::size_t k = j; k < Leaf; ++k) {
        Field::add_product(sums[(j + k) % Leaf], k == j ? terms[j] : terms[j] + terms[j],
                           factor[k]);
      }
    }
    BIGMUL_UNROLL
    for (std::size_t k = 0; k < Leaf; ++k) x[k] = field_.reduce_sum(sums[k]);
  }

  BIGMUL_INLINE static void transpose(std::array<Value, Lanes::kWidth>& square) {
    Lanes::transpose(square);
  }

 private:
  using Root = typename Field::Root;

  template <Direction Way>
  [[nodiscard]] BIGMUL_INLINE const RootConstants& root_constants() const {
    return constants_->roots[Way == Direction::forward ? 0 : 1];
  }

  [[nodiscard]] BIGMUL_INLINE Root lane_roots(const RootConstants& roots, unsigned depth) const {
    return field_.root_from(Lanes::load(roots.lane_roots[depth].data()), *constants_);
  }

  BIGMUL_INLINE void inverse_butterfly(Value& x, Value& y, Twiddle w) const {
    const Value difference = field_.lift(x) - y;
    x += y;
    y = field_.template multiply<Form::centred>(difference, w);
  }

  // Sizes double in the first level, and again in the second for v[0] and for the difference that
  // gives v[2]. The results have size 1, but for v[1], which is the sum of two such.
  BIGMUL_INLINE void inverse_levels(Value* v, const Quartet& roots) const {
    inverse_butterfly(v[0], v[1], roots.left);
    inverse_butterfly(v[2], v[3], roots.right);
    inverse_butterfly(v[0], v[2], roots.parent);
    inverse_butterfly(v[1], v[3], roots.parent);
    v[0] = field_.template reduce<Form::centred>(field_.lift(v[0]));
  }

  [[nodiscard]] bool all_have_size(const Value* v, std::size_t count, Form form, Limb size) const {
    for (std::size_t i = 0; i < count; ++i) {
      if (!field_.has_size(v[i], form, size)) return false;
    }
    return true;
  }

  Field field_;
  const PrimeConstants* constants_;
};

}  // namespace bigmul::detail

// The integers modulo a prime as a ring for tree.hpp, written once over a field.
//
// Sizes and forms are those of field.hpp. On the way down values are lifted, and a level adds 1 to
// their size. On the way up they are centred, and of size 2 between passes. Each step asserts the
// sizes that it needs.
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

  static constexpr auto kCrownLevels = static_cast<unsigned>(std::countr_zero(Lanes::kWidth));
  static constexpr unsigned kLeastLeaf = TransformShape::kMinLeaf;
  static constexpr bool kHasLazyPasses = true;
  static constexpr bool kStaggersLevels = Field::kLongProducts;

  // For node k: root(k), root(2k) and root(2k + 1), or their inverses.
  struct Quartet {
    Twiddle parent;
    Twiddle left;
    Twiddle right;
  };
  using Square = std::array<Value, Lanes::kWidth>;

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
          root = ring.field_.next_root(root, ring.field_.constant(constants.generators[bit]));
        }
        next_[depth / 2] = root;
      }
    }

    BIGMUL_INLINE Quartet next(const PrimeRing& ring, TreeNode node) {
      const Field& field = ring.field_;
      const RootConstants& constants = ring.template root_constants<Way>();
      const Root root = next_[node.depth / 2];
      const auto ones = static_cast<std::size_t>(std::countr_one(node.index));
      next_[node.depth / 2] = field.next_root(root, field.constant(constants.steps[ones]));
      const Twiddle left = field.twiddle(root);
      return {field.twiddle(field.next_root(root, left)), left,
              field.twiddle(field.next_root(root, field.constant(constants.generators[0])))};
    }

   private:
    std::array<typename Field::Root, TransformShape::kMaxLevels / 2> next_;
  };

  BIGMUL_INLINE PrimeRing(const TransformShape& shape, unsigned channel)
      : field_(kPrimeConstants[channel]),
        constants_(&kPrimeConstants[channel]),
        negacyclic_(shape.negacyclic) {}

  [[nodiscard]] BIGMUL_INLINE const Field& field() const { return field_; }

  BIGMUL_INLINE static Value copy(const Value& x) { return x; }
  BIGMUL_INLINE static void stream(Value& to, Value x) { Lanes::stream(to, x); }

  template <Direction Way>
  [[nodiscard]] BIGMUL_INLINE Twiddle odd_root() const {
    return field_.twiddle(lane_roots(root_constants<Way>(), 0));
  }

  [[nodiscard]] BIGMUL_INLINE std::array<Twiddle, 4> child_moduli(const Quartet& roots) const {
    return {roots.left, field_.negated(roots.left), roots.right, field_.negated(roots.right)};
  }

  // Size 5 to size 6.
  BIGMUL_INLINE void forward2(Value& x, Value& y, Twiddle w) const {
    assert(field_.has_size(x, Form::lifted, 5) && field_.has_size(y, Form::lifted, 5));
    field_.butterfly(x, y, w);
  }

  // Size 2 to size 2.
  BIGMUL_INLINE void inverse2(Value& x, Value& y, Twiddle w) const {
    assert(field_.has_size(x, Form::centred, 2) && field_.has_size(y, Form::centred, 2));
    inverse_butterfly(x, y, w);
    x = field_.template reduce<Form::centred>(field_.lift(x));
  }

  // Size 6 to size 3. Only v[0] goes unmultiplied, so reducing it is enough. With Lazy even that is
  // left out, and the size grows by 2.
  template <bool Lazy>
  BIGMUL_INLINE void forward4(Value* v, const Quartet& roots) const {
    begin_forward4<Lazy>(v, roots);
    finish_forward4<Lazy>(v, roots);
  }
  template <bool Lazy>
  BIGMUL_INLINE void begin_forward4(Value* v, const Quartet& roots) const {
    assert(all_have_size(v, 4, Form::lifted, 6));
    if constexpr (!Lazy) v[0] = field_.template reduce<Form::lifted>(v[0]);
    field_.butterfly(v[0], v[2], roots.parent);
    field_.butterfly(v[1], v[3], roots.parent);
  }
  template <bool Lazy>
  BIGMUL_INLINE void finish_forward4(Value* v, const Quartet& roots) const {
    field_.butterfly(v[0], v[1], roots.left);
    field_.butterfly(v[2], v[3], roots.right);
    assert(Lazy || all_have_size(v, 4, Form::lifted, 3));
  }

  // Size 2 to size 2. Sizes double in the first level, and again in the second for v[0] and for the
  // difference that gives v[2]. The results have size 1, but for v[1], the sum of two such.
  BIGMUL_INLINE void inverse4(Value* v, const Quartet& roots) const {
    assert(all_have_size(v, 4, Form::centred, 2));
    inverse_butterfly(v[0], v[1], roots.left);
    inverse_butterfly(v[2], v[3], roots.right);
    inverse_butterfly(v[0], v[2], roots.parent);
    inverse_butterfly(v[1], v[3], roots.parent);
    v[0] = field_.template reduce<Form::centred>(field_.lift(v[0]));
  }

  // Lets the crown of x^N - 1 serve x^N + 1: see PrimeConstants::twists. Keeps the size at most 2.
  template <std::size_t Stripes>
  BIGMUL_INLINE void twist(Square& v) const {
    BIGMUL_UNROLL
    for (std::size_t i = 1; i < Stripes; ++i) {
      v[i] = field_.template multiply<Form::lifted>(
          v[i], field_.constant(constants_->twists[i * 8 / Lanes::kWidth]));
    }
  }

  // What to multiply the coefficients by, with a stripe in each lane, to undo any twist, the
  // inverse's factors of two, and any division at the leaves.
  [[nodiscard]] BIGMUL_INLINE Twiddle scale(unsigned levels) const {
    const Twiddle scale =
        field_.constant(constants_->scales[Field::kDividesSums ? 1 : 0][kCrownLevels + levels]);
    if (!negacyclic_) return scale;
    const Root untwist =
        field_.root_from(Lanes::load(constants_->untwists[kCrownLevels].data()), *constants_);
    return field_.twiddle(field_.next_root(untwist, scale));
  }

  // Size 2 to size 5. The first node at each depth has the root 1, and so needs at most a
  // reduction. With Half, the upper half of v is taken for zeros, and the top level only copies.
  template <bool Half>
  BIGMUL_INLINE void forward_crown(Square& v) const {
    constexpr std::size_t kPairs = Lanes::kWidth / 2;
    assert(all_have_size(v.data(), Half ? kPairs : v.size(), Form::lifted, 2));
    BIGMUL_UNROLL
    for (std::size_t i = 0; i < kPairs; ++i) {
      if constexpr (Half) {
        v[i + kPairs] = v[i];
      } else {
        split_at_one<true>(v[i], v[i + kPairs]);
      }
    }
    if constexpr (Lanes::kWidth == 8) {
      split_at_one<!Half>(v[0], v[2]);
      split_at_one<false>(v[1], v[3]);
      forward4<true>(&v[4], second_quartet<Direction::forward>());
    }
    if constexpr (Lanes::kWidth >= 4) {
      split_at_one<!Half || Lanes::kWidth == 8>(v[0], v[1]);
      field_.butterfly(v[2], v[3], first_root<Direction::forward>(1));
    }
    assert(all_have_size(v.data(), v.size(), Form::lifted, 5));
  }

  // Size 2 to size 8. On eight lanes, one reduction leaves the first half with size 5.
  BIGMUL_INLINE void inverse_crown(Square& v) const {
    assert(all_have_size(v.data(), v.size(), Form::centred, 2));
    if constexpr (Lanes::kWidth >= 4) {
      join_at_one(v[0], v[1]);
      inverse_butterfly(v[2], v[3], first_root<Direction::inverse>(1));
    }
    if constexpr (Lanes::kWidth == 8) {
      v[0] = field_.template reduce<Form::centred>(field_.lift(v[0]));
      join_at_one(v[0], v[2]);
      join_at_one(v[1], v[3]);
      inverse4(&v[4], second_quartet<Direction::inverse>());
    }
    constexpr std::size_t kPairs = Lanes::kWidth / 2;
    BIGMUL_UNROLL
    for (std::size_t i = 0; i < kPairs; ++i) join_at_one(v[i], v[i + kPairs]);
    assert(all_have_size(v.data(), v.size(), Form::centred, 8));
  }

  // x = x * y modulo t^Leaf - r, from size 8 to size 2. The operands may be the same.
  //
  // Both factors of each product must be reduced. A residue of size 5/2, as the last pass can
  // leave, would already take a sum of seven past the 8 p^2 whose quotient FloatField can find.
  template <std::size_t Leaf>
  BIGMUL_INLINE void multiply_leaf(Value* x, const Value* y, Twiddle r) const {
    static_assert(Leaf <= 7);
    assert(all_have_size(x, Leaf, Form::lifted, 8) && all_have_size(y, Leaf, Form::lifted, 8));
    // Each sum takes two registers, so a long leaf may be better done in two parts.
    constexpr std::size_t kPart = 2 * Leaf + 4 <= Lanes::kRegisters ? Leaf : divide_up(Leaf, 2);
    std::array<Value, Leaf> terms;
    std::array<Value, 2 * Leaf> factors;  // r y and then y, so that each y t^j is a run of them
    BIGMUL_UNROLL
    for (std::size_t k = 0; k < Leaf; ++k) {
      terms[k] = field_.template reduce<Form::positive>(x[k]);
      factors[Leaf + k] = field_.template reduce<Form::positive>(y[k]);
      if (k != 0) factors[k] = field_.template multiply<Form::positive>(y[k], r);
    }
    assert(all_have_size(terms.data(), Leaf, Form::positive, 1));
    assert(all_have_size(&factors[Leaf], Leaf, Form::positive, 1));
    BIGMUL_UNROLL
    for (std::size_t first = 0; first < Leaf; first += kPart) {
      const std::size_t count = std::min(kPart, Leaf - first);
      std::array<typename Field::Sum, kPart> sums;
      BIGMUL_UNROLL
      for (std::size_t j = 0; j < Leaf; ++j) {
        BIGMUL_UNROLL
        for (std::size_t k = 0; k < count; ++k) {
          if (j == 0) sums[k] = Field::empty_sum();
          Field::add_product(sums[k], terms[j], factors[Leaf + first + k - j]);
          if constexpr (kPart != Leaf && requires { sums[k].low; }) Lanes::settle(sums[k].low);
        }
      }
      BIGMUL_UNROLL
      for (std::size_t k = 0; k < count; ++k) x[first + k] = field_.reduce_sum(sums[k]);
    }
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
    std::array<Value, Leaf> factor = terms;  // x t^j, turning round in place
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

  BIGMUL_INLINE static void transpose(Square& square) { Lanes::transpose(square); }

 private:
  using Root = typename Field::Root;

  template <Direction Way>
  [[nodiscard]] BIGMUL_INLINE const RootConstants& root_constants() const {
    return constants_->roots[Way == Direction::forward ? 0 : 1];
  }

  // x^N + 1 is the sibling of x^N - 1, so its lanes' subtrees are the next ones along.
  [[nodiscard]] BIGMUL_INLINE Root lane_roots(const RootConstants& roots, unsigned depth) const {
    const Root root = field_.root_from(Lanes::load(roots.lane_roots[depth].data()), *constants_);
    if (!negacyclic_) return root;
    return field_.next_root(root, field_.constant(roots.generators[depth + kCrownLevels]));
  }

  BIGMUL_INLINE void inverse_butterfly(Value& x, Value& y, Twiddle w) const {
    const Value difference = field_.lift(x) - y;
    x += y;
    y = field_.template multiply<Form::centred>(difference, w);
  }

  template <Direction Way>
  [[nodiscard]] BIGMUL_INLINE Twiddle first_root(std::size_t node) const {
    return field_.constant(root_constants<Way>().first_roots[node]);
  }

  template <Direction Way>
  [[nodiscard]] BIGMUL_INLINE Quartet second_quartet() const {
    return {first_root<Way>(1), first_root<Way>(2), first_root<Way>(3)};
  }

  // Butterflies with the root 1. Both results have the sum of the sizes, y's being 1 with Reduce.
  template <bool Reduce>
  BIGMUL_INLINE void split_at_one(Value& x, Value& y) const {
    y = Reduce ? field_.template reduce<Form::centred>(y) : y - field_.lift(Value{});
    join_at_one(x, y);
  }
  BIGMUL_INLINE static void join_at_one(Value& x, Value& y) {
    const Value difference = x - y;
    x += y;
    y = difference;
  }

  [[nodiscard]] bool all_have_size(const Value* v, std::size_t count, Form form, Limb size) const {
    for (std::size_t i = 0; i < count; ++i) {
      if (!field_.has_size(v[i], form, size)) return false;
    }
    return true;
  }

  Field field_;
  const PrimeConstants* constants_;
  bool negacyclic_;
};

}  // namespace bigmul::detail

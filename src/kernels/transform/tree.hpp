// The walk: a product of polynomials by divide and conquer on its modulus, written once over a
// ring.
//
// Suppose that we want a b modulo x^2n - r^2. That modulus is (x^n - r)(x^n + r), so it is enough
// to know the product modulo each factor, and those are two problems of the same kind and half the
// size. Write a = low + x^n high. Since x^n is r modulo one factor and -r modulo the other, a's two
// remainders are
//
//     u = low + r high   and   v = low - r high.
//
// That is n *butterflies*, each on two coefficients n apart, in place and all with the same *root*
// r. The way back is as cheap: u + v = 2 low, and (u - v) / r = 2 high. The twos are left to pile
// up, and are divided out once at the end.
//
// Given square roots of r and -r, each half splits again, and the moduli form a tree:
//
//                          x^4n - w^4
//               x^2n - w^2             x^2n + w^2
//           x^n - w    x^n + w    x^n - i w    x^n + i w
//
// A *pass* takes a node to its four grandchildren at once, which halves the loads and stores. The
// roots that it needs are the node's *quartet*. Going down to n = 1 would be a Fourier transform,
// with its outputs in bit-reversed order. But their order never matters, and the last levels cost
// more than they save. So the walk stops at *leaves* of a few coefficients, and multiplies those by
// the schoolbook method, with x^n = r for the terms that wrap around.
//
// The walk is depth first. It splits a node of both operands, finishes each child in turn, and
// joins them again. Whatever the size of a cache, some depth has nodes that fit it, and all the
// work below such a node is done before the next is touched.
//
// Vectors come in at the top. The first log2(lanes) levels, the *crown*, leave one subtree for each
// lane. From there on the lanes do the same steps with different roots, and never meet.
//
// A ring has a vector type Value; the butterflies forward2, inverse2, forward4 and inverse4, whose
// inverses leave a factor of 2 or 4; forward_crown and inverse_crown; multiply_leaf and
// square_leaf; and a class Roots, which yields the roots for the nodes of a subtree. At each depth
// Roots must be asked for the nodes in order, each once. A ring with kStaggersLevels also has
// forward4 in two parts, begin_forward4 and finish_forward4. One with kHasLazyPasses has a cheaper
// forward4<true>, whose results grow, and which must not run twice in a row.
#pragma once

#include "kernels/lanes.hpp"

namespace bigmul::detail {

enum class Direction { forward, inverse };

template <class Ring, std::size_t Count>
BIGMUL_INLINE void prefetch_columns(const typename Ring::Value* columns, std::size_t ahead) {
  BIGMUL_UNROLL
  for (std::size_t at = 0; at < Count * sizeof *columns; at += kCacheLine)
    Ring::Lanes::prefetch(columns, ahead + at);
}

template <class Ring>
class Tree {
  using Value = typename Ring::Value;
  using Four = std::array<Value, 4>;
  using Quartet = typename Ring::Quartet;  // the roots for two levels
  template <Direction Way>
  using Roots = typename Ring::template Roots<Way>;

 public:
  // The kernels that depend on the ring alone. The caller adds the ways in and out.
  static constexpr TransformKernels table() {
    TransformKernels kernels{};
    kernels.lanes = Ring::Lanes::kWidth;
    kernels.digits_per_point = sizeof(Value) / sizeof(typename Ring::Lanes::Words);
    kernels.least_leaf = Ring::kLeastLeaf;
    kernels.stages_tiles = Ring::Lanes::kStreamsQuickly;
    kernels.descend = descend;
    kernels.ascend = ascend;
    kernels.transform = transform;
    kernels.convolve = convolve;
    return kernels;
  }

  static void descend(Channel channel, unsigned depth, ColumnRange range, std::byte* stage) {
    assert(stage == nullptr || depth >= 2);
    Tree(channel).template sweep<Direction::forward>(depth, range, reinterpret_cast<Value*>(stage));
    if (stage != nullptr) Ring::Lanes::end_streaming();
  }

  static void ascend(Channel channel, unsigned depth, ColumnRange range) {
    Tree(channel).template sweep<Direction::inverse>(depth, range, nullptr);
  }

  static void transform(Channel channel, TreeNode node) {
    const Tree tree(channel);
    if (tree.has_odd_level(node)) tree.template odd_pass<Direction::forward>(tree.data_);
    const auto [first, count] = tree.quartet_nodes(node);
    Roots<Direction::forward> roots(tree.ring_, first, tree.levels_);
    for (std::size_t i = 0; i < count; ++i) tree.transform({first.depth, first.index + i}, roots);
  }

  static void convolve(Channel channel, std::byte* partner_columns, Partner partner,
                       TreeNode node) {
    const Tree tree(channel);
    Value* const other =
        partner == Partner::itself ? tree.data_ : reinterpret_cast<Value*>(partner_columns);
    const auto [first, count] = tree.quartet_nodes(node);
    Product product{
        other,
        partner == Partner::loaded,
        channel.shape->streamed ? prefetch_distance(tree.size_at(node.depth) * sizeof(Value)) : 0,
        {tree.ring_, first, tree.levels_},
        {tree.ring_, first, tree.levels_}};
    if (tree.has_odd_level(node)) {
      tree.template odd_pass<Direction::forward>(tree.data_);
      if (product.transform_other) tree.template odd_pass<Direction::forward>(other);
    }
    tree.convolve(first, count, product);
    if (tree.has_odd_level(node)) tree.template odd_pass<Direction::inverse>(tree.data_);
  }

 private:
  struct Product {
    Value* other;
    bool transform_other;
    std::size_t ahead;  // how far to prefetch, if at all
    Roots<Direction::forward> forward_roots;
    Roots<Direction::inverse> inverse_roots;
  };

  // The next node, unless it would be pushed out of the caches again before its turn.
  static std::size_t prefetch_distance(std::size_t node_bytes) {
    constexpr std::size_t kLargestNode = std::size_t{2} << 20;
    constexpr std::size_t kWithinNode = std::size_t{128} << 10;
    return node_bytes <= kLargestNode ? node_bytes : kWithinNode;
  }

  BIGMUL_INLINE explicit Tree(Channel channel)
      : ring_(*channel.shape, channel.index),
        data_(reinterpret_cast<Value*>(channel.columns)),
        first_column_(channel.first_column),
        leaf_(channel.shape->leaf),
        levels_(channel.shape->levels) {}

  [[nodiscard]] std::size_t size_at(unsigned depth) const { return leaf_ << (levels_ - depth); }
  [[nodiscard]] bool has_odd_level(TreeNode node) const { return (levels_ - node.depth) % 2 != 0; }

  // The highest nodes at or below `node` that are split in four: the first, and their number.
  [[nodiscard]] std::pair<TreeNode, std::size_t> quartet_nodes(TreeNode node) const {
    assert(node.depth + 2 <= levels_ && (node.depth == 0 || !has_odd_level(node)));
    if (has_odd_level(node)) return {{1, 0}, 2};
    return {node, 1};
  }

  // The butterflies of the root that start in the first `count` columns of x.
  template <Direction Way>
  [[gnu::noinline]] void odd_pass(Value* x, std::size_t half, std::size_t count) const {
    const Ring ring = ring_;  // a copy, which no store to x can alias
    const auto root = ring.template odd_root<Way>();
    for (Value* const end = x + count; x != end; ++x) {
      Value low = Ring::copy(x[0]);
      Value high = Ring::copy(x[half]);
      if constexpr (Way == Direction::forward) {
        ring.forward2(low, high, root);
      } else {
        ring.inverse2(low, high, root);
      }
      x[0] = low;
      x[half] = high;
    }
  }

  template <Direction Way>
  void odd_pass(Value* x) const {
    odd_pass<Way>(x, size_at(1), size_at(1));
  }

  // The butterflies of a node that start in the first `count` columns of x. Lazy lets a ring
  // skip a reduction, because the leaves or a pass that reduces come next.
  template <Direction Way, bool Lazy = false>
  BIGMUL_INLINE static void pass(const Ring& ring, Value* x, std::size_t quarter, std::size_t count,
                                 const Quartet& roots) {
    if constexpr (Way == Direction::forward && Ring::kStaggersLevels) {
      return staggered_pass<Lazy>(ring, x, quarter, count, roots);
    }
    for (Value* const end = x + count; x != end; ++x) {
      Four v = read_four(x, quarter);
      if constexpr (Way == Direction::forward) {
        ring.template forward4<Lazy>(v.data(), roots);
      } else {
        ring.inverse4(v.data(), roots);
      }
      write_four(x, quarter, v);
    }
  }

  // A node's whole forward pass, within a row. Below the first, every other one is lazy, ending
  // with the last. No pass of a tile is.
  BIGMUL_INLINE void split(const Ring& ring, Value* x, TreeNode node, const Quartet& roots) const {
    const std::size_t quarter = size_at(node.depth + 2);
    if (Ring::kHasLazyPasses && node.depth >= 2 && (levels_ - node.depth) % 4 == 2) {
      return pass<Direction::forward, true>(ring, x, quarter, quarter, roots);
    }
    pass<Direction::forward>(ring, x, quarter, quarter, roots);
  }

  // A forward pass that begins each four before it finishes the last, so that a processor has
  // independent work near at hand. The inverse gains nothing from this.
  template <bool Lazy>
  BIGMUL_INLINE static void staggered_pass(const Ring& ring, Value* x, std::size_t quarter,
                                           std::size_t count, const Quartet& roots) {
    assert(count != 0);
    Four v = read_four(x, quarter);
    ring.template begin_forward4<Lazy>(v.data(), roots);
    for (Value* const last = x + count - 1; x != last; ++x) {
      Four next = read_four(x + 1, quarter);
      ring.template begin_forward4<Lazy>(next.data(), roots);
      ring.template finish_forward4<Lazy>(v.data(), roots);
      write_four(x, quarter, v);
      v = next;
    }
    ring.template finish_forward4<Lazy>(v.data(), roots);
    write_four(x, quarter, v);
  }

  BIGMUL_INLINE static Four read_four(const Value* x, std::size_t quarter) {
    Four v;
    BIGMUL_UNROLL
    for (std::size_t i = 0; i < 4; ++i) v[i] = Ring::copy(x[i * quarter]);
    return v;
  }

  BIGMUL_INLINE static void write_four(Value* x, std::size_t quarter, const Four& v) {
    BIGMUL_UNROLL
    for (std::size_t i = 0; i < 4; ++i) x[i * quarter] = v[i];
  }

  // A forward pass from four runs of `count` columns, side by side, to rows in memory.
  BIGMUL_INLINE static void streaming_pass(const Ring& ring, Value* to, std::size_t row,
                                           const Value* x, std::size_t count,
                                           const Quartet& roots) {
    for (const Value* const end = x + count; x != end; ++x, ++to) {
      Four v = read_four(x, count);
      ring.template forward4<false>(v.data(), roots);
      BIGMUL_UNROLL
      for (std::size_t i = 0; i < 4; ++i) Ring::stream(to[i * row], v[i]);
    }
  }

  // All levels above `depth`, on one range in each of the rows that are the nodes at that depth.
  // The caller keeps the range narrow enough for all the rows to stay in cache.
  template <Direction Way>
  void sweep(unsigned depth, ColumnRange range, Value* stage) const {
    assert(depth % 2 == levels_ % 2 && depth + 2 <= levels_);
    const unsigned top = levels_ % 2;
    Value* const tile = stage != nullptr ? stage : data_ + range.begin;
    const std::size_t row = stage != nullptr ? range.count : size_at(depth);
    const auto odd_level = [&] {
      const std::size_t half = row << (depth - 1);
      for (std::size_t at = 0; at < half; at += row) odd_pass<Way>(tile + at, half, range.count);
    };
    if (Way == Direction::forward && top != 0) odd_level();
    const Ring ring = ring_;
    Roots<Way> roots(ring, {top, 0}, depth);
    for (unsigned done = 0; top + done < depth; done += 2) {
      const unsigned at_depth = Way == Direction::forward ? top + done : depth - 2 - done;
      const std::size_t quarter = row << (depth - 2 - at_depth);
      for (std::size_t index = 0; index < std::size_t{1} << at_depth; ++index) {
        const Quartet quartet = roots.next(ring, {at_depth, index});
        Value* const x = tile + 4 * quarter * index;
        if (Way == Direction::forward && stage != nullptr && quarter == row) {
          streaming_pass(ring, data_ + index * size_at(at_depth) + range.begin, size_at(depth), x,
                         range.count, quartet);
          continue;
        }
        for (std::size_t at = 0; at < quarter; at += row) {
          pass<Way>(ring, x + at, quarter, range.count, quartet);
        }
      }
    }
    if (Way == Direction::inverse && top != 0) odd_level();
  }

  void transform(TreeNode node, Roots<Direction::forward>& roots) const {
    const Ring ring = ring_;
    const std::size_t quarter = size_at(node.depth + 2);
    split(ring, data_ + 4 * quarter * node.index, node, roots.next(ring, node));
    if (quarter == leaf_) return;
    for (std::size_t i = 0; i < 4; ++i) transform({node.depth + 2, 4 * node.index + i}, roots);
  }

  // Takes up to four siblings. Depth first, so that both transforms, the products and the inverse
  // find a node in cache.
  void convolve(TreeNode first, std::size_t count, Product& product) const {
    const std::size_t quarter = size_at(first.depth + 2);
    if (quarter == leaf_) return convolve_leaves<Ring::kLeastLeaf>(first, count, product);
    for (TreeNode node = first; node.index != first.index + count; ++node.index) {
      const std::size_t offset = 4 * quarter * node.index - first_column_;
      {
        const Ring ring = ring_;
        const Quartet roots = product.forward_roots.next(ring, node);
        if (product.transform_other) split(ring, product.other + offset, node, roots);
        split(ring, data_ + offset, node, roots);
      }
      convolve({node.depth + 2, 4 * node.index}, 4, product);
      const Ring ring = ring_;
      pass<Direction::inverse>(ring, data_ + offset, quarter, quarter,
                               product.inverse_roots.next(ring, node));
    }
  }

  // Siblings whose children are leaves. Each step is too short to hide the wait for the one before,
  // so all the siblings take it before any takes the next.
  template <std::size_t Leaf>
  void convolve_leaves(TreeNode first, std::size_t count, Product& product) const {
    if constexpr (Leaf < TransformShape::kMaxLeaf) {
      if (leaf_ != Leaf) return convolve_leaves<Leaf + 1>(first, count, product);
    }
    const Ring ring = ring_;
    const std::size_t offset = 4 * Leaf * first.index - first_column_;
    Value* const x = data_ + offset;
    Value* const y = product.other + offset;
    std::array<std::array<typename Ring::Twiddle, 4>, 4> moduli;
    BIGMUL_PRAGMA(GCC unroll 1)
    for (std::size_t i = 0; i < count; ++i) {
      const Quartet roots = product.forward_roots.next(ring, {first.depth, first.index + i});
      if (product.transform_other)
        pass<Direction::forward, true>(ring, y + 4 * Leaf * i, Leaf, Leaf, roots);
      pass<Direction::forward, true>(ring, x + 4 * Leaf * i, Leaf, Leaf, roots);
      moduli[i] = ring.child_moduli(roots);
    }
    BIGMUL_PRAGMA(GCC unroll 1)
    for (std::size_t i = 0; i < 4 * count; ++i) {
      if (product.ahead != 0) {
        prefetch_columns<Ring, Leaf>(x + i * Leaf, product.ahead);
        prefetch_columns<Ring, Leaf>(y + i * Leaf, product.ahead);
      }
      if (x == y) {
        ring.template square_leaf<Leaf>(x + i * Leaf, moduli[i / 4][i % 4]);
      } else {
        ring.template multiply_leaf<Leaf>(x + i * Leaf, y + i * Leaf, moduli[i / 4][i % 4]);
      }
    }
    BIGMUL_PRAGMA(GCC unroll 1)
    for (std::size_t i = 0; i < count; ++i) {
      pass<Direction::inverse>(ring, x + 4 * Leaf * i, Leaf, Leaf,
                               product.inverse_roots.next(ring, {first.depth, first.index + i}));
    }
  }

  Ring ring_;
  Value* data_;
  std::size_t first_column_;
  std::size_t leaf_;
  unsigned levels_;
};

// Loading and storing are long chains of dependent operations, longer than a processor can look
// past. So each link is a loop of its own over this many columns, through the first-level cache.
inline constexpr std::size_t kBatchColumns = 32;

// The levels above the lanes' subtrees. They work on a square of `lanes` columns, transposed so
// that each vector holds neighbouring coefficients of one stripe.
template <class Ring>
struct Crown {
  static constexpr std::size_t kWidth = Ring::Lanes::kWidth;
  using Value = typename Ring::Value;
  using Square = std::array<Value, kWidth>;

  // From a batch of squares to columns, in place. `forward` is one of the ring's crowns.
  template <class Forward>
  BIGMUL_INLINE static void descend(Value* batch, std::size_t count, const Forward& forward) {
    each_square(batch, batch, count, [&](Square& v) BIGMUL_INLINE_LAMBDA {
      forward(v);
      Ring::transpose(v);
    });
  }

  // From a batch of columns to the polynomial's coefficients, with a stripe in each lane.
  BIGMUL_INLINE static void ascend(const Ring& ring, Value* to, const Value* columns,
                                   std::size_t count) {
    if constexpr (sizeof(Value) == sizeof(typename Ring::Lanes::Words)) {
      each_square(to, columns, count, [](Square& v) BIGMUL_INLINE_LAMBDA { Ring::transpose(v); });
      each_square(to, to, count, [&](Square& v) BIGMUL_INLINE_LAMBDA { ring.inverse_crown(v); });
      each_square(to, to, count, [](Square& v) BIGMUL_INLINE_LAMBDA { Ring::transpose(v); });
    } else {  // the two parts of a complex square are work enough to overlap
      each_square(to, columns, count, [&](Square& v) BIGMUL_INLINE_LAMBDA {
        Ring::transpose(v);
        ring.inverse_crown(v);
        Ring::transpose(v);
      });
    }
  }

  // The same for one square.
  BIGMUL_INLINE static Square ascend(const Ring& ring, const Value* columns) {
    Square v;
    ascend(ring, v.data(), columns, kWidth);
    return v;
  }

  // Changes each square of a batch. `to` may be `from`.
  template <class Change>
  BIGMUL_INLINE static void each_square(Value* to, const Value* from, std::size_t count,
                                        const Change& change) {
    BIGMUL_PRAGMA(GCC unroll 1)
    for (std::size_t column = 0; column < count; column += kWidth) {
      Square v;
      BIGMUL_UNROLL
      for (std::size_t i = 0; i < kWidth; ++i) v[i] = Ring::copy(from[column + i]);
      change(v);
      BIGMUL_UNROLL
      for (std::size_t i = 0; i < kWidth; ++i) to[column + i] = Ring::copy(v[i]);
    }
  }
};

}  // namespace bigmul::detail

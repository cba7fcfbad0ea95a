// What the FFT and the NTT have in common: the shape of a transform, and the kernels that run one.
//
// An operand is a polynomial of N = lanes * leaf * 2^levels coefficients, taken modulo x^N - i
// (FFT) or x^N - 1 (NTT). The transform walks down a tree in which x^2n - r^2 has the children x^n
// - r and x^n + r. Loading does the first log2(lanes) levels and gives each lane one subtree, so
// that the other `levels` are plain vector code. The walk stops at moduli x^leaf - r, where the
// operands are multiplied as polynomials; the choice of leaf is what keeps lengths close together.
//
// So the data are `length()` vectors, called columns. Before loading and after storing, column j
// stands for coefficient j of each of `lanes` equal stripes of the polynomial.
#pragma once

#include <cstddef>

#include "runtime/types.hpp"

namespace bigmul::detail {

class DigitSource;
struct Multiplicand;

struct TransformShape {
  static constexpr unsigned kMinLeaf = 4;
  static constexpr unsigned kMaxLeaf = 7;
  static constexpr unsigned kMaxLevels = 33;

  unsigned leaf;
  unsigned levels;        // at least 2, and such that 8 divides length()
  unsigned digit_bits;    // even for the NTT
  unsigned channels;      // independent transforms: 1 for the FFT, one for each prime for the NTT
  const double* roots;    // for the FFT, laid out as in unit_roots.hpp
  bool streamed = false;  // beyond the caches: each call prefetches the range or node after its own
  // For the NTT, what a digit's upper half is worth in each channel, if not 2^(digit_bits / 2).
  const Multiplicand* half_weights = nullptr;
  bool negacyclic = false;  // for the NTT: modulo x^N + 1, with under kMaxLevels levels
  // For the NTT, where these are only some columns of a longer transform: its further levels.
  unsigned absent_levels = 0;

  [[nodiscard]] constexpr std::size_t length() const { return std::size_t{leaf} << levels; }
};

// The data of one channel: length() columns, aligned to a cache line.
struct Channel {
  const TransformShape* shape;
  unsigned index;
  std::byte* columns;
  // Below the root, `convolve` can do with only the columns from here on, and so can its partner.
  std::size_t first_column = 0;
};

// Columns [begin, begin + count), both multiples of 8.
struct ColumnRange {
  std::size_t begin;
  std::size_t count;
};

// Node `index` of the 2^depth at its depth. Passes go down two levels at a time, after a single one
// if their number is odd, so `depth` is 0 or has the parity of `levels`.
struct TreeNode {
  unsigned depth;
  std::size_t index;
};

enum class Partner {
  loaded,       // has come down as far as the first operand, and is overwritten
  transformed,  // is fully transformed, and left alone
  itself,       // a square
};

// What the digits of a range of columns carry out of each stripe, at spills[stripe * stride].
struct Spills {
  SignedDoubleLimb* first;
  std::size_t stride;
};

inline constexpr double kNearDistance = 1.0 / 16;

// The FFT kernels, and the NTT's on floats, need a DefaultFloatEnvironment.
struct TransformKernels {
  unsigned lanes;
  unsigned digits_per_point;  // 2 for complex points, which makes twice as many stripes
  unsigned least_leaf;        // kMinLeaf, or 2 where half a leaf is worth one more level
  bool fused;                 // whether multiply_add rounds once
  bool stages_tiles;  // whether a long channel is best loaded by way of a stage; see descend

  // Splits an operand into digits and loads the range at `to`. The FFT returns the sum of their
  // squares, to a relative error below 2^-12; it must be under 2^62.
  Limb (*load)(Channel, const DigitSource&, ColumnRange, std::byte* to);

  // Between the root and `depth`, on the given range within every node at that depth.
  // If there is a `stage`, the ranges start there, side by side, and are spoilt. The last pass,
  // which there must be, then writes them to the channel without reading it into the caches.
  void (*descend)(Channel, unsigned depth, ColumnRange, std::byte* stage);
  void (*ascend)(Channel, unsigned depth, ColumnRange);

  // From a node down to the leaves.
  void (*transform)(Channel, TreeNode);

  // Down to the leaves, the products there, and back up to the node.
  void (*convolve)(Channel, std::byte* partner_columns, Partner, TreeNode);

  // Turns a range of all channels, which follow one another, into digits. Writes those bytes of
  // `product` that the digits cover and no others.
  void (*store)(Limbs product, const TransformShape&, const std::byte* columns, ColumnRange,
                Spills);

  // For the FFT, as store. Returns whether every coefficient was within kNearDistance of an
  // integer.
  bool (*store_if_near)(Limbs product, const TransformShape&, const std::byte* columns, ColumnRange,
                        Spills);

  // For the FFT, instead of storing: the greatest distance of a coefficient from an integer.
  double (*rounding_error)(const TransformShape&, const std::byte* columns);

  [[nodiscard]] constexpr std::size_t stripes() const {
    return std::size_t{lanes} * digits_per_point;
  }
  [[nodiscard]] constexpr std::size_t column_bytes() const { return stripes() * sizeof(Limb); }
};

}  // namespace bigmul::detail

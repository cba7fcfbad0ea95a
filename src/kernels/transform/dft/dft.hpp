// The FFT's way in and out for callers' complex points: see table.hpp.
#pragma once

#include "kernels/transform/fft/complex_ring.hpp"

namespace bigmul::detail {

// The complex ring below x^N - 1, with a polynomial in each lane and the same roots in all.
template <class Lanes>
class CyclicRing : public ComplexRing<Lanes> {
  using Base = ComplexRing<Lanes>;

 public:
  using typename Base::Quartet;
  using typename Base::Value;

  template <Direction Way>
  struct Roots {
    BIGMUL_INLINE Roots(const CyclicRing& /*ring*/, TreeNode /*first*/, unsigned /*end_depth*/) {}

    BIGMUL_INLINE Quartet next(const CyclicRing& ring, TreeNode node) {
      const UnitRoot* const roots = ring.roots_ + 3 * node.index;
      return {Base::splat(roots[0]), Base::splat(roots[1]), Base::splat(roots[2])};
    }
  };

  BIGMUL_INLINE CyclicRing(const TransformShape& shape, unsigned channel)
      : Base(shape, channel), roots_(reinterpret_cast<const UnitRoot*>(shape.roots)) {}

  // An odd level is the top one, whose root is 1.
  struct One {};
  template <Direction Way>
  [[nodiscard]] BIGMUL_INLINE One odd_root() const {
    return {};
  }

  BIGMUL_INLINE void forward2(Value& x, Value& y, One /*root*/) const {
    const Value sum = Base::plus(x, y);
    y = Base::minus(x, y);
    x = sum;
  }

 private:
  const UnitRoot* roots_;
};

template <class Lanes>
class Dft {
  using Ring = CyclicRing<Lanes>;
  using Value = typename Ring::Value;
  using Reals = typename Lanes::Reals;
  static constexpr std::size_t kWidth = Lanes::kWidth;
  static constexpr std::size_t kDoubles = 2 * kWidth;  // in a Value
  static constexpr auto kLanes = std::make_index_sequence<kWidth>();
  // The hardware does not foresee a walk down a column.
  static constexpr std::size_t kRowsAhead = 8;

 public:
  static constexpr DftKernels table() { return {first_step, second_step, multiply, untangle}; }

 private:
  // The tree evaluates at positive powers of the root. Exchanging real and imaginary parts before
  // and after it changes the exponent's sign. This is the place of a caller's real part in a Value.
  static std::size_t real_place(Exponent exponent) {
    return exponent == Exponent::negative ? 1 : 0;
  }

  static void first_step(const DftShape& shape, Exponent exponent, std::size_t tile,
                         const double* points, std::byte* space, std::byte* matrix) {
    const TransformShape& tree = shape.first.tree;
    const std::size_t leaf = tree.leaf;
    const std::size_t stride = std::size_t{2} << shape.second.tree.levels;
    const std::size_t rows = std::size_t{1} << tree.levels;
    const std::size_t real = real_place(exponent);
    const bool streamed = tree.streamed;
    auto* parts = reinterpret_cast<Reals*>(space);
    for (std::size_t row = 0; row < rows; ++row) {
      const double* const from = points + row * stride + tile * leaf * kDoubles;
      if (streamed) prefetch_row(from, leaf, stride);
      for (std::size_t i = 0; i < leaf; ++i, parts += 2) {
        const Value x = read(from + i * kDoubles);
        parts[real] = x.re;
        parts[1 - real] = x.im;
      }
    }
    Tree<Ring>::transform({&tree, 0, space}, {0, 0});
    turn_and_transpose(shape, tile, reinterpret_cast<const Value*>(space),
                       reinterpret_cast<Value*>(matrix));
  }

  // The matrix holds the second step's tiles one after another.
  static void turn_and_transpose(const DftShape& shape, std::size_t tile, const Value* from,
                                 Value* matrix) {
    const std::size_t leaf = shape.first.tree.leaf;
    const std::size_t rows = std::size_t{1} << shape.first.tree.levels;
    const std::size_t next_leaf = shape.second.tree.leaf;
    const std::size_t next_length = shape.second.tree.length();
    const std::uint32_t* const places = shape.first.rows;
    const auto* const fine = reinterpret_cast<const Value*>(shape.fine_roots);
    const UnitRoot* const coarse = shape.coarse_roots + tile * leaf * rows;
    matrix += tile * leaf * kWidth * next_leaf;
    for (std::size_t k = 0; k < rows; matrix += next_length) {
      for (std::size_t slot = 0; slot < next_leaf; ++slot, k += kWidth) {
        for (std::size_t c = 0; c < leaf; ++c) {
          std::array<Value, kWidth> square;
          BIGMUL_UNROLL
          for (std::size_t i = 0; i < kWidth; ++i) {
            const Value root =
                Ring::times(Ring::splat(coarse[c * rows + k + i]), Ring::copy(fine[k + i]));
            square[i] = Ring::times(Ring::copy(from[places[k + i] * leaf + c]), root);
          }
          Ring::transpose(square);
          Value* const to = matrix + c * kWidth * next_leaf + slot;
          BIGMUL_UNROLL
          for (std::size_t i = 0; i < kWidth; ++i) to[i * next_leaf] = square[i];
        }
      }
    }
  }

  static void second_step(const DftShape& shape, Exponent exponent, std::size_t tile,
                          std::byte* matrix, double* points, double scale) {
    const TransformShape& tree = shape.second.tree;
    const std::size_t leaf = tree.leaf;
    std::byte* const data = matrix + tile * tree.length() * sizeof(Value);
    Tree<Ring>::transform({&tree, 0, data}, {0, 0});
    const std::size_t stride = std::size_t{2} << shape.first.tree.levels;
    const std::size_t rows = std::size_t{1} << tree.levels;
    const std::uint32_t* const places = shape.second.rows;
    const std::size_t real = real_place(exponent);
    const bool streamed = tree.streamed;
    for (std::size_t k = 0; k < rows; ++k) {
      const Reals* parts = reinterpret_cast<const Reals*>(data) + 2 * leaf * places[k];
      double* const to = points + k * stride + tile * leaf * kDoubles;
      if (streamed) prefetch_row(to, leaf, stride);
      for (std::size_t i = 0; i < leaf; ++i, parts += 2) {
        write(to + i * kDoubles, {parts[real] * scale, parts[1 - real] * scale});
      }
    }
  }

  static void multiply(double* product, const double* a, const double* b, std::size_t count) {
    std::size_t at = 0;
    for (; at + kDoubles <= 2 * count; at += kDoubles) {
      write(product + at, Ring::times(read(a + at), read(b + at)));
    }
    for (; at < 2 * count; at += 2) {
      write_one(product + at, Ring::times(read_one(a + at), read_one(b + at)));
    }
  }

  static void untangle(double* to, const double* from, const double* roots, std::size_t count,
                       Exponent exponent, double scale) {
    const double sign = exponent == Exponent::negative ? 1 : -1;
    std::size_t k = 1;
    for (; 2 * (k + kWidth - 1) < count; k += kWidth) {
      const std::size_t mirror = count - (k + kWidth - 1);
      Value low = read(from + 2 * k);
      Value high = reversed(read(from + 2 * mirror), kLanes);
      untangle_pair(low, high, read(roots + 2 * k), sign, scale);
      write(to + 2 * k, low);
      write(to + 2 * mirror, reversed(high, kLanes));
    }
    for (; 2 * k <= count; ++k) {
      Value low = read_one(from + 2 * k);
      Value high = read_one(from + 2 * (count - k));
      untangle_pair(low, high, read_one(roots + 2 * k), sign, scale);
      write_one(to + 2 * k, low);
      write_one(to + 2 * (count - k), high);
    }
  }

  BIGMUL_INLINE static void untangle_pair(Value& low, Value& high, Value root, double sign,
                                          double scale) {
    const Value sum = {low.re + high.re, low.im - high.im};
    const Value turned =
        Ring::times({low.re - high.re, low.im + high.im}, {root.re, root.im * sign});
    low = {(sum.re + turned.re) * scale, (sum.im + turned.im) * scale};
    high = {(sum.re - turned.re) * scale, (turned.im - sum.im) * scale};
  }

  BIGMUL_INLINE static void prefetch_row(const double* row, std::size_t leaf, std::size_t stride) {
    for (std::size_t at = 0; at <= leaf * sizeof(Value); at += kCacheLine) {
      Lanes::prefetch(row, kRowsAhead * stride * sizeof(double) + at);
    }
  }

  // Between a Value and kWidth points.
  BIGMUL_INLINE static Value read(const double* from) {
    return separated(Lanes::from_bits(Lanes::load(from)),
                     Lanes::from_bits(Lanes::load(from + kWidth)), kLanes);
  }
  BIGMUL_INLINE static void write(double* to, Value x) {
    Lanes::store(to, Lanes::bits_of(interleaved<0>(x, kLanes)));
    Lanes::store(to + kWidth, Lanes::bits_of(interleaved<kWidth / 2>(x, kLanes)));
  }

  BIGMUL_INLINE static Value read_one(const double* from) {
    return Ring::splat({from[0], from[1]});
  }
  BIGMUL_INLINE static void write_one(double* to, Value x) {
    to[0] = x.re[0];
    to[1] = x.im[0];
  }

  template <std::size_t... I>
  BIGMUL_INLINE static Value separated(Reals low, Reals high, std::index_sequence<I...> /*lanes*/) {
    return {__builtin_shufflevector(low, high, (2 * I)...),
            __builtin_shufflevector(low, high, (2 * I + 1)...)};
  }
  template <std::size_t First, std::size_t... I>
  BIGMUL_INLINE static Reals interleaved(Value x, std::index_sequence<I...> /*lanes*/) {
    return __builtin_shufflevector(x.re, x.im, (First + I / 2 + I % 2 * kWidth)...);
  }
  template <std::size_t... I>
  BIGMUL_INLINE static Value reversed(Value x, std::index_sequence<I...> /*lanes*/) {
    return {__builtin_shufflevector(x.re, x.re, (kWidth - 1 - I)...),
            __builtin_shufflevector(x.im, x.im, (kWidth - 1 - I)...)};
  }
};

}  // namespace bigmul::detail

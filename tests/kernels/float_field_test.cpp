// The NTT's arithmetic on doubles, at the ends of its lazy ranges.
#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "kernels/transform/ntt/primes.hpp"
#include "kernels/transform/table.hpp"
#include "support/operands.hpp"

// The kernels' own headers refuse fast maths, which only the library's sources are shielded from.
#if !defined(__FAST_MATH__) && !defined(__ASSOCIATIVE_MATH__) && __FLT_EVAL_METHOD__ == 0
#include "kernels/transform/ntt/float_field.hpp"
#include "kernels/transform/ntt/prime_ring.hpp"

namespace bigmul::test {
namespace {

using namespace detail;

// No operands bring the residues on doubles near the ends of their ranges, so this starts there.
class RingOnDoubles : public testing::TestWithParam<unsigned> {
 protected:
  struct Scalar : VectorLanes<Scalar, 1> {
    static constexpr bool kFused = true;
    static double multiply_add(double a, double b, double c) { return std::fma(a, b, c); }
    static double multiply_subtract(double a, double b, double c) { return std::fma(-a, b, c); }
  };
  using Ring = PrimeRing<FloatField<Scalar>>;

  static SignedDoubleLimb exact(double x) { return static_cast<std::int64_t>(x); }

  // Just inside `size`, on the side of its sign.
  double near(double size) {
    return std::trunc(size * prime) - std::copysign(random() % 100'000, size);
  }

  [[nodiscard]] bool is_residue(double x, SignedDoubleLimb value, double size) const {
    return std::fabs(x) <= size * prime && x == std::trunc(x) &&
           (exact(x) - value) % exact(prime) == 0;
  }

  Random random{6};
  const double prime = static_cast<double>(kPrimes[GetParam()]);
  const Ring ring{{}, GetParam()};
};

TEST_P(RingOnDoubles, LeafTakesSizeEight) {
  constexpr std::size_t kLeaf = TransformShape::kMaxLeaf;
  for (int round = 0; round < 300; ++round) {
    // Halves are what reducing leaves largest.
    const double x_size = std::array{8.0, 7.5, -7.5, 2.5, -2.5}[random() % 5];
    const double y_size = std::array{-8.0, 7.5, -7.5}[random() % 3];
    const double root = round % 2 == 0 ? 1 : near(1);
    const auto twiddle = ring.field().twiddle(root);
    std::array<double, kLeaf> x;
    std::array<double, kLeaf> y;
    std::ranges::generate(x, [&] { return near(x_size); });
    std::ranges::generate(y, [&] { return near(y_size); });
    const bool square = round % 3 == 0;
    if (square) y = x;
    std::array<SignedDoubleLimb, 2 * kLeaf> whole{};
    for (std::size_t i = 0; i < kLeaf; ++i) {
      for (std::size_t j = 0; j < kLeaf; ++j) whole[i + j] += exact(x[i]) * exact(y[j]);
    }
    if (square) {
      ring.square_leaf<kLeaf>(x.data(), twiddle);
    } else {
      ring.multiply_leaf<kLeaf>(x.data(), y.data(), twiddle);
    }
    for (std::size_t k = 0; k < kLeaf; ++k) {
      ASSERT_TRUE(is_residue(x[k], whole[k] + whole[k + kLeaf] % exact(prime) * exact(root), 2))
          << x_size << " " << y_size;
    }
  }
}

INSTANTIATE_TEST_SUITE_P(EveryPrime, RingOnDoubles, testing::Range(0U, unsigned{kPrimes.size()}));

}  // namespace
}  // namespace bigmul::test

#endif

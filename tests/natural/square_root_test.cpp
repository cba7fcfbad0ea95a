// Square roots, by each method and through Integer.
#include <gtest/gtest.h>

#include <vector>

#include "integer/access.hpp"
#include "natural/hard_values.hpp"
#include "natural/root.hpp"
#include "natural/root/estimate.hpp"

namespace bigmul::test {
namespace {

using detail::Limbs;
using detail::make_integer;

void check_square_root(const Integer& a) {
  const Integer root = gmp(mpz_sqrt, a);
  ASSERT_EQ(isqrt(a), root);
  ASSERT_TRUE(isqrt_rem(a) == (RootRem{root, a - root * root})) << std::hex << a;
}

TEST(Roots, SquareRootsOfSquaresAndTheirNeighbours) {
  Random random(8);
  std::vector<std::size_t> sizes = telling_sizes();
  sizes.push_back(2500);
  for (const std::size_t size : sizes) {
    for (const Integer& root : hard_values(random, size)) {
      const Integer square = root * root;
      for (const Integer& a : {square - 1, square, square + 1, square + 2 * root, root}) {
        ASSERT_NO_FATAL_FAILURE(check_square_root(a));
      }
    }
  }
  for (int i = 0; i < 3000; ++i) {
    ASSERT_NO_FATAL_FAILURE(
        check_square_root(i < 300 ? i : random_positive(random, random() % 20)));
  }
}

// The error is greatest at the ends of the table's cells, and changes sign near their middles.
TEST(Roots, TheFirstEstimateKeepsItsBound) {
  Random random(11);
  for (Limb half_cell = 256; half_cell <= 1024; ++half_cell) {
    for (int round = 0; round < 20; ++round) {
      const Limb offset = round < 2 ? 0 : random() >> (10 + random() % 54);
      const Limb top = (half_cell << 54) + (round % 2 == 0 ? offset : ~offset);
      if (top >> 62 == 0) continue;
      const Integer error = gmp(mpz_sqrt, Integer(top) << 64) - detail::estimate_square_root(top);
      ASSERT_TRUE(error >= 0 && error < Limb{1} << 31) << top;
      ASSERT_NO_FATAL_FAILURE(check_square_root((Integer(top) << 64) + (round % 4 < 2 ? 0 : ~0UL)));
    }
  }
}

TEST(Roots, SchoolbookAndRecursionLeaveTheRemainder) {
  Random random(10);
  for (const std::size_t n : {detail::kRecursiveRootLimbs - 1, detail::kRecursiveRootLimbs,
                              2 * detail::kRecursiveRootLimbs + 1}) {
    for (const Integer& value : hard_values(random, n)) {
      const Integer root = normalised(value);
      for (const Integer& remainder : {0_big, 2 * root, random_positive(random, n - 1)}) {
        Integer a = root * root + remainder;
        const Limbs limbs = detail::edit_limbs(a, 2 * n);
        ASSERT_EQ(make_integer(n, false, [&](Limbs out) { detail::sqrt_recursive(out, limbs); }),
                  root);
        ASSERT_EQ(Integer::from_limbs(limbs.first(n + 1)), remainder);
      }
    }
  }
}

}  // namespace
}  // namespace bigmul::test

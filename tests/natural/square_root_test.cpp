// Square roots, by each method and through Integer.
#include <gtest/gtest.h>

#include <vector>

#include "integer/access.hpp"
#include "natural/hard_values.hpp"
#include "natural/root.hpp"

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

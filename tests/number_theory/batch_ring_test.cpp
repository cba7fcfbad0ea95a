#include "number_theory/batch_ring.hpp"

#include <gtest/gtest.h>

#include <bigmul/random.hpp>
#include <vector>

#include "number_theory/ring.hpp"
#include "support/integers.hpp"

namespace bigmul::test {
namespace {

// (a, b) becomes ((a + b)(a - b), (a + b)^2), which gives each product the loosest operands
// allowed.
void check_batch(Random& random, const Integer& m) {
  constexpr int kRounds = 4;
  const auto ring = detail::make_batch_ring(m);
  const detail::Elements x(*ring, 3);
  std::vector<std::pair<Integer, Integer>> lanes = {{m - 1, m - 1}, {0, m - 1}, {m - 1, 0}, {0, 0}};
  lanes.resize(ring->lanes() > 1 ? lanes.size() : 0);
  while (lanes.size() < ring->lanes()) {
    lanes.emplace_back(random_below(random, m), random_positive(random, m.limbs().size() + 1));
  }
  for (std::size_t lane = 0; lane < lanes.size(); ++lane) {
    ring->enter(x[0], lane, lanes[lane].first);
    ring->enter(x[1], lane, lanes[lane].second);
  }
  for (int round = 0; round < kRounds; ++round) {
    ring->subtract(x[2], x[0], x[1]);
    ring->add(x[1], x[0], x[1]);
    ring->multiply(x[0], x[1], x[2]);
    ring->multiply(x[1], x[1], x[1]);
  }
  for (std::size_t lane = 0; lane < lanes.size(); ++lane) {
    auto [a, b] = lanes[lane];
    for (int round = 0; round < kRounds; ++round) {
      const Integer sum = a + b;
      a = gmp(mpz_mod, sum * (a - b), m);
      b = gmp(mpz_mod, sum * sum, m);
    }
    ASSERT_EQ(ring->leave(x[0], lane), a) << m;
    ASSERT_EQ(ring->leave(x[1], lane), b) << m;
  }
}

// The most that each number of digits holds, and one bit more, up to where vectors give way.
TEST(BatchRing, EverySizeOfDigits) {
  Random random(1);
  std::vector<std::uint64_t> sizes = {2, 64, 128, 52 * 127 - 4};
  for (std::uint64_t digits = 1; digits <= 20; ++digits) {
    sizes.insert(sizes.end(), {29 * digits - 4, 52 * digits - 4});
  }
  for (const std::uint64_t bits : sizes) {
    const Integer top = Integer(1) << bits;
    check_batch(random, top - 1);
    check_batch(random, (top + random_below(random, top)) | 1);
  }
}

TEST(BatchRing, FindsAProperDivisorInAnyLane) {
  const auto ring = detail::make_batch_ring(101 * 103);
  const detail::Elements x(*ring, 1);
  for (std::size_t lane = 0; lane < ring->lanes(); ++lane) ring->enter(x[0], lane, 0);
  EXPECT_EQ(ring->common_divisor(x[0]), 101 * 103);
  for (std::size_t lane = 0; lane < ring->lanes(); ++lane) {
    ring->enter(x[0], lane, 5 * 103);
    EXPECT_EQ(ring->common_divisor(x[0]), 103);
    ring->enter(x[0], lane, 5);
    EXPECT_EQ(ring->common_divisor(x[0]), 1);
  }
}

}  // namespace
}  // namespace bigmul::test

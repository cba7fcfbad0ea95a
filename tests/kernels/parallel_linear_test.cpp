// Long passes, cut into pieces.
#include <gmp.h>
#include <gtest/gtest.h>

#include "kernels/parallel_linear.hpp"
#include "support/operands.hpp"
#include "support/stand_in.hpp"

namespace bigmul::test {
namespace {

namespace parallel = detail::parallel;

void check_passes(const LimbVector& a, const LimbVector& b, unsigned bits) {
  const auto size = std::ssize(a);
  LimbVector ours(a.size());
  LimbVector gmp(a.size());
  const auto agree = [&](Limb our_carry, Limb gmp_carry) {
    return our_carry == gmp_carry && ours == gmp;
  };
  ASSERT_TRUE(agree(parallel::add(ours, a, b),
                    mpn_add(gmp.data(), a.data(), size, b.data(), std::ssize(b))));
  ASSERT_TRUE(agree(parallel::subtract(ours, ours, b),
                    mpn_sub(gmp.data(), gmp.data(), size, b.data(), std::ssize(b))));
  ASSERT_TRUE(agree(parallel::shift_left(ours, ours, bits),
                    mpn_lshift(gmp.data(), gmp.data(), size, bits)));
  ASSERT_TRUE(agree(parallel::shift_right(ours, ours, 64 - bits),
                    mpn_rshift(gmp.data(), gmp.data(), size, 64 - bits)));
  parallel::assign(ours, b);
  parallel::negate(ours);
  gmp = b;
  gmp.resize(a.size());
  mpn_neg(gmp.data(), gmp.data(), size);
  ASSERT_TRUE(ours == gmp);
  ASSERT_EQ(parallel::shift_left(ours, a, 0), 0U);
  ASSERT_TRUE(ours == a);
}

TEST(ParallelLinear, MatchesGmp) {
  Random random(10);
  for (const unsigned threads : {1U, 3U, 64U}) {
    const StandInThreads stand_in(threads);
    for (const std::size_t size :
         {parallel::kLongLimbs - 1, parallel::kLongLimbs, 3 * parallel::kLongLimbs + 5}) {
      SCOPED_TRACE(testing::Message() << size << " limbs, " << threads << " threads");
      check_passes(any_operand(random, size), any_operand(random, size), 1);
      check_passes(any_operand(random, size), any_operand(random, 1 + random() % size), 37);
      LimbVector one(size - 3);  // whose carry crosses every piece
      one[0] = 1;
      check_passes(all_ones(size), one, 63);
    }
  }
}

}  // namespace
}  // namespace bigmul::test

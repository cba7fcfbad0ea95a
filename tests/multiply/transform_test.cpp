// What the FFT and the NTT products share: changes of plan, and tiles.
#include "multiply/plans.hpp"
#include "runtime/cpu.hpp"

namespace bigmul::test {
namespace {

Algorithm algorithm_of(Transform transform) {
  return transform == Transform::fft ? Algorithm::fft : Algorithm::ntt;
}

TEST(Transform, BothSidesOfEachChangeOfPlan) {
  Random random(1);
  for (const Transform transform : {Transform::fft, Transform::ntt}) {
    int changes = 0;
    for (std::size_t size = 1; size < 4000; ++size) {
      const Plan below = typical_plan(transform, size);
      const Plan above = typical_plan(transform, size + 1);
      if (below.wrap_size == above.wrap_size &&
          (2 * size < below.wrap_size) == (2 * size + 2 < above.wrap_size)) {
        continue;
      }
      ++changes;
      for (const std::size_t side : {size, size + 1}) {
        const LimbVector ones = all_ones(side);
        ASSERT_TRUE(multiplies(ones, ones, algorithm_of(transform)));
        // Where a short plan wraps this square, making up the rest carries through every limb.
        LimbVector top_only(side);
        top_only.back() = ~Limb{0};
        ASSERT_TRUE(multiplies(top_only, top_only, algorithm_of(transform)));
        ASSERT_TRUE(multiplies(random_limbs(random, side), random_limbs(random, side),
                               algorithm_of(transform)));
      }
    }
    EXPECT_GT(changes, 20);
  }
}

// The first two cut a channel for any cache, with levels of each parity. The last is staged on
// eight lanes.
TEST(Transform, LongEnoughToBeCutIntoTiles) {
  Random random(2);
  for (const Transform transform : {Transform::fft, Transform::ntt}) {
    const bool fft = transform == Transform::fft;
    for (const auto& [leaf, least_bytes] : {std::pair{5U, 2 * near_cache_bytes()},
                                            {5U, 4 * near_cache_bytes()},
                                            {4U, std::size_t{7} << 20}}) {
      TransformShape shape{leaf, 5, fft ? 13U : 84U, fft ? 1U : 4U, nullptr};
      while (shape.length() * plan_with(transform, shape).table().column_bytes() <= least_bytes)
        ++shape.levels;
      const Plan plan = plan_with(transform, shape);
      ASSERT_TRUE(convolves(plan, random_limbs(random, plan.wrap_size * 5 / 8),
                            runs_of_bits(random, plan.wrap_size / 16), false));
    }
  }
}

}  // namespace
}  // namespace bigmul::test

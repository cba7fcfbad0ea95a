// What the FFT and the NTT products share: changes of plan, and tiles.
#include "multiply/plans.hpp"
#include "runtime/cpu.hpp"
#include "support/kernels.hpp"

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

testing::AssertionResult convolves_beyond(std::size_t channel_bytes, Transform transform,
                                          unsigned leaf) {
  Random random(2);
  const bool fft = transform == Transform::fft;
  TransformShape shape{leaf, 5, fft ? 13U : 84U, fft ? 1U : 4U, nullptr};
  while (shape.length() * plan_with(transform, shape).table().column_bytes() <= channel_bytes)
    ++shape.levels;
  const Plan plan = plan_with(transform, shape);
  return convolves(plan, random_limbs(random, plan.wrap_size * 5 / 8),
                   runs_of_bits(random, plan.wrap_size / 16), false);
}

// With levels of each parity.
TEST(Transform, LongEnoughToBeCutIntoTiles) {
  for (const Transform transform : {Transform::fft, Transform::ntt}) {
    EXPECT_TRUE(convolves_beyond(2 * near_cache_bytes(), transform, 5));
    EXPECT_TRUE(convolves_beyond(4 * near_cache_bytes(), transform, 5));
  }
}

// Every set is made to stage them, so that the sanitizers see this on any CPU.
TEST(Transform, LongEnoughForItsTilesToBeStaged) {
  KernelSet staging = kernels();
  staging.fft.stages_tiles = staging.ntt.stages_tiles = true;
  const KernelsInUse in_use(staging);
  for (const Transform transform : {Transform::fft, Transform::ntt}) {
    EXPECT_TRUE(convolves_beyond(std::size_t{7} << 20, transform, 4));
  }
}

}  // namespace
}  // namespace bigmul::test

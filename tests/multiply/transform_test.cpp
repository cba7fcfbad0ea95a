// What the FFT and the NTT products share: changes of plan, and tiles.
#include "multiply/plans.hpp"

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

TEST(Transform, LongEnoughToBeCutIntoTiles) {
  Random random(2);
  for (const auto& [transform, size] : {std::pair{Transform::fft, 12'000U},
                                        {Transform::fft, 22'000U},
                                        {Transform::ntt, 50'000U},
                                        {Transform::ntt, 95'000U}}) {
    ASSERT_TRUE(multiplies(random_limbs(random, size), runs_of_bits(random, size),
                           algorithm_of(transform)));
  }
}

}  // namespace
}  // namespace bigmul::test

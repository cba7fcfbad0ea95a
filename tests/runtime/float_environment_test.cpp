// The caller's floating-point state.
#include <cfenv>

#include "runtime/fixture.hpp"

namespace bigmul::test {
namespace {

TEST_F(Runtime, ExactInEveryRoundingModeWhichIsLeftAsItWas) {
  const LimbVector a = random_limbs(random, 48'000);
  const LimbVector b = random_limbs(random, 500);
  for (const int mode : {FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO}) {
    release_memory();  // so that the tables too are built in this mode
    set_threads(mode == FE_UPWARD ? 1 : 0);
    ASSERT_EQ(std::fesetround(mode), 0);
    std::feclearexcept(FE_ALL_EXCEPT);
    const bool exact = multiplies(a, a, kTransforms) && multiplies(a, b, kTransforms);
    const int raised = std::fetestexcept(FE_ALL_EXCEPT);
    // fegetround may read another unit's mode than the one that doubles use.
    const volatile double small = 0x1p-60;
    const volatile double above_one = 1 + small;
    const volatile double below_one = 1 - small;
    const int mode_after = std::fegetround();
    std::fesetround(FE_TONEAREST);
    EXPECT_TRUE(exact);
    EXPECT_EQ(raised, 0);
    EXPECT_EQ(mode_after, mode);
    EXPECT_TRUE(mode == FE_UPWARD ? above_one > 1 : below_one < 1);
  }
}

}  // namespace
}  // namespace bigmul::test

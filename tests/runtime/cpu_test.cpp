// The choice of a kernel set from feature bits.
#include <gtest/gtest.h>

#include <array>

#include "runtime/cpu.hpp"

namespace bigmul::test {
namespace {

#if defined(__x86_64__)
TEST(Cpu, EachSetNeedsAllOfItsFeaturesAndTheSystemsSupport) {
  // Bit numbers are those of Intel's manual.
  constexpr unsigned kF16c = 1U << 29;
  constexpr unsigned kLeaf1 = ~0U;
  constexpr unsigned kHaswell = 1U << 3 | 1U << 5 | 1U << 8;
  constexpr unsigned kSkylakeServer =
      kHaswell | 1U << 16 | 1U << 17 | 1U << 19 | 1U << 30 | 1U << 31;
  constexpr unsigned kIceLake = kSkylakeServer | 1U << 21;
  constexpr unsigned kVbmi = 1U << 1;
  const auto features = [](const detail::X86Report& report) {
    const detail::CpuFeatures cpu = detail::features_of(report);
    return std::array{cpu.avx2, cpu.adx, cpu.avx512f, cpu.avx512};
  };
  EXPECT_EQ(features({kLeaf1, kIceLake, kVbmi, 0xe7}), (std::array{true, true, true, true}));
  EXPECT_EQ(features({kLeaf1, kSkylakeServer, kVbmi, 0xe7}), (std::array{true, true, true, false}));
  EXPECT_EQ(features({kLeaf1, kIceLake, 0, 0xe7}), (std::array{true, true, true, false}));
  EXPECT_EQ(features({kLeaf1, kIceLake, kVbmi, 0x07}), (std::array{true, true, false, false}));
  EXPECT_EQ(features({kLeaf1, kIceLake, kVbmi, 0x03}), (std::array{false, true, false, false}));
  EXPECT_EQ(features({kLeaf1, kHaswell, 0, 0x07}), (std::array{true, false, false, false}));
  EXPECT_EQ(features({}), (std::array{false, false, false, false}));
  EXPECT_EQ(features({~kF16c, kIceLake, kVbmi, 0xe7}), (std::array{true, true, false, false}));
  for (const unsigned bit : {16U, 17U, 30U, 31U}) {  // F, DQ, BW and VL
    EXPECT_EQ(features({kLeaf1, kIceLake & ~(1U << bit), kVbmi, 0xe7}),
              (std::array{true, true, false, false}))
        << bit;
  }
  // SSE3, SSSE3, FMA, SSE4.1, SSE4.2, POPCNT, XSAVE and AVX
  for (const unsigned bit : {0U, 9U, 12U, 19U, 20U, 23U, 26U, 28U}) {
    EXPECT_EQ(features({~(1U << bit), kIceLake, kVbmi, 0xe7}),
              (std::array{false, true, false, false}))
        << bit;
  }
}
#endif

}  // namespace
}  // namespace bigmul::test

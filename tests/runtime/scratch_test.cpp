// How much scratch is used, and how long it is kept.
#include <gmp.h>

#ifdef __linux__
#include <sys/resource.h>
#endif

#include <fstream>
#include <numeric>

#include "runtime/fixture.hpp"
#include "runtime/idle_ranges.hpp"
#include "runtime/scratch.hpp"

namespace bigmul::test {
namespace {

TEST_F(Runtime, ScratchIsReusedUntilItIsReleased) {
  release_memory();
  EXPECT_EQ(detail::mapped_scratch_bytes(), 0U);
  const LimbVector a = random_limbs(random, 20'000);
  ASSERT_TRUE(multiplies(a, a, Algorithm::fft));
  const std::size_t kept = detail::mapped_scratch_bytes();
  EXPECT_GT(kept, 0U);
  ASSERT_TRUE(multiplies(a, a, Algorithm::fft));
  EXPECT_EQ(detail::mapped_scratch_bytes(), kept);
  release_memory();
  EXPECT_EQ(detail::mapped_scratch_bytes(), 0U);
}

#ifdef __linux__
TEST_F(Runtime, OneHugeWorkspaceStaysMappedUnlessMappingsAreLimited) {
  constexpr std::size_t kStep = 2 << 20;
  constexpr std::size_t kHuge = detail::kBriefCacheBytes + kStep;
  const auto mapped_after = [](std::size_t bytes) {
    detail::Block(bytes, detail::Tenure::brief).data()[bytes - 1] = std::byte{1};
    return detail::mapped_scratch_bytes();
  };
  rlimit usual{};
  ASSERT_EQ(getrlimit(RLIMIT_AS, &usual), 0);
  int mode = 2;
  std::ifstream("/proc/sys/vm/overcommit_memory") >> mode;
  if (usual.rlim_cur != RLIM_INFINITY || mode == 2) GTEST_SKIP() << "mappings are limited here";

  release_memory();
  EXPECT_EQ(mapped_after(kHuge), kHuge);
  EXPECT_EQ(mapped_after(kHuge + kStep), kHuge + kStep);
  EXPECT_EQ(mapped_after(kHuge), kHuge + kStep);
  EXPECT_EQ(mapped_after(kStep), kHuge + 2 * kStep);
  release_memory();
  EXPECT_EQ(detail::mapped_scratch_bytes(), 0U);

  rlimit limit{rlim_t{1} << 60, usual.rlim_max};
  ASSERT_EQ(setrlimit(RLIMIT_AS, &limit), 0);
  ASSERT_EQ(getrlimit(RLIMIT_AS, &limit), 0);  // an emulator may have ignored that
  EXPECT_EQ(mapped_after(kHuge), limit.rlim_cur == RLIM_INFINITY ? kHuge : 0);
  setrlimit(RLIMIT_AS, &usual);
  release_memory();
}
#endif

TEST_F(Runtime, IdleRangesSplitAndRejoin) {
  constexpr std::size_t kCount = detail::IdleRanges::kCapacity;
  std::vector<std::byte> memory(2 * kCount + 1);
  detail::IdleRanges idle;
  for (std::size_t i = kCount; i-- != 0;) ASSERT_TRUE(idle.add({&memory[2 * i], 1}));
  EXPECT_FALSE(idle.add({&memory[2 * kCount], 1}));
  EXPECT_FALSE(idle.take_lowest(2));
  for (std::size_t i = 0; i < kCount; ++i) ASSERT_TRUE(idle.add({&memory[2 * i + 1], 1}));
  EXPECT_EQ(idle.bytes(), 2 * kCount);
  EXPECT_EQ(idle.take_highest(3).data, &memory[2 * kCount - 3]);
  EXPECT_EQ(idle.take_lowest(2 * kCount - 4).value_or(detail::Mapping{}).data, memory.data());
  EXPECT_EQ(idle.take_highest(3).bytes, 1U);
  EXPECT_EQ(idle.bytes(), 0U);
}

TEST_F(Runtime, RecyclingMapsNoMoreThanIsReservedOrInUse) {
  constexpr std::size_t kUnit = 2 << 20;
  constexpr std::size_t kReserved = 10 * kUnit;
  release_memory();
  {
    std::array<detail::Block, 5> blocks;  // which outlive it
    std::array<std::size_t, blocks.size()> sizes{};
    detail::Recycling recycling(kReserved);
    std::size_t most_in_use = 0;
    for (int round = 0; round < 200; ++round) {
      const std::size_t i = random() % blocks.size();
      if (sizes[i] != 0) {
        ASSERT_EQ(blocks[i].data()[0], std::byte(i));
      }
      blocks[i] = {};
      sizes[i] = (1 + random() % (round < 50 ? 1 : 4)) * kUnit;
      blocks[i] = detail::Block(sizes[i], detail::Tenure::lasting);
      blocks[i].data()[0] = std::byte(i);
      most_in_use = std::max(most_in_use, std::reduce(sizes.begin(), sizes.end()));
      ASSERT_EQ(detail::mapped_scratch_bytes(), std::max(kReserved, most_in_use));
    }
    blocks[0] = {};
    recycling.give_up(kUnit);
    EXPECT_EQ(detail::mapped_scratch_bytes(), most_in_use - kUnit);
  }
  release_memory();
  EXPECT_EQ(detail::mapped_scratch_bytes(), 0U);
}

// At these sizes data are prefetched, and the second operand borrows the product's space.
TEST_F(Runtime, HugeProductsNeedAFewTimesTheirSizeInScratch) {
#ifndef NDEBUG
  GTEST_SKIP() << "too slow with assertions";
#endif
  if (kernel_name() == "portable" || kernel_name() == "neon") GTEST_SKIP() << "too slow";
  set_threads(0);
  // The longer product runs in halves.
  for (const auto& [size, most_tenths] : {std::pair(10'000'000U, 33U), {22'000'000U, 26U}}) {
    const LimbVector a = random_limbs(random, size);
    const LimbVector b = random_limbs(random, size);
    LimbVector product(a.size() + b.size());
    release_memory();
    multiply(product, a, b);
    EXPECT_GT(detail::mapped_scratch_bytes(), product.size() * sizeof(Limb));
    EXPECT_LE(detail::mapped_scratch_bytes(), product.size() * sizeof(Limb) * most_tenths / 10);

    constexpr Limb kPrime = 0xffff'ffff'ffff'ffc5;
    const auto residue = [](const LimbVector& x) {
      return mpn_mod_1(x.data(), std::ssize(x), kPrime);
    };
    EXPECT_EQ(residue(product),
              detail::low_limb(detail::DoubleLimb{residue(a)} * residue(b) % kPrime));
  }
}

}  // namespace
}  // namespace bigmul::test

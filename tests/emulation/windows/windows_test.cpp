// What the library does in a way of its own on Windows.
#ifdef _WIN32

#include <gtest/gtest.h>
#include <windows.h>

#include <bigmul/bigmul.hpp>

#include "runtime/file.hpp"
#include "runtime/os.hpp"
#include "support/joining_thread.hpp"
#include "support/products.hpp"

namespace bigmul::test {
namespace {

DWORD state_of(const void* address) {
  MEMORY_BASIC_INFORMATION region{};
  VirtualQuery(address, &region, sizeof region);
  return region.State;
}

TEST(Windows, AMappingIsReleasedWithItsLastPart) {
  constexpr std::size_t kPart = detail::os::kPageGranule;
  std::byte* const data = detail::os::map_pages(3 * kPart);
  detail::os::unmap_pages(data, kPart);
  detail::os::unmap_pages(data + 2 * kPart, kPart);
  EXPECT_EQ(state_of(data), MEM_RESERVE);
  EXPECT_EQ(state_of(data + kPart), MEM_COMMIT);
  detail::os::unmap_pages(data + kPart, kPart);
  EXPECT_EQ(state_of(data), MEM_FREE);
}

TEST(Windows, ARangeMaySpanMappings) {
  constexpr std::size_t kPart = detail::os::kPageGranule;
  std::byte* const data = detail::os::map_pages(3 * kPart);
  detail::os::unmap_pages(data, 3 * kPart);
  ASSERT_NE(VirtualAlloc(data, kPart, MEM_RESERVE | MEM_COMMIT, PAGE_READWRITE), nullptr);
  ASSERT_NE(VirtualAlloc(data + kPart, 2 * kPart, MEM_RESERVE | MEM_COMMIT, PAGE_READWRITE),
            nullptr);
  detail::os::unmap_pages(data, 2 * kPart);
  EXPECT_EQ(state_of(data), MEM_FREE);
  EXPECT_EQ(state_of(data + 2 * kPart), MEM_COMMIT);
  detail::os::unmap_pages(data + 2 * kPart, kPart);
  EXPECT_EQ(state_of(data + kPart), MEM_FREE);
}

// The stack is aligned to only 16 bytes, so a spill that needs more fails at some of these depths.
TEST(Windows, KernelsRunAtEveryAlignmentOfTheStack) {
  Random random(1);
  for (int depth = 0; depth < 4; ++depth) {
    *static_cast<volatile char*>(__builtin_alloca(1)) = 0;
    for (const std::size_t size : {12U, 40U, 150U, 2000U}) {
      EXPECT_TRUE(multiplies(random_limbs(random, size), random_limbs(random, size)));
    }
  }
}

TEST(Windows, CallersMayComeAndGoOnManyThreads) {
  const std::string digits = pi_digits(20'000);
  std::vector<JoiningThread> callers;
  for (int i = 0; i < 8; ++i) {
    callers.emplace_back([&] { EXPECT_EQ(pi_digits(20'000), digits); });
    release_memory();
  }
}

TEST(Windows, TheCallersRoundingIsNeitherUsedNorChanged) {
  constexpr unsigned kUpwardsWithTraps = 0x4000;
  Random random(2);
  const LimbVector a = random_limbs(random, 3000);
  const unsigned saved = __builtin_ia32_stmxcsr();
  LimbVector product(2 * a.size());
  __builtin_ia32_ldmxcsr(kUpwardsWithTraps);
  square(product, a, Algorithm::fft);
  const unsigned after = __builtin_ia32_stmxcsr();
  __builtin_ia32_ldmxcsr(saved);
  EXPECT_EQ(after, kUpwardsWithTraps);
  EXPECT_TRUE(same_limbs(product, gmp_product(a, a)));
}

TEST(Windows, FilesHaveUnicodeNamesLongPositionsAndLocks) {
  using detail::File;
  constexpr std::uint64_t kFar = std::uint64_t{5} << 30;
  const std::string folder = "папка π";
  ASSERT_TRUE(detail::make_folder(folder));
  EXPECT_FALSE(detail::make_folder(folder));
  EXPECT_GT(detail::free_bytes(folder), 0U);

  const std::array written = {std::byte{'\n'}, std::byte{0x1a}, std::byte{'\r'}};
  File::create(folder + "/新").write(kFar, written);
  EXPECT_THROW(File::create(folder + "/新"), std::system_error);
  EXPECT_THROW(File::open(folder), std::system_error);
  detail::sync_file(folder + "/新");
  File::create(folder + "/旧").close();
  detail::rename_file(folder + "/新", folder + "/旧");
  std::vector<std::string> names = detail::names_in_folder(folder);
  std::ranges::sort(names);
  EXPECT_EQ(names, (std::vector<std::string>{".", "..", "旧"}));
  {
    const std::optional<File> lock = File::lock(folder + "/旧");
    EXPECT_TRUE(lock);
    EXPECT_FALSE(File::lock(folder + "/旧"));
    const File file = File::open(folder + "/旧");
    std::array<std::byte, 4> read{};
    EXPECT_EQ(file.size(), kFar + written.size());
    EXPECT_EQ(file.read(kFar, read), written.size());
    EXPECT_TRUE(std::equal(written.begin(), written.end(), read.begin()));
    detail::remove_file(folder + "/旧");
  }
  detail::remove_folder(folder);
  EXPECT_THROW(detail::names_in_folder(folder), std::system_error);
}

TEST(Windows, RandomPrimesDiffer) { EXPECT_NE(random_prime(256), random_prime(256)); }

}  // namespace
}  // namespace bigmul::test

#endif

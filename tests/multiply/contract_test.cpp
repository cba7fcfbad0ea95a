// What the products refuse, and the memory that they may touch.
#include <stdexcept>

#include "runtime/os.hpp"
#include "support/forbid.hpp"
#include "support/products.hpp"

namespace bigmul::test {
namespace {

// Limbs with an unmapped page on both sides.
class GuardedLimbs {
 public:
  GuardedLimbs() {
    EXPECT_TRUE(forbid_pages(base_, kBytes));
    EXPECT_TRUE(forbid_pages(base_ + 2 * kBytes, kBytes));
  }
  GuardedLimbs(const GuardedLimbs&) = delete;
  GuardedLimbs& operator=(const GuardedLimbs&) = delete;
  ~GuardedLimbs() { detail::os::unmap_pages(base_, 3 * kBytes); }

  std::span<Limb> place(const LimbVector& value, bool at_end) {
    const std::span all(reinterpret_cast<Limb*>(base_ + kBytes), kBytes / sizeof(Limb));
    const std::span<Limb> limbs = at_end ? all.last(value.size()) : all.first(value.size());
    std::copy(value.begin(), value.end(), limbs.begin());
    return limbs;
  }

 private:
  static constexpr std::size_t kBytes = detail::os::kPageGranule;
  std::byte* base_ = detail::os::map_pages(3 * kBytes);
};

TEST(Multiply, TouchesNothingOutsideItsSpans) {
  Random random(7);
  std::array<GuardedLimbs, 3> memory;
  for (std::size_t a_size = 1; a_size < 3000; a_size += 1 + a_size / 12) {
    for (const bool at_end : {false, true}) {
      const auto a = memory[0].place(random_limbs(random, a_size), at_end);
      const auto b = at_end && a_size % 3 == 0
                         ? a
                         : memory[1].place(random_limbs(random, 1 + random() % a_size), at_end);
      const LimbVector expected = gmp_product(a, b);
      for (const Algorithm algorithm : kAlgorithms) {
        const auto product = memory[2].place(LimbVector(expected.size()), at_end);
        multiply(product, a, b, algorithm);
        ASSERT_TRUE(same_limbs(product, expected));
      }
    }
  }
}

TEST(Multiply, RejectsAProductOfTheWrongSize) {
  for (const std::size_t size : {0U, 1U, 2U, 4U, 100U}) {
    const LimbVector a(size, 1);
    for (const Algorithm algorithm : kAlgorithms) {
      LimbVector product(2 * size + 1, 7);
      EXPECT_THROW(multiply(product, a, a, algorithm), std::invalid_argument);
      EXPECT_THROW(square(product, a, algorithm), std::invalid_argument);
      EXPECT_THROW(Multiplier(a, size).multiply(product, a), std::invalid_argument);
      EXPECT_EQ(product, LimbVector(2 * size + 1, 7));
    }
  }
}

TEST(Multiply, RejectsJustTheProductsThatOverlapAnOperand) {
  for (const std::size_t size : {1U, 2U, 3U, 20U}) {
    LimbVector memory(6 * size, 1);
    const LimbVector other(size, 2);
    const std::span<Limb> product = std::span(memory).subspan(2 * size, 2 * size);
    for (std::size_t start = 0; start <= 5 * size; ++start) {
      const auto a = std::span(memory).subspan(start, size);
      if (start <= size || start >= 4 * size) {
        multiply(product, a, other);
        EXPECT_TRUE(same_limbs(product, gmp_product(a, other)));
        continue;
      }
      EXPECT_THROW(multiply(product, a, other), std::invalid_argument);
      EXPECT_THROW(multiply(product, other, a), std::invalid_argument);
      EXPECT_THROW(square(product, a), std::invalid_argument);
    }
  }
}

TEST(Multiply, RejectsAnUnknownAlgorithm) {
  const LimbVector a = {3};
  LimbVector product(2);
  EXPECT_THROW(multiply(product, a, a, static_cast<Algorithm>(5)), std::invalid_argument);
}

}  // namespace
}  // namespace bigmul::test

// The loops that take one pass over their limbs.
#include <gmp.h>
#include <gtest/gtest.h>

#include "kernels/linear.hpp"
#include "support/operands.hpp"

namespace bigmul::test {
namespace {

TEST(Linear, MatchesGmp) {
  Random random(9);
  for (std::size_t round = 0; round < 2000; ++round) {
    const LimbVector a = any_operand(random, 1 + round % 110);
    const LimbVector b = any_operand(random, a.size());
    const Limb factor =
        (round % 3 == 0 ? ~Limb{0} : random()) >> (round % 4 < 2 ? 0 : 30 + random() % 4);
    const auto bits = static_cast<unsigned>(1 + random() % 63);
    const auto size = std::ssize(a);
    LimbVector ours = b;
    LimbVector gmp = b;
    const auto agree = [&](Limb our_carry, Limb gmp_carry) {
      return our_carry == gmp_carry && ours == gmp;
    };
    ASSERT_TRUE(agree(detail::add_multiple(ours, a, factor),
                      mpn_addmul_1(gmp.data(), a.data(), size, factor)));
    ASSERT_TRUE(agree(detail::subtract_multiple(ours, b, factor),
                      mpn_submul_1(gmp.data(), b.data(), size, factor)));
    ASSERT_TRUE(agree(detail::multiply_limb(ours, a, factor),
                      mpn_mul_1(gmp.data(), a.data(), size, factor)));
    ASSERT_TRUE(agree(detail::add(ours, a, b), mpn_add_n(gmp.data(), a.data(), b.data(), size)));
    ASSERT_TRUE(
        agree(detail::subtract(ours, a, b), mpn_sub_n(gmp.data(), a.data(), b.data(), size)));
    ASSERT_TRUE(agree(detail::shift_left(ours, ours, bits),
                      mpn_lshift(gmp.data(), gmp.data(), size, bits)));
    ASSERT_TRUE(agree(detail::shift_right(ours, ours, bits),
                      mpn_rshift(gmp.data(), gmp.data(), size, bits)));
  }
}

// Vectors assume that no carry runs through a limb. Here one does, at each place in turn, and the
// result starts at every offset from a vector's boundary.
TEST(Linear, ACarryMayRunThroughAnyLimb) {
  Random random(10);
  constexpr std::size_t kSize = 150;
  LimbVector space(kSize + 8);
  LimbVector gmp(kSize);
  for (std::size_t place = 1; place < kSize; ++place) {
    const detail::Limbs ours = detail::Limbs(space).subspan(place % 8, kSize);
    const auto agree = [&](Limb our_carry, Limb gmp_carry) {
      return our_carry == gmp_carry && std::ranges::equal(ours, gmp);
    };
    LimbVector a = random_limbs(random, kSize);
    LimbVector b = random_limbs(random, kSize);
    a[place - 1] = ~Limb{0};
    a[place] = ~b[place];
    ASSERT_TRUE(agree(detail::add(ours, a, b), mpn_add_n(gmp.data(), a.data(), b.data(), kSize)));
    b[place] = a[place];
    ASSERT_TRUE(
        agree(detail::subtract(ours, b, a), mpn_sub_n(gmp.data(), b.data(), a.data(), kSize)));
    a[place] = ~Limb{0} / 5;
    ASSERT_TRUE(
        agree(detail::multiply_limb(ours, a, 5), mpn_mul_1(gmp.data(), a.data(), kSize, 5)));
  }
}

}  // namespace
}  // namespace bigmul::test

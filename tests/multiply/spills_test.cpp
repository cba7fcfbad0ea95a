// Adding the carries between a product's segments.
#include <gtest/gtest.h>

#include "multiply/transform/spills.hpp"
#include "support/operands.hpp"
#include "support/stand_in.hpp"

namespace bigmul::test {
namespace {

// One spill at a time, in two parts so that shifting it loses nothing.
detail::SignedDoubleLimb add_spills_slowly(std::span<Limb> result,
                                           std::span<const detail::SignedDoubleLimb> spills,
                                           std::size_t segment_bytes) {
  detail::SignedDoubleLimb out = 0;
  for (std::size_t i = 0; i < spills.size(); ++i) {
    const std::size_t byte = (i + 1) * segment_bytes;
    const auto rest = result.subspan(byte / 8);
    if (rest.empty()) return out + spills[i];
    const auto shift = static_cast<unsigned>(byte % 8 * 8);
    out += detail::add_signed(rest, static_cast<Limb>(spills[i]) << shift);
    out += detail::add_signed(rest.subspan(1), spills[i] >> (64 - shift));
  }
  return out;
}

TEST(Spills, AreAddedAlikeOnAnyThreads) {
  constexpr std::size_t kCount = 20'000;
  Random random(11);
  for (const std::size_t segment_bytes : {8U, 13U, 84U}) {
    const std::size_t size = kCount * segment_bytes / 8;
    for (const bool rippling : {false, true}) {
      const LimbVector start = rippling ? all_ones(size) : random_limbs(random, size);
      std::vector<detail::SignedDoubleLimb> spills(kCount);
      for (auto& spill : std::span(spills).first(rippling ? 0 : kCount)) {
        spill = detail::SignedDoubleLimb{static_cast<std::int64_t>(random())} * (random() >> 8);
      }
      spills[0] = 1;
      LimbVector expected = start;
      const auto expected_out = add_spills_slowly(expected, spills, segment_bytes);
      for (const unsigned threads : {1U, 64U}) {
        const StandInThreads stand_in(threads);
        LimbVector result = start;
        EXPECT_TRUE(detail::add_spills(result, spills, segment_bytes) == expected_out);
        EXPECT_TRUE(result == expected) << segment_bytes << " " << threads;
      }
    }
  }
}

}  // namespace
}  // namespace bigmul::test

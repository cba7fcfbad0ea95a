// Between characters and groups.
#include <vector>

#include "multiply/transform/group_spills.hpp"
#include "text/texts.hpp"

namespace bigmul::test {
namespace {

TEST(Digits, AreCountedUpToEveryOtherByteAtEveryPlace) {
  for (const unsigned base : {2U, 9U, 10U, 11U, 16U, 36U}) {
    for (unsigned byte = 0; byte < 256; ++byte) {
      std::string text(300, kDigitCharacters[base - 1]);
      const std::size_t place = (byte * 37 + base) % text.size();
      text[place] = static_cast<char>(byte);
      EXPECT_EQ(count_digits(text, base), digit_value(text[place]) < base ? text.size() : place);
    }
  }
  for (std::size_t place = 0; place < 300; ++place) {
    EXPECT_EQ(count_digits(std::string(300, '7').replace(place, 1, "\n"), 10), place);
    EXPECT_EQ(count_digits(std::string(place, '7'), 10), place);
  }
}

// Each buffer has its exact size, so that AddressSanitizer sees any overrun.
void expect_round_trip(const std::string& text, const Grouping& grouping) {
  const std::vector<char> source(text.begin(), text.end());
  const GroupedText grouped({source.data(), source.size()}, grouping);
  LimbVector groups(grouped.size());
  ASSERT_EQ(grouped.pack(groups, Fields::limbs).size(), groups.size());
  for (std::size_t i = 0; i < groups.size(); ++i) {
    ASSERT_EQ(groups[i], read_chunk(grouped.subspan(i, 1).digits(), grouping.base))
        << "group " << i << " of " << text << " in base " << grouping.base;
  }
  std::vector<char> spelled(text.size());
  spell(spelled, groups, grouping);
  ASSERT_EQ(spelled, source) << "base " << grouping.base << ", groups of " << grouping.digits;
}

TEST(Groups, RoundTripAtEveryWidthInEveryBase) {
  Random random(1);
  for (unsigned base = 2; base <= kMaxBase; ++base) {
    for (Grouping grouping = widest_grouping(base); grouping.digits != 0;
         grouping = narrower(grouping)) {
      const std::size_t size = 1 + random() % (40 * grouping.digits);
      expect_round_trip(random_text(random, size, base), grouping);
      expect_round_trip(std::string(size, kDigitCharacters[base - 1]), grouping);
      expect_round_trip(std::string(size, '0'), grouping);
    }
  }
}

TEST(Groups, RoundTripAtEveryShortLength) {
  Random random(2);
  for (const Limb radix : {10U, 100U, 1'000'000U, 1'000'000'000U}) {
    for (std::size_t size = 1; size < 250; ++size) {
      expect_round_trip(random_text(random, size, 10), widest_grouping(10, radix));
    }
  }
}

// Four digits are spelled from one fraction, which has least to spare in the greatest base.
TEST(Groups, SpellEveryFourDigits) {
  for (const unsigned base : {10U, 36U}) {
    const Grouping grouping = widest_grouping(base, Limb{base} * base * base * base);
    LimbVector groups(grouping.radix);
    std::string expected(4 * groups.size(), '0');
    for (Limb i = 0; i < groups.size(); ++i) {
      groups[i] = i;
      write_chunk({&expected[expected.size() - 4 * (i + 1)], 4}, i, base);
    }
    std::string text(expected.size(), '?');
    spell(text, groups, grouping);
    EXPECT_TRUE(same_text(text, expected));
  }
}

TEST(Groups, TakeSignedAmountsOfEverySize) {
  Random random(3);
  for (const Limb radix : {Limb{128}, Limb{1'000'000}, widest_grouping(10).radix}) {
    for (unsigned bits = 0; bits < 127; ++bits) {
      const Integer size = random_positive(random, 2) % (Integer(1) << bits);
      for (const Integer& amount : {size, -size}) {
        LimbVector groups = {random() % radix, bits % 2 == 0 ? 0 : radix - 1, random() % radix};
        const auto value = [&] {
          return (Integer(groups[2]) * radix + groups[1]) * radix + groups[0];
        };
        const Integer expected = value() + amount;
        const Integer carry = add_to_groups(groups, amount.to<SignedDoubleLimb>(), radix);
        EXPECT_EQ(value() + carry * pow(Integer(radix), 3), expected);
        EXPECT_LT(std::ranges::max(groups), radix);
      }
    }
  }
}

}  // namespace
}  // namespace bigmul::test

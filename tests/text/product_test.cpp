// Products of text, against GMP.
#include <bigmul/runtime.hpp>
#include <stdexcept>
#include <thread>

#include "text/texts.hpp"

namespace bigmul::test {
namespace {

std::string refusal(std::string_view a, std::string_view b, int base = 10) {
  try {
    return "accepted, as " + multiply_text(a, b, base);
  } catch (const std::invalid_argument& error) {
    return error.what();
  }
}

TEST(TextProducts, ReadSignsZerosAndEitherCase) {
  for (const Algorithm algorithm : kAlgorithms) {
    EXPECT_EQ(multiply_text("-12", "+34", 10, algorithm), "-408");
    EXPECT_EQ(multiply_text("-00012", "-034", 10, algorithm), "408");
    EXPECT_EQ(multiply_text("-000", "5", 10, algorithm), "0");
    EXPECT_EQ(multiply_text("-5", "0", 10, algorithm), "0");
    EXPECT_EQ(multiply_text("Ff", "-fF", 16, algorithm), "-fe01");
    EXPECT_EQ(multiply_text("ZZ", "zz", 36, algorithm), "zy01");
    EXPECT_EQ(multiply_text(std::string(5000, '0') + "1", "1", 2, algorithm), "1");
  }
}

TEST(TextProducts, NameWhatIsWrong) {
  EXPECT_EQ(refusal("12", "3x"), "second operand: expected a base-10 digit at offset 1, found 'x'");
  EXPECT_EQ(refusal("-", "3"),
            "first operand: expected a base-10 digit at offset 1, found the end of the text");
  EXPECT_EQ(refusal(std::string(999, '1') + '2', "0", 2),
            "first operand: expected a base-2 digit at offset 999, found '2'");
  EXPECT_EQ(refusal("1", "1", 37), "base 37 is not between 2 and 36");
  EXPECT_EQ(refusal("1", "1", 0), "base 0 is not between 2 and 36");
  EXPECT_THROW((void)multiply_text("1", "1", 10, Algorithm{9}), std::invalid_argument);
}

TEST(TextProducts, MatchGmpInEveryBase) {
  Random random(1);
  for (unsigned base = 2; base <= kMaxBase; ++base) {
    for (const std::size_t most : {4, 60, 700, 6000}) {
      const std::string a = random_text(random, 1 + random() % most, base);
      const std::string b = '-' + random_text(random, 1 + random() % most, base);
      ASSERT_TRUE(multiplies_text(a, b, base));
      ASSERT_TRUE(multiplies_text(b, b, base));
    }
    ASSERT_TRUE(multiplies_text(random_text(random, 40'000, base),
                                random_text(random, 1 + random() % 300, base), base));
  }
}

// Steps of one digit cross both sides of each length, width and change of algorithm.
TEST(TextProducts, MatchGmpOnBothSidesOfEachPlan) {
  Random random(2);
  const std::string text = random_text(random, 30'000, 10);
  const std::string nines(text.size(), '9');
  for (const Algorithm algorithm : {Algorithm::automatic, Algorithm::ntt}) {
    const auto outline = [&](std::size_t size) {
      const TextPlan plan = plan_text({10, size + 1, size}, algorithm, Digits::typical);
      return std::pair(plan.grouping.digits, plan.transform ? plan.transform->cost : 0);
    };
    for (std::size_t size = 1; size + 2 < text.size(); ++size) {
      if (size > 40 && outline(size) == outline(size + 1) && outline(size) == outline(size - 1)) {
        continue;
      }
      for (const std::string& source : {text, nines}) {
        ASSERT_TRUE(multiplies_text(source.substr(0, size + 1), source.substr(source.size() - size),
                                    10, {&algorithm, 1}));
      }
    }
  }
}

// The greatest digits give the NTT its greatest coefficients. The other products are runs of zeros
// or of that digit, so a carry or a borrow crosses every stripe, segment and chunk.
TEST(TextProducts, CarryTheWholeLength) {
  for (const unsigned base : {2U, 3U, 10U, 36U}) {
    for (const std::size_t size : {3000, 150'000}) {
      const std::string top(size, kDigitCharacters[base - 1]);
      const std::string above = '1' + std::string(size - 1, '0') + '1';
      const std::string power = '1' + std::string(size, '0');
      const std::string ones(size, '1');
      for (const std::string& other : {top, above, power, top.substr(0, 90), top.substr(0, 1)}) {
        ASSERT_TRUE(multiplies_text(top, other, base, kTransforms));
      }
      ASSERT_TRUE(multiplies_text(ones, top.substr(0, 1), base, kTransforms));
    }
  }
  // 333...34 * 3 = 1000...02
  EXPECT_TRUE(multiplies_text(std::string(99'999, '3') + '4', "3", 10));
}

// The last size at which each width of group fits its primes.
TEST(TextProducts, FillTheNttsPrimes) {
  std::size_t changes = 0;
  for (unsigned base = 2; base <= kMaxBase; ++base) {
    const auto width = [&](std::size_t size) {
      const TextPlan plan = plan_text({base, size, size}, Algorithm::ntt, Digits::typical);
      return plan.grouping.digits;
    };
    for (std::size_t size = 1; size < 20'000; ++size) {
      if (width(size) <= width(size + 1)) continue;
      const std::string top(size, kDigitCharacters[base - 1]);
      ASSERT_TRUE(multiplies_text(top, top, base, kTransforms));
      ++changes;
    }
  }
  EXPECT_GT(changes, kMaxBase);
}

// Groups at half the radix are the FFT's worst, whether they balance up or down.
TEST(TextProducts, FallBackOnGroupsAtHalfTheRadix) {
  std::size_t whole_refusals = 0;
  std::size_t chunked_refusals = 0;
  for (const unsigned base : {2U, 3U, 7U, 10U, 36U}) {
    for (std::size_t size = 500; size < 40'000; size += size / 2) {
      for (const std::size_t a_size : {size, 20 * size}) {
        if (a_size > 200'000) continue;
        const Grouping grouping =
            plan_text({base, a_size, size}, Algorithm::fft, Digits::typical).grouping;
        const std::string a = repeated_group(divide_up(grouping.radix, 2), a_size, grouping);
        const std::string b = repeated_group(divide_up(grouping.radix, 2) - 1, size, grouping);
        const TextProduct product({false, a}, {false, b}, base, Algorithm::fft);
        std::string text(product.size(), '?');
        product.write(text);
        ASSERT_TRUE(same_text(text, gmp_text_product(a, b, base))) << base << ", " << size;
        if (product.refused_plan()) ++(a_size == size ? whole_refusals : chunked_refusals);
      }
    }
  }
  EXPECT_GT(whole_refusals, 0U);
  EXPECT_GT(chunked_refusals, 0U);
}

TEST(TextProducts, MatchGmpBeyondTheCacheOnAnyThreads) {
  Random random(3);
  const std::string a = random_text(random, 1'500'000, 10);
  const std::string b = random_text(random, 1'000'000, 10);
  for (const std::string& other : {b, b.substr(0, 2000)}) {
    const std::string expected = gmp_text_product(a, other, 10);
    for (const unsigned threads : {1U, 0U}) {
      set_threads(threads);
      for (const Algorithm algorithm : kTransforms) {
        EXPECT_TRUE(same_text(multiply_text(a, other, 10, algorithm), expected));
      }
    }
  }
  set_threads(1);
}

TEST(TextProducts, AreTheSameInPieces) {
  Random random(4);
  const std::string a = random_text(random, 500, 10);
  const std::string b = random_text(random, 333, 10);
  for (const Algorithm algorithm : kAlgorithms) {
    const TextProduct product({true, a}, {false, b}, 10, algorithm);
    for (std::size_t length = 2; length < 100; ++length) {
      std::string text(product.size(), '?');
      for (std::size_t done = 0, end = 0; done < text.size(); done = end) {
        end = product.piece_end(done, length);
        product.write({&text[done], end - done}, done);
      }
      ASSERT_EQ(text, gmp_text_product('-' + a, b, 10));
    }
  }
}

TEST(TextProducts, NeedNoTextOnceTheySaySo) {
  Random random(6);
  std::size_t releases = 0;
  for (const Algorithm algorithm : kAlgorithms) {
    std::string a = random_text(random, 5000, 10);
    const std::string expected = gmp_text_product(a, a.substr(1), 10);
    const auto spoil = [&] {
      a.assign(a.size(), '1');
      ++releases;
    };
    const TextProduct product({false, a}, {false, std::string_view(a).substr(1)}, 10, algorithm,
                              {.operands_read = spoil});
    std::string text(product.size(), '?');
    product.write(text);
    EXPECT_TRUE(same_text(text, expected));
  }
  EXPECT_GT(releases, 0U);
}

TEST(TextProducts, ReportRisingProgressOnTheCallersThread) {
  Random random(5);
  const std::string a = random_text(random, 400'000, 10);
  for (const std::size_t size : {300'000, 1000}) {
    for (const unsigned threads : {0U, 1U}) {
      set_threads(threads);
      std::vector<double> reports;
      const TextProduct product({false, a}, {false, a.substr(0, size)}, 10, Algorithm::ntt,
                                {.progress = [&, caller = std::this_thread::get_id()](double done) {
                                  EXPECT_EQ(std::this_thread::get_id(), caller);
                                  reports.push_back(done);
                                }});
      EXPECT_TRUE(std::ranges::is_sorted(reports));
      if (threads != 1) continue;
      ASSERT_GT(reports.size(), 3U);
      EXPECT_NEAR(reports.back(), 1, 1e-6);
    }
  }
}

}  // namespace
}  // namespace bigmul::test

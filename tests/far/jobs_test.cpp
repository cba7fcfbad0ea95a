// Whole far jobs, against GMP and against pi in memory.
#include <gmp.h>

#include "far/jobs.hpp"

namespace bigmul::test {
namespace {

std::string gmp_text_product(const std::string& a, const std::string& b, unsigned base) {
  mpz_t x;
  mpz_t y;
  mpz_init_set_str(x, a.c_str(), static_cast<int>(base));
  mpz_init_set_str(y, b.c_str(), static_cast<int>(base));
  mpz_mul(x, x, y);
  std::string text(a.size() + b.size() + 3, '\0');
  mpz_get_str(text.data(), static_cast<int>(base), x);
  mpz_clears(x, y, nullptr);
  return text.substr(0, text.find('\0'));
}

Limb gmp_hash(std::string digits) {
  std::erase_if(digits, [](char c) { return c == '.' || c == '-'; });
  mpz_t x;
  mpz_init_set_str(x, digits.c_str(), 10);
  const Limb hash = mpz_fdiv_ui(x, (Limb{1} << 61) - 1);
  mpz_clear(x);
  return hash;
}

void expect_product(const std::string& a, const std::string& b, unsigned base,
                    const detail::Budget& budget) {
  EXPECT_TRUE(run_afresh(mul_job(a, b, base, budget)) == gmp_text_product(a, b, base))
      << a.size() << " by " << b.size() << " digits in base " << base;
}

TEST(FarMul, ServesEveryBase) {
  Random random(3);
  for (unsigned base = 2; base <= 36; ++base) {
    const auto method = base % 2 == 0 ? detail::FarMethod::matrix : detail::FarMethod::pieces;
    expect_product(random_digits(random, 9000 + random() % 999, base),
                   random_digits(random, 1 + random() % 9999, base), base,
                   tiny_budget(256, method));
  }
}

TEST(FarMul, CarriesTheWholeLength) {
  const std::string nines(60001, '9');
  for (const auto method : {detail::FarMethod::matrix, detail::FarMethod::pieces}) {
    const detail::Budget budget = tiny_budget(256, method);
    expect_product(nines, nines, 10, budget);
    expect_product(std::string(60000, '3') + "4", "3", 10, budget);
    expect_product(nines, std::string(60000, '0').insert(0, "1") + "1", 10, budget);
  }
}

TEST(FarMul, TakesSignsZerosAndLines) {
  const detail::Budget budget = tiny_budget(8);
  const auto product = [&](const std::string& a, const std::string& b, unsigned base = 10) {
    return run_afresh(mul_job(a, b, base, budget));
  };
  EXPECT_EQ(product("-12", "+0034\n"), "-408");
  EXPECT_EQ(product("-12", "-12"), "144");
  EXPECT_EQ(product("-5", std::string(20000, '0')), "0");
  EXPECT_EQ(product(std::string(20000, '0') + "7", "6"), "42");
  EXPECT_EQ(product("\xef\xbb\xbf -0xFF\r\n\n", "0b", 16), "-af5");

  Random random(4);
  for (const char* const line_break : {"\n", "\r\n", "\\\n"}) {
    for (const std::size_t length : {6400, 6401, 6463}) {
      const std::string digits = random_digits(random, length - 1).insert(0, "-");
      std::string lines = digits;
      for (std::size_t at = (length - 1) / 64 * 64; at != 0; at -= 64) lines.insert(at, line_break);
      EXPECT_EQ(product(lines + "\n", "1"), digits);
    }
  }
}

TEST(FarMul, NamesThePlaceOfWhatIsNotADigit) {
  const auto refusal = [](const std::string& a) {
    return message_of<std::invalid_argument>(
        [&] { run_afresh(mul_job(a, "1", 10, tiny_budget(8))); });
  };
  const std::string line(40, '7');
  EXPECT_TRUE(holds(refusal(" \n"), "a, byte 1: there are no digits"));
  EXPECT_TRUE(holds(refusal("-"), "there are no digits"));
  EXPECT_TRUE(holds(refusal("12\n34"), "a, byte 3: expected a digit of base 10"));
  EXPECT_TRUE(holds(refusal(std::string(30000, '1') + "x1"), "a, byte 30001: expected a digit"));
  EXPECT_TRUE(holds(refusal("0xff"), "the number is in base 16"));
  EXPECT_TRUE(holds(refusal(line + "\n7" + line), "byte 82: the lines differ in length"));
  EXPECT_TRUE(holds(refusal(line + "\n" + line + "77\n"), "byte 82: the lines differ in length"));
  EXPECT_TRUE(holds(refusal(line + "\n7\n" + line + "7"), "a, byte "));
}

TEST(FarMul, WorksThroughThePublicCall) {
  Random random(5);
  const TemporaryFolder folder;
  const std::string a = random_digits(random, 300000);
  write_file(folder / "a", a + "\n");
  write_file(folder / "b", "-77");
  for (const auto& [name, b] : {std::pair{"a", a}, {"b", "-77"}}) {
    std::string text;
    const FarReport report =
        multiply_files(folder / "a", folder / name, 10, {folder / "work", 14 << 20},
                       [&](std::string_view piece) { text += piece; });
    EXPECT_TRUE(text == gmp_text_product(a, b, 10));
    EXPECT_EQ(report.hash, gmp_hash(text));
  }
  const auto ignore = [](std::string_view) {};
  EXPECT_THROW(multiply_files(folder / "a", folder / "c", 10, {folder / "work"}, ignore),
               std::system_error);
  EXPECT_THROW(multiply_files(folder / "a", folder / "a", 10, {}, ignore), std::invalid_argument);
}

TEST(FarPi, AgreesWithPiInMemory) {
  for (const int base : {10, 16}) {
    const PiOptions options{.base = base, .verify = true};
    for (const std::size_t digits : {0, 1, 13, 14, 176, 761, 767, 5003}) {
      EXPECT_EQ(run_afresh(pi_job(digits, tiny_budget(8), options)), pi_digits(digits, options));
    }
  }
}

TEST(FarPi, GoesThroughTheMatrixOnThreads) {
  const ThreadCount threads(2);
  EXPECT_EQ(run_afresh(pi_job(17534, tiny_budget(512, detail::FarMethod::matrix))),
            pi_digits(17534));
}

TEST(FarPi, StartsOverWhileTheLastDigitIsInDoubt) {
  unsigned starts = 0;
  const PiOptions options{.progress = [&](const PiProgress& now) {
    starts += now.phase == PiPhase::conversion && now.fraction == 0 ? 1 : 0;
    return true;
  }};
  constexpr unsigned kRuns = 8;
  for (std::size_t digits = 14; digits <= 14 * kRuns; digits += 14) {
    EXPECT_EQ(run_afresh(pi_job(digits, tiny_budget(8), options, Limb{1} << 62)),
              pi_digits(digits));
  }
  EXPECT_GT(starts, kRuns);
}

TEST(FarPi, CostsAboutWhatItsRehearsalDid) {
  const TemporaryFolder folder;
  constexpr std::uint64_t kMemory = 14 << 20;
  const FarCost expected = pi_far_estimate(1'000'000, {}, kMemory);
  std::string text;
  double fraction = 0;
  const auto progress = [&](const FarProgress& now) {
    EXPECT_GE(now.fraction, std::exchange(fraction, now.fraction));
    EXPECT_EQ(now.expected.disk, expected.disk);
    return true;
  };
  const FarReport report = pi_digits(1'000'000, {}, {folder.path(), kMemory, progress},
                                     [&](std::string_view piece) { text += piece; });
  EXPECT_TRUE(text.ends_with("22090106105779458151"));
  EXPECT_EQ(report.hash, gmp_hash(text));
  EXPECT_GT(fraction, 0.9);
  EXPECT_LE(expected.memory, kMemory);
  EXPECT_LE(report.disk, expected.disk);
  EXPECT_GE(report.disk, expected.disk / 2);
  EXPECT_LE(report.moved, expected.moved / 2 * 3);
  EXPECT_GE(report.moved, expected.moved / 3 * 2);
}

TEST(FarPi, RefusesWhatCannotFit) {
  const TemporaryFolder folder;
  const auto refusal = [&](std::uint64_t digits, std::uint64_t memory) {
    return message_of<std::exception>([&] {
      pi_digits(digits, {}, {folder.path(), memory}, [](std::string_view) {});
    });
  };
  EXPECT_TRUE(holds(refusal(1000, 1 << 20), "needs at least 14 MiB of memory"));
  EXPECT_TRUE(holds(refusal(12'000'000'000'000, Limb{1} << 35), "TB of disk, but"));
  EXPECT_TRUE(holds(refusal(12'000'000'000'001, Limb{1} << 35), "past the limit"));
  EXPECT_TRUE(folder.names().empty());
}

}  // namespace
}  // namespace bigmul::test

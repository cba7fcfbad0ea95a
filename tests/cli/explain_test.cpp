// `bigmul explain`: that its steps are right, and that its plans are the library's.
#include <gtest/gtest.h>

#include <bigmul/runtime.hpp>
#include <initializer_list>
#include <string>

#include "cli/commands/explain/fields.hpp"
#include "cli/commands/explain/plan.hpp"
#include "cli/commands/explain/text_plan.hpp"
#include "cli/commands/explain/textbook.hpp"
#include "cli/program.hpp"
#include "multiply/fft/product.hpp"
#include "support/integers.hpp"
#include "text/plan.hpp"

namespace bigmul::test {
namespace {

namespace explain = cli::explain;
using detail::Digits;
using detail::Transform;
using explain::join;
using Route = detail::ProductTrace::Route;

// The parts come in this order. A run of spaces counts as one.
void expect_shows(const std::string& text, std::initializer_list<std::string> parts) {
  std::string squeezed;
  for (const char c : text) {
    if (c != ' ' || !squeezed.ends_with(' ')) squeezed += c;
  }
  std::size_t from = 0;
  for (const std::string& part : parts) {
    from = squeezed.find(part, from);
    ASSERT_NE(from, std::string::npos) << text << "lacks: " << part;
  }
}

std::string plan_text(const Integer& a, const Integer& b, Algorithm algorithm) {
  explain::Page page;
  show_plan(page, a, b, algorithm);
  return page.text();
}

double field(const std::string& text, const std::string& label) {
  return std::stod(text.substr(text.find(label + ":") + label.size() + 1));
}

detail::ChunkPlan plan_for(Transform transform, std::size_t a_size, std::size_t b_size,
                           Digits digits = Digits::typical) {
  return detail::plan_chunks({transform, digits, a_size, b_size}).value();
}

Integer uniform(Random& random, std::size_t size) {
  return Integer::from_limbs(random_limbs(random, size));
}

// Each digit of this width is next to 2^(width - 1), which is as large as balanced digits get.
Integer extreme(std::size_t size, unsigned width) {
  Integer value;
  for (std::size_t bit = 0; bit < 64 * size; ++bit) value.set_bit(bit, bit % width != width - 1);
  return value;
}

TEST(Explain, ShowsTheFft) {
  expect_shows(
      run("bigmul explain 21 43").out,
      {"A(x) = 1 + 2x\n", "B(x) = 3 + 4x\n", " 1 -i 1-2i 3-4i\n", " 0 3 * 7 21\n",
       " 1 (1-2i) * (3-4i) -5-10i\n", " 2 (-1) * (-1) 1\n", " 3 (1+2i) * (3+4i) -5+10i\n",
       "21, -5-10i, 1, -5+10i\n", "greatest error is 0.\n", "3, 10, 8\n", "C(x) = 3 + 10x + 8x^2\n",
       " 1 10 0 10 0 1\n", " 2 8 1 9 9 0\n", "21 * 43 = 903\n"});

  // A(w) = 4 + 3w + 2w^2 + w^3 at w = (1 - i) / sqrt 2, which no double holds exactly.
  const std::string text = run("bigmul explain -1234 5678 --algorithm fft").out;
  expect_shows(text, {" 1 0.707-0.707i 5.414-4.828i ", "greatest error is", "e-1",
                      "32, 52, 61, 60, 34, 16, 5\n", "is negative", "-1234 * 5678 = -7006652\n"});
}

TEST(Explain, ShowsTheNtt) {
  // 173 is the first prime above 2 * 81 that is 1 modulo 4, and 80^2 = 37 * 173 - 1.
  expect_shows(run("bigmul explain 21 43 --algorithm ntt").out,
               {"p = 173\n", "w = 80,", " 1 80 161 150\n", " 1 161 * 150 103\n",
                "1/w = 93 and 1/N = 130", "3, 10, 8\n", "21 * 43 = 903\n"});
}

TEST(Explain, ShowsSchoolbookAndKaratsuba) {
  const std::string rows = run("bigmul explain 123 45 --algorithm schoolbook").out;
  EXPECT_NE(rows.find("    123\n   * 45\n   ----\n    615\n   492\n   ----\n   5535\n"),
            std::string::npos)
      << rows;
  expect_shows(run("bigmul explain 1234 5678 --algorithm karatsuba").out,
               {"X = 100", "12 * 56 = 672\n", "34 * 78 = 2652\n", "46 * 134 = 6164\n",
                "12 * 56 = 5 * 10^2 + (33 - 5 - 12) * 10^1 + 12 = 672\n",
                "6164 - 672 - 2652 = 2840\n", "= 7006652\n"});
  expect_shows(run("bigmul explain ff -a1 --base 16 --algorithm schoolbook").out,
               {"ff * a = 9f6\n", "ff * -a1 = -a05f\n"});
}

TEST(Explain, GivesALongNumberALineOfItsOwn) {
  const std::string nines(100, '9');
  expect_shows(run(join("bigmul explain --steps --algorithm schoolbook 2 ", nines)).out,
               {join("by each digit of\n ", nines, ",\n starting from the right.\n")});
}

TEST(Explain, StepsReachGmpsProduct) {
  Random random(1);
  for (const int base : {2, 10, 36}) {
    for (const unsigned digits : {0U, 1U, 2U, 3U, 9U, 16U, unsigned{explain::kMostDigits}}) {
      const Integer top = pow(base, digits) - 1;
      for (const Integer& b : {top, uniform(random, 12) % (top + 1), Integer(1)}) {
        for (const auto show : {explain::show_schoolbook, explain::show_karatsuba,
                                explain::show_fft, explain::show_ntt}) {
          explain::Page page;
          EXPECT_EQ(show(page, {top, b, base}), gmp(mpz_mul, top, b)) << page.text();
        }
      }
    }
  }
}

TEST(Explain, ChoosesBetweenStepsAndPlan) {
  expect_shows(run("bigmul explain 9999999999999999 2").out, {"Fourier"});
  expect_shows(run("bigmul explain 2 -10000000000000000").out,
               {"1 by 17 digits in base 10", "algorithm: schoolbook, chosen", "radix 10^14"});
  expect_shows(run("bigmul explain 0x2 -0x2386f26fc10000").out,
               {"2 by 54 bits", "algorithm: schoolbook, chosen", "digit width: 64 bits"});
  expect_shows(run("bigmul explain 0xff 10000000000000000").out, {"3 by 17 digits in base 10"});
  expect_shows(run("bigmul explain 10000000000000000 2 --steps").out, {"Fourier"});
  expect_shows(run("bigmul explain 0 2 --plan").out, {"algorithm: none"});
  expect_shows(run("bigmul calc 10^128 | bigmul explain - 2 --steps").err, {"up to 128 digits"});
  EXPECT_EQ(run("bigmul explain 2").status, 2);
  EXPECT_EQ(run("bigmul explain 2 3 --steps --plan").status, 2);
}

TEST(Explain, PrintsThePlannersPlan) {
  Random random(2);
  for (const Transform transform : {Transform::fft, Transform::ntt}) {
    std::size_t short_plans = 0;
    for (std::size_t size = 1000; size < 2000; size += 23) {
      const detail::Plan plan = plan_for(transform, size, size).plan;
      const bool fft = transform == Transform::fft;
      const std::string text = plan_text(uniform(random, size), uniform(random, size),
                                         fft ? Algorithm::fft : Algorithm::ntt);
      expect_shows(text, {join("digit width: ", plan.shape.digit_bits, " bits"),
                          join("length: ", plan.table().lanes * plan.shape.length(), " ")});
      EXPECT_EQ(text.find("fallback"), std::string::npos);
      const double bound = field(text, "error bound");
      EXPECT_LT(bound, fft ? 15.0 / 16 : 0.5);
      if (fft) {
        expect_shows(text, {bound < 0.499 ? "below 0.5" : "below 15/16"});
        EXPECT_GT(field(text, "observed error"), 0);
        EXPECT_LT(field(text, "observed error"), field(text, "error bound"));
      }
      const bool falls_short = plan.wrap_size <= 2 * size;
      EXPECT_EQ(text.find("low product:") != std::string::npos, falls_short);
      if (!falls_short) continue;
      expect_shows(text, {join("shortfall: ", 2 * size - plan.wrap_size, " limb")});
      ++short_plans;
    }
    EXPECT_GT(short_plans, 0U);
  }
}

std::string text_plan_text(const std::string& a, const std::string& b, Algorithm algorithm) {
  explain::Page page;
  show_text_plan(page, a, b, 10, algorithm);
  return page.text();
}

TEST(Explain, PrintsThePlanOfAProductOfText) {
  Random random(3);
  const std::string a = uniform(random, 3000).to_string();
  for (const Algorithm algorithm : {Algorithm::fft, Algorithm::ntt}) {
    for (const std::size_t size : {100, 50'000}) {
      const auto plan = detail::plan_text({10, a.size(), size}, algorithm, Digits::typical);
      const std::string text = text_plan_text(a.substr(0, size), "000" + a, algorithm);
      expect_shows(text, {join(size, " by ", a.size(), " digits"),
                          join("radix 10^", plan.grouping.digits, ";"),
                          join("length: ", explain::points(*plan.transform), " ")});
      EXPECT_EQ(text.find("chunks:") != std::string::npos, size == 100);
      EXPECT_EQ(text.find("fallback"), std::string::npos);
      if (algorithm != Algorithm::fft) continue;
      EXPECT_LT(field(text, "error bound"), 0.5);
      EXPECT_LT(field(text, "observed error"), field(text, "error bound"));
    }
  }
}

TEST(Explain, PrintsTheFallbackOfAProductOfText) {
  std::size_t fallbacks = 0;
  for (std::size_t size = 1000; size < 30'000; size += size / 2) {
    const std::string fives(size, '5');
    const std::string text = text_plan_text(fives, fives, Algorithm::fft);
    EXPECT_LT(field(text, "error bound"), 0.5);
    if (text.find("fails on these operands for groups of") != std::string::npos) ++fallbacks;
  }
  EXPECT_GT(fallbacks, 0U);
}

TEST(Explain, PrintsTheFallbackOnTheseOperands) {
  std::size_t fallbacks = 0;
  for (std::size_t size = 500; size < 4000; size += size / 4) {
    const unsigned width = plan_for(Transform::fft, size, size).plan.shape.digit_bits;
    const std::string text = plan_text(extreme(size, width), extreme(size, width), Algorithm::fft);
    const bool falls_back = text.find("fallback") != std::string::npos;
    EXPECT_LT(field(text, "error bound"), falls_back ? 0.5 : 15.0 / 16);
    if (!falls_back) continue;
    const detail::Plan safe = plan_for(Transform::fft, size, size, Digits::extreme).plan;
    expect_shows(text, {join("fails on these operands for ", width, "-bit digits"),
                        join("digit width: ", safe.shape.digit_bits, " bits")});
    ++fallbacks;
  }
  EXPECT_GT(fallbacks, 0U);
}

// Only the first chunk of each product has extreme digits, so no other may fall back.
TEST(Explain, PrintsChunksAndTheirFallbacks) {
  constexpr std::size_t kLongSize = 40'000;
  set_threads(3);
  std::size_t fallbacks = 0;
  for (std::size_t size = 300; size < 1500; size += size / 4) {
    const auto [plan, chunk_size] = plan_for(Transform::fft, kLongSize, size);
    const Integer a = extreme(chunk_size, plan.shape.digit_bits).set_bit(64 * kLongSize - 1);
    const Integer b = extreme(size, plan.shape.digit_bits);
    const std::string text = plan_text(b, a, Algorithm::fft);
    expect_shows(text, {join("chunks: ", detail::divide_up(kLongSize, chunk_size), " of up to ",
                             chunk_size, " limbs")});

    LimbVector product(kLongSize + size);
    detail::ProductTrace trace;
    multiply_fft(product, a.limbs(), b.limbs(), &trace);
    EXPECT_EQ(product, gmp_product(a.limbs(), b.limbs()));
    EXPECT_EQ(trace.parts.back().route == Route::automatic,
              text.find("last chunk") != std::string::npos);
    if (trace.parts.front().route != Route::refused) continue;
    expect_shows(text, {"fails for 1 of the chunks", "at limb 0:", "\n digit width:"});
    ++fallbacks;
  }
  set_threads(1);
  EXPECT_GT(fallbacks, 0U);
}

}  // namespace
}  // namespace bigmul::test

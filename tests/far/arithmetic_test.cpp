// Ropes, and the arithmetic on them, against GMP.
#include <gmp.h>

#include "far/jobs.hpp"
#include "far/linear.hpp"
#include "far/product/matrix.hpp"
#include "far/product/pieces.hpp"

namespace bigmul::test {
namespace {

using detail::FarMethod;
using detail::Rope;

class Workshop {
 public:
  explicit Workshop(const detail::Budget& budget) : runner(&store_, budget, 0, {}) {
    store_.files.emplace(folder_ / "chunk-");
  }

  // In three chunks.
  Rope put(const LimbVector& limbs) {
    const detail::Cut cut{limbs.size(), 3};
    const auto copy = [&](std::size_t i, const detail::Buffer<Limb>&) {
      detail::TaskOutput output{detail::Buffer<Limb>(cut.length(i)), cut.length(i)};
      std::copy_n(limbs.data() + cut.begin(i), cut.length(i), output.storage.span().data());
      return output;
    };
    return runner.run({cut.count, detail::Footprint::stream, 0, 0, 0, nullptr, copy}).limbs;
  }

 private:
  TemporaryFolder folder_;
  detail::FileStore store_;

 public:
  detail::Runner runner;
};

mp_size_t gmp_size(const LimbVector& a) { return static_cast<mp_size_t>(a.size()); }

TEST(Rope, ActsAsAVector) {
  Random random(1);
  Workshop shop(tiny_budget(4));
  LimbVector model = random_limbs(random, 3000);
  Rope rope = shop.put(model);
  for (int edit = 0; edit < 100; ++edit) {
    const std::size_t size = random() % 700;
    const std::size_t from = random() % model.size();
    const std::size_t to = random() % (model.size() - size);
    LimbVector part(size);
    std::copy_n(&model[from], std::min(size, model.size() - from), part.begin());
    std::ranges::copy(part, &model[to]);
    rope.replace(to, rope.slice(from, size));
    ASSERT_EQ(shop.runner.read(rope), model);
  }
}

TEST(FarLinear, AgreesWithGmp) {
  Random random(2);
  Workshop shop(tiny_budget(4));
  detail::Runner& runner = shop.runner;
  for (int round = 0; round < 30; ++round) {
    const LimbVector a = any_operand(random, 1 + random() % 1500);
    const LimbVector b =
        round % 3 == 0 ? LimbVector{1} : any_operand(random, 1 + random() % a.size());
    const Rope x = shop.put(a);
    const Rope y = shop.put(b);
    LimbVector expected(a.size());
    mpn_add(expected.data(), a.data(), gmp_size(a), b.data(), gmp_size(b));
    const Rope sum = plus(runner, x, y);
    EXPECT_EQ(runner.read(sum), expected);
    EXPECT_EQ(runner.read(minus(runner, sum, y)), a);

    const Limb divisor = (random() >> random() % 64) | 1;
    const Limb remainder = mpn_divrem_1(expected.data(), 0, a.data(), gmp_size(a), divisor);
    EXPECT_EQ(runner.read(quotient_by_limb(runner, x, divisor)), expected);
    EXPECT_EQ(remainder_by_limb(runner, x, divisor), remainder);

    EXPECT_EQ(detail::Residue61::of(a).value(),
              mpn_mod_1(a.data(), gmp_size(a), detail::Residue61::kPrime));

    const auto bits = static_cast<unsigned>(1 + random() % 63);
    const Limb out = mpn_lshift(expected.data(), a.data(), gmp_size(a), bits);
    expected.push_back(out);
    EXPECT_EQ(runner.read(shifted_left(runner, x, bits)), expected);
    EXPECT_EQ(trimmed(runner, shop.put(LimbVector(a.size()))).size(), 0);
  }
}

void expect_products(const detail::Budget& budget, std::size_t most, int rounds) {
  Random random(budget.bytes);
  Workshop shop(budget);
  for (int round = 0; round < rounds; ++round) {
    const std::size_t size = most - random() % (most / 2);
    const LimbVector a = round == 0 ? all_ones(size) : any_operand(random, size);
    const bool square = round % 4 == 0;
    const LimbVector b = square ? a : any_operand(random, 1 + (random() % size >> random() % 4));
    const LimbVector expected = gmp_product(a, b);
    const Rope x = shop.put(a);
    const Rope y = square ? x : shop.put(b);
    ASSERT_EQ(shop.runner.read(whole_product(shop.runner, x, y)), expected) << round;

    // A window may be off by one.
    const std::size_t skip = 1 + random() % (expected.size() - 1);
    const std::size_t count = 1 + random() % (expected.size() - skip);
    LimbVector error = shop.runner.read(product_window(shop.runner, {y, x, skip, count}));
    mpn_sub_n(error.data(), error.data(), &expected[skip], gmp_size(error));
    mpn_add_1(error.data(), error.data(), gmp_size(error), 1);
    EXPECT_LE(std::exchange(error[0], 0), 2) << round;
    EXPECT_EQ(error, LimbVector(count)) << round;
  }
}

TEST(FarProduct, InPieces) { expect_products(tiny_budget(64, FarMethod::pieces), 1500, 12); }

TEST(FarProduct, AsAMatrix) {
  expect_products(tiny_budget(256, FarMethod::matrix), 12000, 8);
  expect_products(tiny_budget(4096, FarMethod::matrix), 40000, 3);
}

TEST(FarProduct, AsAMatrixInMoreTilesAndForSeveralPrimesAtOnce) {
  for (const unsigned primes : {2U, 3U}) {
    detail::Budget budget = tiny_budget(32768, FarMethod::matrix);
    budget.primes_at_once = primes;
    budget.wanted_tiles = 3;
    const detail::ProductWindow window{Rope::filled(600'000, 1), Rope::filled(600'000, 2), 0,
                                       1'200'000};
    const detail::MatrixPlan plan = plan_matrix(budget, window).value();
    EXPECT_GE(plan.shape.length() >> plan.depth, 2 * plan.width);
    expect_products(budget, 12000, 4);
    expect_products(budget, 600'000, 2);
  }
}

TEST(FarProduct, AsAMatrixOnThreads) {
  const ThreadCount threads(5);
  expect_products(tiny_budget(2048, FarMethod::matrix), 30000, 3);
}

// The differences have either sign, and any length that fits.
TEST(FarProduct, IsTakenFromAMinuendThatIsClose) {
  Random random(3);
  for (const FarMethod method : {FarMethod::matrix, FarMethod::pieces}) {
    Workshop shop(tiny_budget(512, method));
    for (int round = 0; round < 12; ++round) {
      const LimbVector a = round < 2 ? all_ones(7000) : any_operand(random, 5000 + random() % 4000);
      const LimbVector b = round % 4 < 2 ? a : any_operand(random, 1000 + random() % 9000);
      const std::size_t size = round % 3 == 0 ? 3 + random() % 3000 : 5000 + random() % 900;
      LimbVector difference = any_operand(random, round % 5 == 0 ? 1 : size);
      difference.back() >>= 1;

      LimbVector minuend = gmp_product(a, b);
      minuend.push_back(0);
      const bool negative = round % 2 != 0 && minuend[minuend.size() - 2] != 0;
      (negative ? mpn_sub : mpn_add)(minuend.data(), minuend.data(), gmp_size(minuend),
                                     difference.data(), gmp_size(difference));
      difference.resize(size);
      if (negative) mpn_neg(difference.data(), difference.data(), gmp_size(difference));

      const Rope x = shop.put(a);
      const Rope y = a == b ? x : shop.put(b);
      const Rope found = minus_product(shop.runner, shop.put(minuend), x, y, size);
      ASSERT_EQ(shop.runner.read(found), difference) << round;
    }
  }
}

TEST(FarProduct, InHalvesWhereThreePassesDoNotReach) {
  const detail::Budget budget = tiny_budget(4);
  const std::size_t size = 200;
  const Rope operand = Rope::filled(size, 1);
  ASSERT_FALSE(plan_matrix(budget, {operand, operand, 0, 2 * size}));
  expect_products(budget, 2 * size, 4);
}

TEST(FarProduct, ChoosesByCountedCost) {
  const detail::Budget budget = detail::make_budget(std::size_t{64} << 20);
  const auto prefers_matrix = [&](std::size_t a_size, std::size_t b_size) {
    const detail::ProductWindow window{Rope::filled(a_size, 1), Rope::filled(b_size, 2), 0,
                                       a_size + b_size};
    return plan_matrix(budget, window).value().time < plan_pieces(budget, window).time;
  };
  EXPECT_FALSE(prefers_matrix(budget.product_limbs / 2, budget.product_limbs / 2));
  EXPECT_FALSE(prefers_matrix(100'000'000, 1000));
  EXPECT_TRUE(prefers_matrix(100'000'000, 100'000'000));
}

TEST(FarProduct, CopiesNoLongOperandToEveryRank) {
  const auto method = [](std::size_t a_size, std::size_t b_size) {
    detail::Runner rehearsal(nullptr, detail::budget_on_ranks(2, false, a_size, 1 << 30), 0, {});
    rehearsal.keep_parts();
    whole_product(rehearsal, Rope::filled(a_size, 1), Rope::filled(b_size, 2));
    return rehearsal.journal().first_name_within("").substr(0, 6);
  };
  EXPECT_EQ(method(4'000'000, 2'000'000), "matrix");
  EXPECT_EQ(method(4'000'000, 300'000), "matrix");
  EXPECT_EQ(method(4'000'000, 200'000), "pieces");
  EXPECT_EQ(method(16'000'000, 300'000), "pieces");
}

}  // namespace
}  // namespace bigmul::test

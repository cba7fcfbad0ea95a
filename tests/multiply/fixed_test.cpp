// Products of arrays and of spans of fixed extent.
#include <bigmul/fixed.hpp>

#include <stdexcept>

#include "support/products.hpp"

namespace bigmul::test {
namespace {

template <std::size_t Size>
using Array = std::array<Limb, Size>;

template <class... Arguments>
constexpr bool kMultiplies = requires(Arguments... arguments) {
  multiply(arguments...);
};
template <class... Arguments>
constexpr bool kSquares = requires(Arguments... arguments) {
  square(arguments...);
};

static_assert(kMultiplies<Array<5>, const Array<2>, std::span<const Limb, 3>>);
static_assert(!kMultiplies<Array<4>, Array<2>, Array<3>> &&
              !kMultiplies<Limb (&)[6], Array<2>, Array<3>>);
static_assert(!kMultiplies<const Array<5>, Array<2>, Array<3>>);
static_assert(kSquares<std::span<Limb, 4>, Array<2>> && !kSquares<Array<3>, Array<2>>);
// These are left to the checks at run time.
static_assert(kMultiplies<Array<4>, Array<2>, LimbVector> &&
              kSquares<Array<3>, Array<2>, Algorithm>);

template <std::size_t ASize, std::size_t BSize>
void multiply_fixed_spans(Limb* product, const Limb* a, const Limb* b) {
  multiply(std::span<Limb, ASize + BSize>(product, ASize + BSize),
           std::span<const Limb, ASize>(a, ASize), std::span<const Limb, BSize>(b, BSize));
}

template <std::size_t Size>
void square_fixed_span(Limb* product, const Limb* a, const Limb* /*b*/) {
  square(std::span<Limb, 2 * Size>(product, 2 * Size), std::span<const Limb, Size>(a, Size));
}

struct FixedShape {
  std::size_t a_size;
  std::size_t b_size;
  bool is_square;
  void (*run)(Limb*, const Limb*, const Limb*);
};

// From none to one limb more than the tables hold.
constexpr std::size_t kFixedSizes = detail::kDirectSize + 2;

template <std::size_t... I, std::size_t... J>
std::vector<FixedShape> fixed_shapes(std::index_sequence<I...> /*products*/,
                                     std::index_sequence<J...> /*squares*/) {
  return {{I / kFixedSizes, I % kFixedSizes, false,
           multiply_fixed_spans<I / kFixedSizes, I % kFixedSizes>}...,
          {J, J, true, square_fixed_span<J>}...};
}

std::vector<FixedShape> fixed_shapes() {
  return fixed_shapes(std::make_index_sequence<kFixedSizes * kFixedSizes>(),
                      std::make_index_sequence<kFixedSizes>());
}

TEST(Fixed, EveryShape) {
  Random random(1);
  for (const FixedShape& shape : fixed_shapes()) {
    for (int round = 0; round < 20; ++round) {
      const LimbVector a = any_operand(random, shape.a_size);
      const LimbVector b = shape.is_square ? a : any_operand(random, shape.b_size);
      LimbVector expected = gmp_product(a, b);
      expected.push_back(7);  // which must stay
      LimbVector product(expected.size(), 7);
      shape.run(product.data(), a.data(), b.data());
      ASSERT_TRUE(same_limbs(product, expected)) << shape.a_size << " by " << shape.b_size;
    }
  }
}

TEST(Fixed, RejectsAnOverlap) {
  for (const FixedShape& shape : fixed_shapes()) {
    if (shape.a_size == 0 || shape.b_size == 0) continue;
    LimbVector memory(4 * kFixedSizes, 3);
    const LimbVector other(kFixedSizes);
    EXPECT_THROW(shape.run(&memory[shape.a_size - 1], memory.data(), other.data()),
                 std::invalid_argument);
    if (!shape.is_square) {
      const Limb* const last = &memory[shape.a_size + shape.b_size - 1];
      EXPECT_THROW(shape.run(memory.data(), other.data(), last), std::invalid_argument);
    }
    EXPECT_EQ(memory, LimbVector(memory.size(), 3));
  }
}

TEST(Fixed, ArraysMixWithSpans) {
  const Limb a[3] = {~Limb{0}, 5, ~Limb{0}};
  const Array<2> b = {9, ~Limb{0}};
  Array<5> product{};
  multiply(product, a, b);
  EXPECT_TRUE(same_limbs(product, gmp_product(a, b)));
  Limb squared[6] = {};
  square(squared, a);
  EXPECT_TRUE(same_limbs(squared, gmp_product(a, a)));
  EXPECT_THROW(multiply(product, std::span(product).last<3>(), b), std::invalid_argument);

  // With its type given, the general function's address can still be taken.
  void (*const general)(std::span<Limb>, std::span<const Limb>, Algorithm) = square;
  EXPECT_THROW(general(product, b, Algorithm::automatic), std::invalid_argument);
}

}  // namespace
}  // namespace bigmul::test

// The parts of products that Newton's iterations use.
#include "multiply/wrapped.hpp"
#include "kernels/linear.hpp"
#include "support/products.hpp"

namespace bigmul::test {
namespace {

using namespace detail;

class Wrapped : public testing::Test {
 protected:
  // Draws operands on both sides of the sizes at which wrapping starts.
  void draw() {
    const auto operand = [&](std::size_t size) {
      return random() % 3 == 0   ? all_ones(size)
             : random() % 2 == 0 ? runs_of_bits(random, size)
                                 : random_limbs(random, size);
    };
    a = operand(1 + random() % (random() % 4 == 0 ? 60 : 1500));
    b = operand(1 + random() % (2 * a.size()));
    product = gmp_product(a, b);
  }

  Random random{5};
  LimbVector a;
  LimbVector b;
  LimbVector product;
};

TEST_F(Wrapped, SubtractProductFindsASmallDifferenceOfEitherSign) {
  for (int round = 0; round < 150; ++round) {
    draw();
    LimbVector expected = round % 5 == 0 ? LimbVector(a.size()) : runs_of_bits(random, a.size());
    expected.back() >>= 1;
    LimbVector minuend = product;
    minuend.push_back(0);
    if (round % 2 == 0 && compare(product, expected) >= 0) {
      subtract(minuend, minuend, expected);
      negate(expected);
    } else {
      add(minuend, minuend, expected);
    }
    LimbVector difference(a.size());
    subtract_product(difference, minuend, a, b);
    ASSERT_TRUE(same_limbs(difference, expected));
    WrappedFactor(b, a.size(), a.size() + 1).subtract_product(difference, minuend, a);
    ASSERT_TRUE(same_limbs(difference, expected));
  }
}

TEST_F(Wrapped, MiddleProductIsOffByAtMostOne) {
  for (int round = 0; round < 150; ++round) {
    draw();
    const std::size_t skip = random() % product.size();
    LimbVector window(1 + random() % divide_up(product.size() - skip, 2));
    if (round % 2 == 0) {
      middle_product(window, skip, a, b);
    } else {
      WrappedFactor(b, a.size(), std::max(skip + window.size(), product.size() - skip))
          .middle_product(window, skip, a);
    }
    subtract(window, window, std::span(product).subspan(skip, window.size()));
    increment(window);
    ASSERT_TRUE(compare(window, LimbVector{2}) <= 0) << a.size() << " " << b.size() << " " << skip;
  }
}

}  // namespace
}  // namespace bigmul::test

// Products by a prepared factor.
#include "support/products.hpp"

namespace bigmul::test {
namespace {

TEST(Multiplier, TakesOperandsOfAnySizeWhateverItWasPreparedFor) {
  Random random(8);
  for (const std::size_t factor_size : {0U, 3U, 200U, 700U}) {
    for (const std::size_t hint : {std::size_t{0}, factor_size / 3, factor_size, ~std::size_t{0}}) {
      const LimbVector factor = any_operand(random, factor_size);
      const Multiplier multiplier(LimbVector(factor), hint);  // from a temporary
      ASSERT_TRUE(same_limbs(multiplier.factor(), factor));
      for (const std::size_t size : {std::size_t{0}, std::size_t{1}, factor_size / 3, factor_size,
                                     factor_size + 1, 20 * factor_size}) {
        const LimbVector operand = any_operand(random, size);
        LimbVector product(factor_size + size, 1);
        multiplier.multiply(product, operand);
        ASSERT_TRUE(same_limbs(product, gmp_product(factor, operand)))
            << factor_size << " " << size;
      }
    }
  }
}

}  // namespace
}  // namespace bigmul::test

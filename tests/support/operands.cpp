#include "support/operands.hpp"

#include <gmp.h>

#include <algorithm>
#include <functional>

namespace bigmul::test {

LimbVector random_limbs(Random& random, std::size_t size) {
  LimbVector limbs(size);
  std::generate(limbs.begin(), limbs.end(), std::ref(random));
  return limbs;
}

LimbVector runs_of_bits(Random& random, std::size_t size) {
  LimbVector limbs(size);
  Limb fill = random() % 2 == 0 ? 0 : ~Limb{0};
  const std::size_t mean_run = 1 + random() % (1 + size / 2);
  for (Limb& limb : limbs) {
    limb = fill;
    if (random() % mean_run == 0) {
      limb ^= ~Limb{0} << random() % 64;
      fill = ~fill;
    }
  }
  return limbs;
}

LimbVector all_ones(std::size_t size) {
  LimbVector limbs(size, ~Limb{0});
  return limbs;
}

LimbVector any_operand(Random& random, std::size_t size) {
  switch (random() % 4) {
    case 0:
      return all_ones(size);
    case 1:
      return runs_of_bits(random, size);
    default:
      return random_limbs(random, size);
  }
}

LimbVector gmp_product(std::span<const Limb> a, std::span<const Limb> b) {
  if (a.size() < b.size()) std::swap(a, b);
  LimbVector product(a.size() + b.size());
  if (!b.empty()) {
    mpn_mul(product.data(), a.data(), std::ssize(a), b.data(), std::ssize(b));
  }
  return product;
}

}  // namespace bigmul::test

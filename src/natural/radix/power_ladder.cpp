#include "natural/radix/power_ladder.hpp"

#include "integer/access.hpp"

namespace bigmul::detail {

RadixPower RadixPower::squared() const {
  return {make_integer(2 * factor().size(), false, [&](Limbs out) { square(out, factor()); }),
          2 * zero_limbs()};
}

std::vector<RadixPower> power_ladder(unsigned base, std::size_t exponent, unsigned count) {
  std::vector<RadixPower> powers;
  powers.reserve(count);
  if (count != 0) powers.emplace_back(base, exponent);
  while (powers.size() < count) powers.push_back(powers.back().squared());
  return powers;
}

}  // namespace bigmul::detail

// The order of a unit modulo a prime power.
#pragma once

#include <vector>

#include "number_theory/search.hpp"

namespace bigmul::detail {

inline Integer value_of(const IntegerPower& power) { return pow(power.base, power.exponent); }

struct Order {
  Integer value = 1;
  std::vector<IntegerPower> factors;  // rising
};

// The unit may have any size. Only as much of p - 1 is factored as the order needs.
Order order_modulo(const IntegerPower& prime_power, const Integer& unit, Search& search);

}  // namespace bigmul::detail

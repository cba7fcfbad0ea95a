// The library's functions whose results or running times can explode, for any Integer arguments.
// Each asks the budget first.
#pragma once

#include <bigmul/integer.hpp>

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "cli/commands/calc/budget.hpp"

namespace bigmul::cli::calc::guarded {

inline double bits(const Integer& a) { return static_cast<double>(a.bit_length()); }

// A count as the library takes it. One beyond 64 bits becomes the greatest of the same parity,
// which no number in memory can tell from it. Throws std::domain_error, naming `what`, if negative.
std::uint64_t count(const Integer& n, std::string_view what);

Integer multiply(const Integer& a, const Integer& b, Budget& budget);
Integer product(std::span<const Integer> factors, Budget& budget);
Integer pow(const Integer& base, const Integer& exponent, Budget& budget);
Integer pow_mod(const Integer& base, const Integer& exponent, const Integer& m, Budget& budget);
Integer shift_left(const Integer& a, const Integer& distance, Budget& budget);
Integer shift_right(const Integer& a, const Integer& distance, Budget& budget);
Integer factorial(const Integer& n, Budget& budget);
Integer binomial(const Integer& n, const Integer& k, Budget& budget);
Integer fibonacci(const Integer& n, Budget& budget);

// Pi times 10^decimals, rounded down.
Integer pi_digits(const Integer& decimals, Budget& budget);

// A product of numbers and powers that is to be reduced, as in a * b^e % m. Its operands are the
// factors in order, each with its exponent if it has one, and then the modulus.
struct ModularProduct {
  std::vector<bool> raised = {};  // for each factor
  bool negated = false;
  bool truncates = false;  // the result has the product's sign, as that of % does

  [[nodiscard]] std::size_t operands() const;
};

// No power is formed in full unless that is the quicker way. A negative exponent raises the
// inverse.
Integer reduce(const ModularProduct& product, std::span<const Integer> operands, Budget& budget);

}  // namespace bigmul::cli::calc::guarded

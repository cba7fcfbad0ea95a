#include <bigmul/number_theory.hpp>

#include <stdexcept>
#include <utility>

namespace bigmul {

std::vector<Integer> continued_fraction(const Integer& numerator, const Integer& denominator) {
  if (denominator.is_zero()) throw std::domain_error("the denominator is zero");
  std::vector<Integer> terms;
  for (Integer a = numerator, b = denominator; !b.is_zero();) {
    DivMod step = floor_divmod(a, b);
    terms.push_back(std::move(step.quotient));
    a = std::exchange(b, std::move(step.remainder));
  }
  return terms;
}

std::vector<Convergent> convergents(const Integer& numerator, const Integer& denominator) {
  std::vector<Convergent> result;
  Convergent next = {0, 1};
  Convergent last = {1, 0};
  for (const Integer& term : continued_fraction(numerator, denominator)) {
    next.numerator += term * last.numerator;
    next.denominator += term * last.denominator;
    result.push_back(next);
    std::swap(next, last);
  }
  return result;
}

}  // namespace bigmul

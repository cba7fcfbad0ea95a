// Division of Integers: signs, rounding and storage.
#include <stdexcept>

#include "integer/access.hpp"
#include "natural/divide.hpp"
#include "natural/thresholds.hpp"
#include "natural/word.hpp"

namespace bigmul {
namespace detail {
namespace {

// Zero if the dividend is the shorter.
std::size_t quotient_size(ConstLimbs dividend, ConstLimbs divisor) {
  if (divisor.empty()) throw std::domain_error("division by zero");
  return dividend.size() < divisor.size() ? 0 : dividend.size() - divisor.size() + 1;
}

}  // namespace

void assign_quotient(IntegerStorage& result, const IntegerStorage& a, const IntegerStorage& b) {
  const ConstLimbs x = magnitude(a);
  const ConstLimbs y = magnitude(b);
  const bool negative = a.negative() != b.negative();
  const std::size_t size = quotient_size(x, y);
  if (size == 0) return result.set_shape(0, false);
  if (x.size() == 1) return result.assign(x[0] / y[0], 0, negative);
  if (y.size() == 1) {
    write_in_place(result, size, negative,
                   [x, divisor = y[0]](Limbs quotient) { divide_by_limb(quotient, x, divisor); });
  } else {
    write_aside(result, size, negative, [&](Limbs quotient) { divide(quotient, x, y); });
  }
}

void assign_remainder(IntegerStorage& result, const IntegerStorage& a, const IntegerStorage& b) {
  const ConstLimbs x = magnitude(a);
  const ConstLimbs y = magnitude(b);
  const std::size_t size = quotient_size(x, y);
  if (size == 0) {
    result = a;
  } else if (y.size() == 1) {
    result.assign(x.size() == 1 ? x[0] % y[0] : LimbDivisor(y[0]).remainder(x), 0, a.negative());
  } else {
    const ScratchLimbs quotient(size);
    write_aside(result, y.size(), a.negative(),
                [&](Limbs remainder) { divide(quotient.limbs(), remainder, x, y); });
  }
}

}  // namespace detail

using namespace detail;

DivMod divmod(const Integer& a, const Integer& b) {
  const ConstLimbs x = a.limbs();
  const ConstLimbs y = b.limbs();
  const std::size_t size = quotient_size(x, y);
  if (size == 0) return {0, a};
  DivMod result = {with_capacity(size), with_capacity(y.size())};
  divide(raw_limbs(result.quotient, size), raw_limbs(result.remainder, y.size()), x, y);
  commit(result.quotient, size, a.is_negative() != b.is_negative());
  commit(result.remainder, y.size(), a.is_negative());
  return result;
}

DivMod floor_divmod(const Integer& a, const Integer& b) {
  DivMod result = divmod(a, b);
  if (result.remainder.sign() == -b.sign()) {
    --result.quotient;
    result.remainder += b;
  }
  return result;
}

Integer divide_exact(const Integer& a, const Integer& b) {
  const std::size_t size = quotient_size(a.limbs(), b.limbs());
  if (size == 0 || b.limbs().size() < kGuardedQuotientLimbs) return a / b;
  // With a guard limb, an approximate quotient rounds to the true one.
  return make_integer(size + 1, a.is_negative() != b.is_negative(), [&](Limbs quotient) {
    approximate_quotient(quotient, a.limbs(), b.limbs(), 1);
    const Limb round_up = quotient[0] >> (kLimbBits - 1);
    shift_right(quotient.first(size), quotient.subspan(1), 0);
    quotient.back() = increment(quotient.first(size), round_up);
  });
}

}  // namespace bigmul

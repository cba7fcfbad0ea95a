// Division of Integers: signs, rounding and storage.
#include <stdexcept>

#include "integer/access.hpp"
#include "natural/divide.hpp"
#include "natural/short_limbs.hpp"
#include "natural/thresholds.hpp"
#include "natural/word.hpp"

namespace bigmul {
namespace detail {
namespace {

[[noreturn, gnu::noinline]] void throw_division_by_zero() {
  throw std::domain_error("division by zero");
}

// Zero if the dividend is the shorter.
std::size_t quotient_size(ConstLimbs dividend, ConstLimbs divisor) {
  if (divisor.empty()) throw_division_by_zero();
  return dividend.size() < divisor.size() ? 0 : dividend.size() - divisor.size() + 1;
}

// The divisor is read until the end, so it cannot be written over.
template <Operation* kOperation>
[[gnu::cold, gnu::noinline]] void replace_divisor(IntegerStorage& divisor,
                                                  const IntegerStorage& a) {
  kOperation(divisor, a, IntegerStorage(divisor));
}

[[gnu::noinline, gnu::flatten]] void assign_any_remainder(IntegerStorage& result,
                                                          const IntegerStorage& a,
                                                          const IntegerStorage& b) {
  if (&result == &b) return replace_divisor<assign_remainder>(result, a);
  const ConstLimbs x = magnitude(a);
  const ConstLimbs y = magnitude(b);
  if (quotient_size(x, y) == 0) return assign_magnitude(result, x, a.negative());
  write_in_place(result, y.size(), a.negative(),
                 [&](Limbs remainder) { take_remainder(remainder, x, y); });
}

}  // namespace

[[gnu::flatten]] void assign_limb_quotient(IntegerStorage& result, const IntegerStorage& a,
                                           Limb limb, bool b_negative) {
  const ConstLimbs x = magnitude(a);
  if (x.empty()) return result.set_shape(0, false);
  write_in_place(result, x.size(), a.negative() != b_negative, [&](Limbs quotient) {
    if ((limb & (limb - 1)) == 0) {
      shift_right_short(quotient, x, trailing_zeros(limb));
    } else {
      divide_by_limb(quotient, x, limb);
    }
  });
}

Limb limb_remainder(const IntegerStorage& a, Limb divisor) noexcept {
  return remainder_by_limb(magnitude(a), divisor);
}

[[gnu::flatten]] void assign_quotient(IntegerStorage& result, const IntegerStorage& a,
                                      const IntegerStorage& b) {
  if (b.size() == 1) return assign_limb_quotient(result, a, *b.data(), b.negative());
  if (&result == &b) return replace_divisor<assign_quotient>(result, a);
  const ConstLimbs x = magnitude(a);
  const ConstLimbs y = magnitude(b);
  const std::size_t size = quotient_size(x, y);
  if (size == 0) return result.set_shape(0, false);
  write_in_place(result, size, a.negative() != b.negative(),
                 [&](Limbs quotient) { divide(quotient, x, y); });
}

// A product of residues, reduced where it lies, is worth reaching in the fewest steps.
void assign_remainder(IntegerStorage& result, const IntegerStorage& a, const IntegerStorage& b) {
  const ConstLimbs x = magnitude(a);
  const ConstLimbs y = magnitude(b);
  if (&result != &a || !suits_short_division(x, y)) return assign_any_remainder(result, a, b);
  divide_short(nullptr, result.data(), x, y);
  commit(result, y.size(), result.negative());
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

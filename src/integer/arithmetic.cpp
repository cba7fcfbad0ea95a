// Comparison, sums and products of Integers.
#include <utility>

#include "integer/access.hpp"
#include "integer/limb_pair.hpp"

namespace bigmul {
namespace detail {
namespace {

// add and subtract, with no call for values that fit the object.
Limb add_any(Limbs sum, ConstLimbs a, ConstLimbs b) {
  if (a.size() > IntegerStorage::kLocalLimbs) return add(sum, a, b);
  Limb carry = 0;
  for (std::size_t i = 0; i < a.size(); ++i) {
    const LimbPair total =
        LimbPair{0, a[i]} + LimbPair{0, i < b.size() ? b[i] : 0} + LimbPair{0, carry};
    sum[i] = total.low;
    carry = total.high;
  }
  return carry;
}

void subtract_any(Limbs difference, ConstLimbs a, ConstLimbs b) {
  if (a.size() > IntegerStorage::kLocalLimbs) return static_cast<void>(subtract(difference, a, b));
  Limb borrow = 0;
  for (std::size_t i = 0; i < a.size(); ++i) {
    const LimbPair total =
        LimbPair{0, a[i]} - LimbPair{0, i < b.size() ? b[i] : 0} - LimbPair{0, borrow};
    difference[i] = total.low;
    borrow = -total.high;
  }
}

// |a| + |b|, where b is no longer than a.
void add_magnitudes(IntegerStorage& result, ConstLimbs a, ConstLimbs b, bool negative) {
  if (a.empty()) return result.set_shape(0, false);
  // Asking for a limb that cannot be needed would push full values out of their storage.
  const Limb b_top = b.size() == a.size() ? b.back() : 0;
  const bool may_carry = a.back() >= ~b_top;
  write_in_place(result, a.size() + (may_carry ? 1 : 0), negative, [&](Limbs sum) {
    const Limb carry = add_any(sum.first(a.size()), a, b);
    if (may_carry) sum.back() = carry;
  });
}

void multiply_by_limb(IntegerStorage& result, ConstLimbs a, Limb factor, bool negative) {
  // The lower limbs carry less than `factor` into the top one.
  const bool may_carry = high_limb(DoubleLimb{a.back()} * factor + (factor - 1)) != 0;
  write_in_place(result, a.size() + (may_carry ? 1 : 0), negative, [&](Limbs product) {
    const Limb carry = multiply_limb(product.first(a.size()), a, factor);
    if (may_carry) product.back() = carry;
  });
}

}  // namespace

int compare_values(const IntegerStorage& a, const IntegerStorage& b) noexcept {
  const int sign = a.negative() ? -1 : 1;
  if (a.negative() != b.negative()) return sign;
  const std::strong_ordering order = compare(magnitude(a), magnitude(b));
  if (std::is_eq(order)) return 0;
  return std::is_gt(order) ? sign : -sign;
}

void assign_long_sum(IntegerStorage& result, const IntegerStorage& a, const IntegerStorage& b,
                     bool b_negative) {
  ConstLimbs x = magnitude(a);
  ConstLimbs y = magnitude(b);
  if (a.negative() == b_negative) {
    if (x.size() < y.size()) std::swap(x, y);
    return add_magnitudes(result, x, y, b_negative);
  }
  const bool b_is_larger = std::is_lt(compare(x, y));
  if (b_is_larger) std::swap(x, y);
  write_in_place(result, x.size(), b_is_larger == b_negative,
                 [&](Limbs difference) { subtract_any(difference, x, y); });
}

void assign_long_product(IntegerStorage& result, const IntegerStorage& a, const IntegerStorage& b) {
  ConstLimbs x = magnitude(a);
  ConstLimbs y = magnitude(b);
  if (x.size() < y.size()) std::swap(x, y);
  const bool negative = a.negative() != b.negative();
  if (y.empty()) return result.set_shape(0, false);
  if (y.size() == 1) return multiply_by_limb(result, x, y[0], negative);
  write_aside(result, x.size() + y.size(), negative,
              [&](Limbs product) { bigmul::multiply(product, x, y); });
}

}  // namespace detail

Integer multiply(const Integer& a, const Integer& b, Algorithm algorithm) {
  return detail::make_integer(
      a.limbs().size() + b.limbs().size(), a.is_negative() != b.is_negative(),
      [&](detail::Limbs product) { multiply(product, a.limbs(), b.limbs(), algorithm); });
}

}  // namespace bigmul

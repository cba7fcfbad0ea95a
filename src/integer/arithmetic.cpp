// Comparison, sums and products of Integers.
#include <utility>

#include "integer/access.hpp"
#include "multiply/planner.hpp"
#include "natural/short_limbs.hpp"
#include "natural/word.hpp"

namespace bigmul {
namespace detail {
namespace {

// |a| + |b|, where b is not zero and is no longer than a.
void add_magnitudes(IntegerStorage& result, ConstLimbs a, ConstLimbs b, bool negative) {
  const auto may_carry = [&] { return a.back() >= ~(b.size() == a.size() ? b.back() : 0); };
  write_with_carry(result, a.size(), negative, may_carry,
                   [&](Limbs sum) { return add_short(sum, a, b); });
}

[[gnu::noinline, gnu::flatten]] void multiply_by_limb(IntegerStorage& result, ConstLimbs a,
                                                      Limb factor, bool negative) {
  // The lower limbs carry less than `factor` into the top one.
  const auto may_carry = [&] {
    return high_limb(DoubleLimb{a.back()} * factor + (factor - 1)) != 0;
  };
  write_with_carry(result, a.size(), negative, may_carry,
                   [&](Limbs product) { return multiply_limb_short(product, a, factor); });
}

// The product stays in registers, so it needs neither a call nor a place aside.
void multiply_pairs(IntegerStorage& result, std::span<const Limb, 2> a, std::span<const Limb, 2> b,
                    bool negative) {
  static_assert(IntegerStorage::kLocalLimbs >= 4);
  const LimbPair low = wide_product(a[0], b[0]);
  const LimbPair row = wide_product(a[1], b[0]) + LimbPair{0, low.high};
  const LimbPair middle = wide_product(a[0], b[1]) + LimbPair{0, row.low};
  const LimbPair high = wide_product(a[1], b[1]) + LimbPair{0, row.high} + LimbPair{0, middle.high};
  Limb* const product = result.data();
  product[0] = low.low;
  product[1] = middle.low;
  product[2] = high.low;
  product[3] = high.high;
  result.set_shape(high.high != 0 ? 4 : 3, negative);
}

[[gnu::noinline, gnu::flatten]] void multiply_magnitudes(IntegerStorage& result, ConstLimbs a,
                                                         ConstLimbs b, bool negative) {
  write_aside(result, a.size() + b.size(), negative,
              [&](Limbs product) { multiply_unchecked(product, a, b); });
}

}  // namespace

int compare_values(const IntegerStorage& a, const IntegerStorage& b) noexcept {
  const int sign = a.negative() ? -1 : 1;
  if (a.negative() != b.negative()) return sign;
  const std::strong_ordering order = compare_trimmed(magnitude(a), magnitude(b));
  if (std::is_eq(order)) return 0;
  return std::is_gt(order) ? sign : -sign;
}

[[gnu::flatten]] void assign_long_sum(IntegerStorage& result, const IntegerStorage& a,
                                      const IntegerStorage& b, bool b_negative) {
  ConstLimbs x = magnitude(a);
  ConstLimbs y = magnitude(b);
  if (x.empty() || y.empty()) [[unlikely]] {
    const bool negative = y.empty() ? a.negative() : b_negative;
    result = y.empty() ? a : b;
    return result.set_shape(result.size(), negative);
  }
  if (a.negative() == b_negative) {
    if (x.size() < y.size()) std::swap(x, y);
    return add_magnitudes(result, x, y, b_negative);
  }
  const bool b_is_larger = std::is_lt(compare_trimmed(x, y));
  if (b_is_larger) std::swap(x, y);
  write_in_place(result, x.size(), b_is_larger == b_negative,
                 [&](Limbs difference) { subtract_short(difference, x, y); });
}

void assign_long_product(IntegerStorage& result, const IntegerStorage& a, const IntegerStorage& b) {
  ConstLimbs x = magnitude(a);
  ConstLimbs y = magnitude(b);
  if (x.size() < y.size()) std::swap(x, y);
  const bool negative = a.negative() != b.negative();
  if (y.empty()) return result.set_shape(0, false);
  if (y.size() == 1) return multiply_by_limb(result, x, y[0], negative);
  if (x.size() == 2) return multiply_pairs(result, x.first<2>(), y.first<2>(), negative);
  multiply_magnitudes(result, x, y, negative);
}

}  // namespace detail

Integer multiply(const Integer& a, const Integer& b, Algorithm algorithm) {
  return detail::make_integer(
      a.limbs().size() + b.limbs().size(), a.is_negative() != b.is_negative(),
      [&](detail::Limbs product) { multiply(product, a.limbs(), b.limbs(), algorithm); });
}

}  // namespace bigmul

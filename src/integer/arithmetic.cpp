// Comparison, sums and products of Integers.
#include <algorithm>
#include <array>
#include <cassert>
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

[[gnu::noinline, gnu::flatten]] void assign_any_sum(IntegerStorage& result, const IntegerStorage& a,
                                                    const IntegerStorage& b, bool b_negative) {
  ConstLimbs x = magnitude(a);
  ConstLimbs y = magnitude(b);
  if (y.empty()) return assign_magnitude(result, x, a.negative());
  if (x.empty()) return assign_magnitude(result, y, b_negative);
  if (a.negative() == b_negative) {
    if (x.size() < y.size()) std::swap(x, y);
    return add_magnitudes(result, x, y, b_negative);
  }
  const bool b_is_larger = std::is_lt(compare_trimmed(x, y));
  if (b_is_larger) std::swap(x, y);
  write_in_place(result, x.size(), b_is_larger == b_negative,
                 [&](Limbs difference) { subtract_short(difference, x, y); });
}

// A sum whose size and sign are known, for a result that is too small to be an operand.
template <Sign kSign>
[[gnu::noinline]] void ripple_into_new_block(IntegerStorage& result, const Limb* a, const Limb* b,
                                             std::size_t size, bool negative) {
  const Limbs block = LimbCache::take(size);
  result.adopt(block.data(), block.size());
  result.set_shape(size, negative);
  kFixedRipples<kSign>[size - 1](block.data(), a, b);
}

// The same for any result. Setting the shape first leaves nothing to do afterwards.
template <Sign kSign>
[[gnu::always_inline]] inline void ripple_into(IntegerStorage& result, const Limb* a, const Limb* b,
                                               std::size_t size, bool negative) {
  if (size > result.capacity()) return ripple_into_new_block<kSign>(result, a, b, size, negative);
  Limb* const limbs = result.data();
  result.set_shape(size, negative);
  kFixedRipples<kSign>[size - 1](limbs, a, b);
}

// a + b or a - b, where that has the size and sign of `a`, and b has its size too.
template <Sign kSign>
[[gnu::always_inline]] inline void ripple_like(IntegerStorage& result, const IntegerStorage& a,
                                               const Limb* b) {
  if (&result != &a) return ripple_into<kSign>(result, a.data(), b, a.size(), a.negative());
  kFixedRipples<kSign>[a.size() - 1](result.data(), a.data(), b);
}

// Adds or subtracts `size` limbs, where the limb above takes any carry without passing it on.
template <Sign kSign>
[[gnu::noinline]] void ripple_below(Limb* a, const Limb* b, std::size_t size) {
  Limb& above = a[size];
  const Limb carry = kFixedRipples<kSign>[size - 1](a, a, b);
  above = kSign == Sign::plus ? above + carry : above - carry;
}

// A short sum is mostly bookkeeping. But one limb of each operand nearly always foretells the size
// and sign of the result, and then there is next to none.
[[gnu::noinline]] void assign_foretold_sum(IntegerStorage& result, const IntegerStorage& a,
                                           const IntegerStorage& b, bool b_negative) {
  const std::size_t size = b.size();
  if (size - 1 < kShortSumLimbs) {
    const Limb* const x = a.data();
    const Limb* const y = b.data();
    const bool adding = a.negative() == b_negative;
    if (a.size() == size) [[likely]] {
      const Limb x_top = x[size - 1];
      const Limb y_top = y[size - 1];
      if (adding) [[likely]] {
        if (x_top < ~y_top) return ripple_like<Sign::plus>(result, a, y);
      } else if (x_top - 1 > y_top) {
        return ripple_like<Sign::minus>(result, a, y);
      } else if (y_top - 1 > x_top) {
        return ripple_into<Sign::minus>(result, y, x, size, b_negative);
      }
    } else if (&result == &a && a.size() > size) {
      if (adding && x[size] != ~Limb{0}) return ripple_below<Sign::plus>(result.data(), y, size);
      if (!adding && x[size] > 1) return ripple_below<Sign::minus>(result.data(), y, size);
    }
  }
  assign_any_sum(result, a, b, b_negative);
}

// |a| + limb or |a| - limb, where a has at least two limbs.
template <Sign kSign>
[[gnu::noinline, gnu::flatten]] void combine_with_limb(IntegerStorage& result, ConstLimbs a,
                                                       Limb limb, bool negative) {
  const auto fill = [&](Limbs out) { return ripple_limb<kSign>(out, a, limb); };
  if constexpr (kSign == Sign::minus) return write_in_place(result, a.size(), negative, fill);
  write_with_carry(
      result, a.size(), negative, [&] { return a.back() == ~Limb{0}; }, fill);
}

// Neither is zero.
[[gnu::noinline, gnu::flatten]] void multiply_by_limb(IntegerStorage& result, ConstLimbs a,
                                                      Limb factor, bool negative) {
  // The lower limbs carry less than `factor` into the top one.
  const auto may_carry = [&] {
    return (wide_product(a.back(), factor) + LimbPair{0, factor - 1}).high != 0;
  };
  write_with_carry(result, a.size(), negative, may_carry,
                   [&](Limbs product) { return multiply_limb_short(product, a, factor); });
}

// The product stays in registers, so it needs neither a call nor a place aside.
[[gnu::noinline]] void multiply_pairs(IntegerStorage& result, const IntegerStorage& first,
                                      const IntegerStorage& second) {
  const Limb* const a = first.data();
  const Limb* const b = second.data();
  const bool negative = first.negative() != second.negative();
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
  result.set_shape(size_with(high.high, 3), negative);
}

// For fewer than kLeastDigitSize limbs each, and a new result, which has nothing to lose.
[[gnu::noinline, gnu::flatten]] void multiply_into_new(IntegerStorage& result,
                                                       const IntegerStorage& a,
                                                       const IntegerStorage& b) {
  const std::size_t size = a.size() + b.size();
  const Limbs block = LimbCache::take(size);
  result.adopt(block.data(), block.size());
  multiply_fixed(block.first(size), magnitude(a), magnitude(b));
  result.set_shape(size_with(block[size - 1], size - 1), a.negative() != b.negative());
}

// A product of short operands cannot fail, so it goes straight into the result. If that is an
// operand, the operand is moved aside instead, which is half as much to copy.
[[gnu::noinline, gnu::flatten]] void multiply_short(IntegerStorage& result, ConstLimbs a,
                                                    ConstLimbs b, bool negative) {
  const std::size_t size = a.size() + b.size();
  Destination destination(result, size);
  const Limbs product = destination.limbs().first(size);
  std::array<Limb, kMaxUnplannedSize> aside;
  if (product.data() == a.data() || product.data() == b.data()) {
    const ConstLimbs operand = product.data() == a.data() ? a : b;
    const Limbs copy = Limbs(aside).first(operand.size());
    copy_short(copy, operand);
    if (a.data() == product.data()) a = copy;
    if (b.data() == product.data()) b = copy;
  }
  multiply_unchecked(product, a, b);
  destination.commit(size_with(product.back(), size - 1), negative);
}

[[gnu::noinline, gnu::flatten]] void multiply_long(IntegerStorage& result, ConstLimbs a,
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

// A running total comes first, since it needs so few registers that none is saved.
void assign_long_sum(IntegerStorage& result, const IntegerStorage& a, const IntegerStorage& b,
                     bool b_negative) {
  const std::size_t top = b.size() - 1;
  if (&result == &a && a.size() == b.size() && a.negative() == b_negative && top < kShortSumLimbs)
      [[likely]] {
    Limb* const x = result.data();
    const Limb* const y = b.data();
    if (x[top] < ~y[top]) [[likely]] {
      kFixedRipples<Sign::plus>[top](x, x, y);
      return;
    }
  }
  assign_foretold_sum(result, a, b, b_negative);
}

void assign_limb_sum(IntegerStorage& result, const IntegerStorage& a, Limb limb, bool b_negative) {
  const ConstLimbs x = magnitude(a);
  assert(x.size() > 1);
  const bool negative = a.negative();
  const bool adding = negative == b_negative;
  const Limb lowest = x[0];
  if ((adding ? ~lowest : lowest) >= limb &&
      x.size() <= std::min(result.capacity(), kShortCopyLimbs)) {
    Limb* const limbs = result.data();
    result.set_shape(x.size(), negative);
    limbs[0] = adding ? lowest + limb : lowest - limb;
    return copy_few(limbs + 1, x.subspan(1));
  }
  if (adding) return combine_with_limb<Sign::plus>(result, x, limb, negative);
  combine_with_limb<Sign::minus>(result, x, limb, negative);
}

[[gnu::flatten]] void assign_limb_product(IntegerStorage& result, const IntegerStorage& a,
                                          Limb limb, bool b_negative) {
  const ConstLimbs x = magnitude(a);
  const bool negative = a.negative() != b_negative;
  if (x.empty() || limb == 0) return result.set_shape(0, false);
  if (x.size() > kShortRowLimbs || x.size() >= result.capacity()) {
    return multiply_by_limb(result, x, limb, negative);
  }
  Limb* const product = result.data();
  const Limb carry = product[x.size()] = multiply_few(product, x, limb);
  result.set_shape(size_with(carry, x.size()), negative);
}

void assign_long_product(IntegerStorage& result, const IntegerStorage& a, const IntegerStorage& b) {
  if (b.size() <= 1) return assign_limb_product(result, a, lowest_limb(b), b.negative());
  if (a.size() <= 1) return assign_limb_product(result, b, lowest_limb(a), a.negative());
  const std::size_t longer = std::max(a.size(), b.size());
  if (longer == 2) return multiply_pairs(result, a, b);
  if (longer < kLeastDigitSize && result.size() == 0 && !result.on_heap()) {
    return multiply_into_new(result, a, b);
  }
  const auto multiply = longer <= kMaxUnplannedSize ? multiply_short : multiply_long;
  multiply(result, magnitude(a), magnitude(b), a.negative() != b.negative());
}

}  // namespace detail

Integer multiply(const Integer& a, const Integer& b, Algorithm algorithm) {
  return detail::make_integer(
      a.limbs().size() + b.limbs().size(), a.is_negative() != b.is_negative(),
      [&](detail::Limbs product) { multiply(product, a.limbs(), b.limbs(), algorithm); });
}

}  // namespace bigmul

// A column of the product sums fewer than 2^33 products below 2^94, so two limbs hold it and its
// carry.
#include "text/classical.hpp"

#include <cassert>

#include "natural/word.hpp"
#include "runtime/scratch.hpp"

namespace bigmul::detail {
namespace {

// Asks for column(i) before it writes product[i].
template <class Column>
void carry_columns(Limbs product, Limb radix, const Column& column) {
  LimbPair carry{};
  for (std::size_t i = 0; i < product.size(); ++i) {
    const LimbPair sum = column(i) + carry;
    Limb rest = sum.high;
    carry.high = 0;
    if (rest >= radix) [[unlikely]] {
      carry.high = rest / radix;
      rest %= radix;
    }
    carry.low = narrow_divide(rest, sum.low, radix);
    product[i] = rest;
  }
}

// Each group, followed by a zero limb.
void spread(Limbs slots, const GroupedText& text) {
  const ConstLimbs groups = text.pack(slots, Fields::limbs);
  for (std::size_t i = groups.size(); i-- != 0;) {
    slots[2 * i] = groups[i];
    slots[2 * i + 1] = 0;
  }
}

}  // namespace

// Column i reads `a` from group i + 1 - b.size() up. So `a` can wait at the top of the product,
// just ahead of what is being written.
void multiply_groups_schoolbook(Limbs product, const GroupedText& a, const GroupedText& b,
                                Limb radix) {
  assert(b.size() >> 33 == 0);
  const ScratchLimbs scratch(b.size());
  const ConstLimbs x = a.pack(product.subspan(b.size()), Fields::limbs);
  const ConstLimbs y = b.pack(scratch.limbs(), Fields::limbs);
  carry_columns(product, radix, [&](std::size_t i) {
    LimbPair sum{};
    const std::size_t end = std::min(i + 1, y.size());
    for (std::size_t j = i + 1 - std::min(i + 1, x.size()); j < end; ++j) {
      sum = sum + wide_product(x[i - j], y[j]);
    }
    return sum;
  });
}

// With two limbs to a group, no column reaches the next, so the product of limbs lists them all.
void multiply_groups_karatsuba(Limbs product, const GroupedText& a, const GroupedText& b,
                               Limb radix) {
  assert(b.size() >> 33 == 0);
  const ScratchLimbs scratch(4 * product.size());
  const Limbs x = scratch.limbs().first(2 * a.size());
  const Limbs y = scratch.limbs().subspan(x.size(), 2 * b.size());
  const Limbs columns = scratch.limbs().last(2 * product.size());
  spread(x, a);
  spread(y, b);
  multiply(columns, x, y, Algorithm::karatsuba);
  carry_columns(product, radix, [&](std::size_t i) {
    return LimbPair{columns[2 * i + 1], columns[2 * i]};
  });
}

}  // namespace bigmul::detail

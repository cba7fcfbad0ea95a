// Each piece is done as if it stood alone, and what it passes to its neighbour is put in
// afterwards. A carry then seldom goes beyond one limb.
#include "kernels/parallel_linear.hpp"

#include <array>

#include "runtime/pieces.hpp"

namespace bigmul::detail::parallel {
namespace {

Pieces pieces_of(ConstLimbs a) { return {a.size(), kLongLimbs / 4}; }

// What pass(piece) returns for each piece.
template <class Pass>
std::array<Limb, Pieces::kMost> left_over(const Pieces& pieces, const Pass& pass) {
  std::array<Limb, Pieces::kMost> limbs{};
  pieces.for_each([&](std::size_t piece) { limbs[piece] = pass(piece); });
  return limbs;
}

template <auto kCombine, auto kRipple>
Limb combine(Limbs result, ConstLimbs a, ConstLimbs b) {
  assert(result.size() == a.size() && a.size() >= b.size());
  const Pieces pieces = pieces_of(b);
  const auto carries = left_over(pieces, [&](std::size_t i) {
    return kCombine(pieces.of(result, i), pieces.of(a, i), pieces.of(b, i));
  });
  // The carry out of a piece is at most 1, however it is found.
  Limb carry = 0;
  for (std::size_t i = 0; i < pieces.count(); ++i) {
    carry = carries[i] + kRipple(pieces.of(result, i), carry);
  }
  assign(result.subspan(b.size()), a.subspan(b.size()));
  return kRipple(result.subspan(b.size()), carry);
}

}  // namespace

void assign_long(Limbs result, ConstLimbs a) {
  assert(result.size() >= a.size());
  if (result.data() == a.data()) {
    result = result.subspan(a.size());
    a = {};
  }
  const Pieces pieces = pieces_of(result);
  pieces.for_each([&](std::size_t i) {
    const Limbs part = pieces.of(result, i);
    const ConstLimbs rest = a.subspan(std::min(pieces.begin(i), a.size()));
    // Unlike ranges::copy in GCC 12, this becomes memmove.
    const auto end = std::copy_n(rest.begin(), std::min(part.size(), rest.size()), part.begin());
    std::fill(end, part.end(), Limb{0});
  });
}

void negate_long(Limbs a) {
  const Pieces pieces = pieces_of(a);
  pieces.for_each([&](std::size_t i) {
    for (Limb& limb : pieces.of(a, i)) limb = ~limb;
  });
  increment(a);
}

Limb add_long(Limbs sum, ConstLimbs a, ConstLimbs b) {
  return combine<detail::add, increment>(sum, a, b);
}

Limb subtract_long(Limbs difference, ConstLimbs a, ConstLimbs b) {
  return combine<detail::subtract, decrement>(difference, a, b);
}

Limb shift_left_long(Limbs result, ConstLimbs a, unsigned bits) {
  const Pieces pieces = pieces_of(a);
  const auto out = left_over(pieces, [&](std::size_t i) {
    return detail::shift_left(pieces.of(result, i), pieces.of(a, i), bits);
  });
  for (std::size_t i = 1; i < pieces.count(); ++i) result[pieces.begin(i)] |= out[i - 1];
  return out[pieces.count() - 1];
}

Limb shift_right_long(Limbs result, ConstLimbs a, unsigned bits) {
  const Pieces pieces = pieces_of(a);
  const auto out = left_over(pieces, [&](std::size_t i) {
    return detail::shift_right(pieces.of(result, i), pieces.of(a, i), bits);
  });
  for (std::size_t i = 1; i < pieces.count(); ++i) result[pieces.begin(i) - 1] |= out[i];
  return out[0];
}

}  // namespace bigmul::detail::parallel

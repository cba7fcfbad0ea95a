#include "natural/root.hpp"

#include <algorithm>
#include <array>
#include <cassert>
#include <cstdint>

#include "kernels/linear.hpp"
#include "kernels/signed_limbs.hpp"
#include "multiply/wrapped.hpp"
#include "natural/divide.hpp"
#include "natural/root/estimate.hpp"
#include "natural/short_limbs.hpp"
#include "natural/thresholds.hpp"
#include "natural/word/limb_divisor.hpp"
#include "runtime/scratch.hpp"

namespace bigmul::detail {
namespace {

// floor(sqrt(a)), for a >= B^2 / 4.
Limb sqrt_of_two_limbs(LimbPair a) {
  if (a.high == ~Limb{0}) return ~Limb{0};
  // Raising the estimate above a.high, as the root's ceiling is, makes the quotient fit a limb.
  const Limb start = std::max(estimate_square_root(a.high), a.high + 1);
  // A Newton step on integers never lands below the root, and from there at most one above.
  const Limb other = narrow_quotient(a, start);
  const Limb root = (start & other) + (start ^ other) / 2;
  return wide_product(root, root) > a ? root - 1 : root;
}

// Given remainder = a - root^2 in two's complement, moves a root that is one too large into place.
void lower_if_negative(Limbs root, Limbs remainder) {
  if (!is_negative(remainder)) return;
  add_short(remainder, remainder, root);
  decrement(root);
  add_short(remainder, remainder, root);
}

// Sets the remainder, and corrects a root that may be one off either way.
void settle(Limbs root, Limbs remainder, ConstLimbs a) {
  // From one higher, the error has a known sign.
  if (increment(root) != 0) decrement(root);
  subtract_product(remainder, a, root, root);
  lower_if_negative(root, remainder);
  lower_if_negative(root, remainder);
}

// As sqrt_recursive, a limb at a time. With S the root so far and N its remainder followed by two
// more limbs of `a`, the next digit is the greatest d with d (2 S B + d) <= N. Dividing the top of
// N / 2 by the top of S never gives less than that, and from the third digit on seldom gives more.
void sqrt_schoolbook(Limbs root, Limbs a) {
  const std::size_t n = root.size();
  const LimbPair top = {a[2 * n - 1], a[2 * n - 2]};
  const Limb first = root[n - 1] = sqrt_of_two_limbs(top);
  const LimbPair rest = top - wide_product(first, first);
  a[2 * n - 1] = rest.high;
  a[2 * n - 2] = rest.low;
  if (n == 1) return;

  std::array<Limb, kRecursiveRootLimbs> twice;  // 2 S, but for its top bit, which is always set
  twice[n - 1] = first << 1;
  // Limb j of N / 2, counted from the top, for the digit at `place`.
  const auto half = [&](std::size_t place, std::size_t j) {
    return shifted_out(a[n + place + 1 - j], a[n + place - j], 1);
  };
  const auto take = [&](std::size_t place, Limb digit) {
    root[place] = twice[place] = digit;
    const Limbs remainder = a.subspan(2 * place, n - place + 1);
    remainder.back() -= digit + subtract_multiple(remainder.first(n - place),
                                                  ConstLimbs(&twice[place], n - place), digit);
    while (is_negative(remainder)) lower_if_negative(root.subspan(place), remainder);
    twice[place + 1] |= root[place] >> (kLimbBits - 1);
    twice[place] = root[place] << 1;
  };

  const LimbPair second = {half(n - 2, 0), half(n - 2, 1)};
  take(n - 2, second.high < first ? narrow_quotient(second, first) : ~Limb{0});
  if (n == 2) return;
  const TwoLimbDivisor divisor({first, root[n - 2]});
  for (std::size_t place = n - 2; place-- != 0;) {
    LimbPair head = {half(place, 0), half(place, 1)};
    take(place, head < divisor.value() ? divisor.step(head, half(place, 2)) : ~Limb{0});
  }
}

}  // namespace

void sqrt_recursive(Limbs root, Limbs a) {
  assert(a.size() == 2 * root.size() && leading_zeros(a.back()) < 2);
  const std::size_t n = root.size();
  if (n < kRecursiveRootLimbs) return sqrt_schoolbook(root, a);

  // With the root s of the high half, the low half of the root is the next limbs of the remainder
  // divided by 2s, or one less.
  const std::size_t low = n / 2;
  const Limbs high_root = root.subspan(low);
  sqrt_recursive(high_root, a.subspan(2 * low));

  const ScratchLimbs scratch(n + 2);
  const Limbs quotient = scratch.limbs().first(low + 2);
  const Limbs left_over = scratch.limbs().subspan(low + 2);
  divide(quotient, left_over, a.subspan(low, n + 1), high_root);
  const Limbs remainder = a.first(n + 1);
  const Limbs upper = remainder.subspan(low);
  assign(upper, left_over);
  if (quotient[low] > 1) {
    // Half the quotient is B^low, which cannot be right. Take one less.
    decrement(quotient, 2);
    add(upper, upper, high_root);
    add(upper, upper, high_root);
  }
  if (shift_right(quotient, quotient, 1) != 0) add(upper, upper, high_root);
  assign(root.first(low), quotient.first(low));

  const Limbs low_square = scratch.limbs().first(2 * low);
  square(low_square, root.first(low));
  subtract(remainder, remainder, low_square);
  lower_if_negative(root, remainder);
}

void square_root(Limbs root, Limbs remainder, ConstLimbs a) {
  const std::size_t n = root.size();
  assert(!a.empty() && a.back() != 0 && n == divide_up(a.size(), 2));
  assert(remainder.empty() || remainder.size() == n + 1);

  // Scale by an even power of two to fill 2n limbs.
  const std::size_t padding = a.size() % 2;
  const unsigned bits = leading_zeros(a.back()) & ~1U;
  const unsigned root_shift = (bits + (padding == 0 ? 0 : kLimbBits)) / 2;
  if (n == 1 && remainder.empty()) {
    const Limb low = padding == 0 ? a[0] : 0;
    root[0] = sqrt_of_two_limbs({shifted_in(a.back(), low, bits), low << bits}) >> root_shift;
    return;
  }
  const ScratchLimbs scratch(3 * n + 1);
  const Limbs scaled = scratch.limbs().first(2 * n);
  const Limbs guarded = scratch.limbs().subspan(2 * n);
  scaled[0] = 0;
  shift_left(scaled.subspan(padding), a, bits);

  bool certain = true;
  if (n < thresholds().approximate_root) {
    sqrt_recursive(guarded.subspan(1), scaled);
  } else {
    approximate_sqrt(guarded, scaled);
    certain = guarded[0] >= 2 && guarded[0] <= ~Limb{0} - 2;
  }
  shift_right(root, guarded.subspan(1), root_shift);
  if (!remainder.empty()) {
    settle(root, remainder, a);
  } else if (!certain) {
    settle(root, guarded, a);
  }
}

}  // namespace bigmul::detail

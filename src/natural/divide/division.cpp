#include "natural/divide.hpp"

#include <algorithm>
#include <array>
#include <cassert>

#include "kernels/linear.hpp"
#include "kernels/parallel_linear.hpp"
#include "kernels/signed_limbs.hpp"
#include "multiply/wrapped.hpp"
#include "natural/divide/long_division.hpp"
#include "natural/divide/long_divisor.hpp"
#include "natural/thresholds.hpp"
#include "natural/word/limb_divisor.hpp"
#include "runtime/scratch.hpp"

namespace bigmul::detail {
namespace {

bool suits_newton(std::size_t quotient_size, std::size_t divisor_size, Finish finish) {
  // The other methods save more on an approximate quotient.
  const std::size_t from = thresholds().newton_division * (finish == Finish::exact ? 2 : 3) / 2;
  // A long quotient repays the reciprocal of a shorter divisor.
  const std::size_t least = from / (quotient_size > 3 * divisor_size ? 2 : 1);
  return quotient_size >= from && divisor_size >= least;
}

// Schoolbook division by so few limbs that each step can be unrolled. The operands are shifted as
// they are read.
template <std::size_t kSize>
void divide_short(Limbs quotient, Limbs remainder, ConstLimbs dividend, ConstLimbs divisor) {
  const unsigned shift = leading_zeros(divisor.back());
  const auto shifted = [shift](ConstLimbs a, std::size_t i) {
    return shifted_in(a[i], i == 0 ? 0 : a[i - 1], shift);
  };
  std::array<Limb, kSize> normalised{};
  for (std::size_t i = 0; i < kSize; ++i) normalised[i] = shifted(divisor, i);
  const LongDivisor<kSize - 2> by(normalised);

  std::size_t place = quotient.size() - 1;
  LimbPair head = {shifted_in(0, dividend.back(), shift), shifted(dividend, place + kSize - 1)};
  std::array<Limb, kSize + 1> low{};
  for (std::size_t i = 0; i + 1 < kSize; ++i) low[i] = shifted(dividend, place + i);
  if (dividend.back() < divisor.back()) {
    quotient[place] = 0;
    head = {head.low, low[kSize - 2]};
  } else {
    quotient[place] = by.step(head, low.data());
  }
  while (place-- != 0) {
    for (std::size_t i = kSize - 2; i != 0; --i) low[i] = low[i - 1];
    low[0] = shifted(dividend, place);
    quotient[place] = by.step(head, low.data());
  }

  low[kSize - 2] = head.low;
  low[kSize - 1] = head.high;
  for (std::size_t i = 0; i < kSize; ++i) remainder[i] = shifted_out(low[i + 1], low[i], shift);
}

// Divides dividend * B^scale by a divisor of two limbs or more. The remainder may be empty.
void divide_long(Limbs quotient, Limbs remainder, ConstLimbs dividend, std::size_t scale,
                 ConstLimbs divisor, Finish finish) {
  const unsigned shift = leading_zeros(divisor.back());
  const std::size_t rest_size = scale + dividend.size() + 1;
  const ScratchLimbs scratch(rest_size + (shift == 0 ? 0 : divisor.size()));
  Limbs rest = scratch.limbs().first(rest_size);
  parallel::assign(rest.first(scale), {});
  rest.back() = parallel::shift_left(rest.subspan(scale, dividend.size()), dividend, shift);
  if (shift != 0) {
    const Limbs shifted = scratch.limbs().subspan(rest_size);
    parallel::shift_left(shifted, divisor, shift);
    divisor = shifted;
  }
  if (rest.back() == 0 && rest[rest_size - 2] < divisor.back()) {
    quotient.back() = 0;
    quotient = quotient.first(quotient.size() - 1);
    rest = rest.first(rest_size - 1);
  }

  if (std::min(quotient.size(), divisor.size()) < thresholds().recursive_division) {
    divide_schoolbook(quotient, rest, divisor, finish);
  } else if (suits_newton(quotient.size(), divisor.size(), finish)) {
    divide_newton(quotient, rest, divisor, finish);
  } else {
    divide_recursive(quotient, rest, divisor, finish);
  }
  if (!remainder.empty()) parallel::shift_right(remainder, rest.first(divisor.size()), shift);
}

}  // namespace

void divide(Limbs quotient, Limbs remainder, ConstLimbs dividend, ConstLimbs divisor) {
  assert(!divisor.empty() && divisor.back() != 0 && dividend.size() >= divisor.size());
  assert(quotient.size() == dividend.size() - divisor.size() + 1);
  assert(remainder.size() == divisor.size());
  static constexpr std::array kShort = {divide_short<2>, divide_short<3>, divide_short<4>,
                                        divide_short<5>, divide_short<6>, divide_short<7>,
                                        divide_short<8>};
  static_assert(kShort.size() + 1 == kShortDivisorLimbs);
  if (divisor.size() == 1) {
    remainder[0] = divide_by_limb(quotient, dividend, divisor[0]);
  } else if (divisor.size() <= kShortDivisorLimbs) {
    kShort[divisor.size() - 2](quotient, remainder, dividend, divisor);
  } else {
    divide_long(quotient, remainder, dividend, 0, divisor, Finish::exact);
  }
}

void divide(Limbs quotient, ConstLimbs dividend, ConstLimbs divisor) {
  if (divisor.size() < kGuardedQuotientLimbs) {
    std::array<Limb, kGuardedQuotientLimbs> remainder;
    return divide(quotient, Limbs(remainder).first(divisor.size()), dividend, divisor);
  }

  // One more limb of an approximate quotient nearly always settles the others.
  const ScratchLimbs guarded(quotient.size() + 1);
  approximate_quotient(guarded.limbs(), dividend, divisor, 1);
  assign(quotient, guarded.limbs().subspan(1));
  const Limb guard = guarded.limbs()[0];
  if (guard != 0 && guard != ~Limb{0}) return;

  // The true quotient is close to an integer, and the remainder's sign tells on which side.
  if (guard != 0 && increment(quotient) != 0) {
    decrement(quotient);
    return;
  }
  const ScratchLimbs difference(divisor.size() + 1);
  subtract_product(difference.limbs(), dividend, quotient, divisor);
  if (is_negative(difference.limbs())) decrement(quotient);
}

void approximate_quotient(Limbs quotient, ConstLimbs dividend, ConstLimbs divisor,
                          std::size_t scale) {
  assert(!divisor.empty() && divisor.back() != 0 && dividend.size() + scale >= divisor.size());
  assert(quotient.size() == dividend.size() + scale - divisor.size() + 1);
  if (divisor.size() == 1) {
    assign(quotient.first(scale), {});
    assign(quotient.subspan(scale), dividend);
    divide_by_limb(quotient, quotient, divisor[0]);
    return;
  }
  // Keeping two limbs more than the quotient has moves it by less than 1 / B.
  const std::size_t dropped = divisor.size() - std::min(divisor.size(), quotient.size() + 2);
  const std::size_t dropped_zeros = std::min(dropped, scale);
  divide_long(quotient, {}, dividend.subspan(dropped - dropped_zeros), scale - dropped_zeros,
              divisor.subspan(dropped), Finish::approximate);
}

}  // namespace bigmul::detail

#include "natural/divide.hpp"

#include <algorithm>
#include <array>
#include <cassert>

#include "kernels/linear.hpp"
#include "kernels/parallel_linear.hpp"
#include "kernels/signed_limbs.hpp"
#include "multiply/wrapped.hpp"
#include "natural/divide/long_division.hpp"
#include "natural/divide/repeated_divisor.hpp"
#include "natural/divide/short_division.hpp"
#include "natural/short_limbs.hpp"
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

// Divides dividend * B^scale by a divisor of two limbs or more. The remainder may be empty.
// It is written last, by a step that cannot fail.
void divide_long(Limbs quotient, Limbs remainder, ConstLimbs dividend, std::size_t scale,
                 ConstLimbs divisor, Finish finish) {
  const unsigned shift = leading_zeros(divisor.back());
  const std::size_t rest_size = scale + dividend.size() + 1;
  const ScratchLimbs scratch(rest_size + (shift == 0 ? 0 : divisor.size()));
  Limbs rest = scratch.limbs().first(rest_size);
  if (scale != 0) parallel::assign(rest.first(scale), {});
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
  if (!remainder.empty()) shift_right(remainder, rest.first(divisor.size()), shift);
}

[[maybe_unused]] bool is_division(ConstLimbs dividend, ConstLimbs divisor) {
  return !divisor.empty() && divisor.back() != 0 && dividend.size() >= divisor.size();
}

std::size_t quotient_size(ConstLimbs dividend, ConstLimbs divisor) {
  return dividend.size() - divisor.size() + 1;
}

// For a quotient of one limb or two.
void set_to_limb(Limbs quotient, Limb value) {
  quotient.back() = 0;
  quotient.front() = value;
}

// Corrects a quotient that may be one too large, by the sign of its remainder.
void settle(Limbs quotient, ConstLimbs dividend, ConstLimbs divisor) {
  const ScratchLimbs difference(divisor.size() + 1);
  subtract_product(difference.limbs(), dividend, quotient, divisor);
  if (is_negative(difference.limbs())) decrement(quotient);
}

// Cuts both operands until the divisor has two limbs more than the quotient. That gives the
// quotient or one more, and surely the former if what remains is no less than it.
[[gnu::noinline]] void divide_leading(Limbs quotient, ConstLimbs dividend, ConstLimbs divisor) {
  const std::size_t size = quotient.size();
  const std::size_t cut = divisor.size() - (size + 2);
  std::array<Limb, kShortDivisorLimbs> digits;
  std::array<Limb, kShortDivisorLimbs> rest;
  divide_short(digits.data(), rest.data(), dividend.subspan(cut), divisor.subspan(cut));
  if ((rest[size] | rest[size + 1]) == 0) settle(Limbs(digits).first(size), dividend, divisor);
  copy_short(quotient, Limbs(digits).first(size));
}

// One more limb of an approximate quotient nearly always settles the others.
[[gnu::noinline]] void divide_guarded(Limbs quotient, ConstLimbs dividend, ConstLimbs divisor) {
  const ScratchLimbs guarded(quotient.size() + 1);
  approximate_quotient(guarded.limbs(), dividend, divisor, 1);
  const Limbs digits = guarded.limbs().subspan(1);
  const Limb guard = guarded.limbs()[0];
  if (guard == ~Limb{0} && increment(digits) != 0) {
    decrement(digits);
  } else if (guard == 0 || guard == ~Limb{0}) {
    settle(digits, dividend, divisor);
  }
  assign(quotient, digits);
}

[[gnu::noinline]] void divide_for_remainder(Limbs remainder, ConstLimbs dividend,
                                            ConstLimbs divisor) {
  const ScratchLimbs quotient(quotient_size(dividend, divisor));
  divide_long(quotient.limbs(), remainder, dividend, 0, divisor, Finish::exact);
}

[[gnu::noinline]] void divide_for_quotient(Limbs quotient, ConstLimbs dividend,
                                           ConstLimbs divisor) {
  const ScratchLimbs digits(quotient.size());
  divide_long(digits.limbs(), {}, dividend, 0, divisor, Finish::exact);
  copy_short(quotient, digits.limbs());
}

}  // namespace

void divide(Limbs quotient, Limbs remainder, ConstLimbs dividend, ConstLimbs divisor) {
  assert(is_division(dividend, divisor) && quotient.size() == quotient_size(dividend, divisor));
  assert(remainder.size() == divisor.size());
  if (divisor.size() == 1) {
    remainder[0] = divide_by_limb(quotient, dividend, divisor[0]);
  } else if (const std::optional<Limb> evident = evident_quotient(dividend, divisor)) {
    set_to_limb(quotient, *evident);
    take_multiple(remainder, dividend, divisor, *evident);
  } else if (divisor.size() <= kShortDivisorLimbs) {
    divide_short(quotient.data(), remainder.data(), dividend, divisor);
  } else if (!divide_if_repeated(quotient, remainder, dividend, divisor)) {
    divide_long(quotient, remainder, dividend, 0, divisor, Finish::exact);
  }
}

void divide(Limbs quotient, ConstLimbs dividend, ConstLimbs divisor) {
  assert(is_division(dividend, divisor) && quotient.size() == quotient_size(dividend, divisor));
  if (divisor.size() == 1) {
    divide_by_limb(quotient, dividend, divisor[0]);
  } else if (const std::optional<Limb> evident = evident_quotient(dividend, divisor)) {
    set_to_limb(quotient, *evident);
  } else if (divisor.size() <= kShortDivisorLimbs) {
    divide_short(quotient.data(), nullptr, dividend, divisor);
  } else if (quotient.size() + 2 <= kShortDivisorLimbs) {
    divide_leading(quotient, dividend, divisor);
  } else if (!divide_if_repeated(quotient, {}, dividend, divisor)) {
    const bool guarded = divisor.size() >= kGuardedQuotientLimbs;
    (guarded ? divide_guarded : divide_for_quotient)(quotient, dividend, divisor);
  }
}

void take_remainder(Limbs remainder, ConstLimbs dividend, ConstLimbs divisor) {
  assert(is_division(dividend, divisor) && remainder.size() == divisor.size());
  if (divisor.size() == 1) {
    remainder[0] = remainder_by_limb(dividend, divisor[0]);
  } else if (const std::optional<Limb> evident = evident_quotient(dividend, divisor)) {
    take_multiple(remainder, dividend, divisor, *evident);
  } else if (divisor.size() <= kShortDivisorLimbs) {
    divide_short(nullptr, remainder.data(), dividend, divisor);
  } else if (!divide_if_repeated({}, remainder, dividend, divisor)) {
    divide_for_remainder(remainder, dividend, divisor);
  }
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

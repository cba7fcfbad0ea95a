#include "natural/divide/long_division.hpp"

#include <algorithm>
#include <array>
#include <cassert>
#include <utility>

#include "kernels/fixed_rows.hpp"
#include "kernels/linear.hpp"
#include "kernels/parallel_linear.hpp"
#include "kernels/signed_limbs.hpp"
#include "natural/divide/digit_estimator.hpp"
#include "natural/newton.hpp"
#include "natural/reused_factor.hpp"
#include "natural/short_limbs.hpp"
#include "natural/thresholds.hpp"
#include "runtime/scratch.hpp"

namespace bigmul::detail {
namespace {

[[maybe_unused]] bool is_long_division(ConstLimbs quotient, ConstLimbs rest, ConstLimbs divisor) {
  return divisor.size() >= 2 && leading_zeros(divisor.back()) == 0 &&
         rest.size() == quotient.size() + divisor.size() &&
         std::is_lt(compare(rest.last(divisor.size()), divisor));
}

void fill_with_ones(Limbs a) { std::ranges::fill(a, ~Limb{0}); }

// As subtract_multiple. A short row is straight-line code, since it ends before a loop is up to
// speed.
[[gnu::always_inline]] inline Limb subtract_row(Limbs difference, ConstLimbs a, Limb factor) {
#if defined(__x86_64__)
  static constexpr auto kRows = []<std::size_t... kIndex>(std::index_sequence<kIndex...>) {
    return std::array{MulxRow::subtract<kIndex + 1>...};
  }
  (std::make_index_sequence<kStraightRowLimbs>());
  if (a.size() <= kRows.size() && kernels().has_adx) [[likely]] {
    return kRows[a.size() - 1](difference.data(), a.data(), factor);
  }
#endif
  return subtract_multiple(difference, a, factor);
}

// One step of divide_recursive, for a quotient no longer than the divisor. `product` is scratch of
// the divisor's size.
void divide_block(Limbs quotient, Limbs rest, ConstLimbs divisor, Limbs product) {
  const std::size_t size = quotient.size();
  if (size < thresholds().recursive_division)
    return divide_schoolbook(quotient, rest, divisor, Finish::exact);
  if (size == divisor.size()) {
    const std::size_t low = size / 2;
    divide_block(quotient.subspan(low), rest.subspan(low), divisor, product);
    divide_block(quotient.first(low), rest.first(size + low), divisor, product);
    return;
  }

  // Dividing by as many of the divisor's top limbs as the quotient has gives at most 2 too much.
  const std::size_t ignored = divisor.size() - size;
  const ConstLimbs top = divisor.last(size);
  const Limbs top_rest = rest.subspan(ignored);
  Limb sign = 0;  // the limb above the remainder
  if (std::is_lt(compare(rest.last(size), top))) {
    divide_block(quotient, top_rest, top, product);
  } else {
    // The top limbs are equal, and B^size - 1 is as large as the quotient can be.
    fill_with_ones(quotient);
    sign = add(top_rest.first(size), top_rest.first(size), top);
  }
  const Limbs remainder = rest.first(divisor.size());
  multiply(product.first(divisor.size()), quotient, divisor.first(ignored));
  sign -= subtract(remainder, remainder, product.first(divisor.size()));
  while (sign != 0) {
    decrement(quotient);
    sign += add(remainder, remainder, divisor);
  }
}

// Equal blocks, each at most a part of the divisor's size. Smaller blocks need a shorter reciprocal
// and shorter products to find them, but more products to take them off.
std::size_t newton_block_size(std::size_t quotient_size, std::size_t divisor_size) {
  const std::size_t parts = divisor_size < thresholds().long_newton_blocks ? 4 : 2;
  // A long quotient repays a longer reciprocal.
  const std::size_t most =
      quotient_size > 3 * divisor_size ? 2 * divisor_size / parts + 1 : divisor_size / parts + 2;
  return divide_up(quotient_size, divide_up(quotient_size, most));
}

}  // namespace

// For an approximate quotient, this and the next cut the divisor, and `rest` with it, to one limb
// more than the quotient has still to come. Each cut moves the quotient by under 2 / B. If the top
// of `rest` then equals the divisor, what is left of the quotient is as good as all ones.
void divide_schoolbook(Limbs quotient, Limbs rest, ConstLimbs divisor, Finish finish) {
  assert(is_long_division(quotient, rest, divisor));
  const std::size_t n = divisor.size();
  const LimbPair top = {divisor[n - 1], divisor[n - 2]};
  const Limb third = n > 2 ? divisor[n - 3] : 0;
  const DigitEstimator estimate = DigitEstimator::of(top);
  Limb digit = estimate({rest.back(), rest[rest.size() - 2]});
  for (std::size_t i = quotient.size(); i-- != 0;) {
    const ConstLimbs by = divisor.last(finish == Finish::exact ? n : std::min(n, i + 2));
    const Limb* const head = &rest[i + n - 2];  // the top three limbs of what is left
    const Limbs window = rest.subspan(i + n - by.size(), by.size());
    if (digit == ~Limb{0} && std::equal(by.begin(), by.end(), window.data() + 1)) [[unlikely]] {
      return fill_with_ones(quotient.first(i + 1));
    }

    // The next digit need not wait for this row. Three limbs of the divisor foretell the top two of
    // the remainder, at most 2 too large unless that wraps.
    const LimbPair foretold = LimbPair{head[1], head[0]} - wide_product(digit, top.low) -
                              LimbPair{digit * top.high, wide_product(digit, third).high};
    Limb next = estimate(foretold);
    const bool too_large = subtract_row(window, by, digit) > head[2];
    if (too_large || head[1] != foretold.high) [[unlikely]] {
      if (too_large) {
        --digit;
        add(window, window, by);
      }
      next = estimate({head[1], head[0]});
    }
    quotient[i] = std::exchange(digit, next);
  }
}

void take_multiple(Limbs remainder, ConstLimbs dividend, ConstLimbs divisor, Limb quotient) {
  copy_short(remainder, dividend.first(divisor.size()));
  subtract_row(remainder, divisor, quotient);
}

void divide_recursive(Limbs quotient, Limbs rest, ConstLimbs divisor, Finish finish) {
  assert(is_long_division(quotient, rest, divisor));
  const ScratchLimbs product(divisor.size());
  for (std::size_t end = quotient.size(); end != 0;) {
    std::size_t size = std::min(end, divisor.size());
    if (finish == Finish::approximate && end == size) {
      if (end < 3 * thresholds().recursive_division) {
        return divide_schoolbook(quotient.first(end), rest.first(end + divisor.size()), divisor,
                                 finish);
      }
      const std::size_t cut = divisor.size() - std::min(divisor.size(), end + 1);
      divisor = divisor.subspan(cut);
      rest = rest.subspan(cut);
      if (std::ranges::equal(rest.subspan(end, divisor.size()), divisor)) {
        return fill_with_ones(quotient.first(end));
      }
      size = end / 2;
    }
    end -= size;
    divide_block(quotient.subspan(end, size), rest.subspan(end, size + divisor.size()), divisor,
                 product.limbs());
  }
}

void divide_newton(Limbs quotient, Limbs rest, ConstLimbs divisor, Finish finish) {
  assert(is_long_division(quotient, rest, divisor) && !quotient.empty());
  const std::size_t n = divisor.size();
  const std::size_t block = newton_block_size(quotient.size(), n);
  const std::size_t blocks = divide_up(quotient.size(), block);

  // The reciprocal and each block's leading limbs carry one guard limb. So their product is within
  // 6 / B of the true quotient, and its integer part is at most one off.
  const ScratchLimbs reciprocal(block + 2);
  approximate_reciprocal(NearSpace(), reciprocal.limbs(), divisor);
  const ReusedFactor by_reciprocal(reciprocal.limbs(), block + 1, 2 * block + 3, blocks);
  const ReusedFactor by_divisor(divisor, block, n + 2, blocks - (finish == Finish::exact ? 0 : 1));
  const ScratchLimbs scratch(std::max(block + 2, n + 1));

  for (std::size_t end = quotient.size(); end != 0;) {
    const std::size_t size = std::min(end, block);
    end -= size;
    const Limbs digits = quotient.subspan(end, size);
    const Limbs window = rest.subspan(end, size + n);

    const Limbs estimate = scratch.limbs().first(size + 2);
    by_reciprocal.high_product(estimate, window.last(size + 1));
    if (estimate.back() == 0) {
      parallel::assign(digits, estimate.subspan(1, size));
    } else {
      fill_with_ones(digits);
    }
    if (end == 0 && finish == Finish::approximate) return;

    const Limbs difference = scratch.limbs().first(n + 1);
    by_divisor.subtract_product(difference, window, digits);
    if (is_negative(difference)) {
      decrement(digits);
      parallel::add(difference, difference, divisor);
    } else if (std::is_gteq(compare(difference, divisor))) {
      increment(digits);
      parallel::subtract(difference, difference, divisor);
    }
    assert(std::is_lt(compare(difference, divisor)));
    parallel::assign(window.first(n), difference.first(n));
  }
}

}  // namespace bigmul::detail

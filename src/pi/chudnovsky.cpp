// An exact sum of all the terms would be twice as long as the precision needs. So the series is cut
// into stretches, which are summed exactly and joined by Horner's rule in fixed point. With x(a)
// the sum of the terms from a on, over r(1) ... r(a), a stretch [a, b) gives
//
//   x(a) = (T + P x(b)) / Q,
//
// and since P / Q is tiny, x(b) needs much less precision than x(a). The terms alternate and
// shrink, so 0 < x(a) < B. docs/pi.md adds up the errors.
#include "pi/chudnovsky.hpp"

#include <algorithm>
#include <array>
#include <cassert>

#include "kernels/linear.hpp"
#include "natural/divide.hpp"
#include "natural/root.hpp"
#include "pi/splitting.hpp"
#include "runtime/buffer.hpp"
#include "runtime/scratch.hpp"

namespace bigmul::detail {
namespace {

using LimbBuffer = Buffer<Limb>;

// A stretch takes this part of the terms that are left, until few are.
constexpr std::uint64_t kStretchPercent = 30;
constexpr std::uint64_t kLastStretchTerms = 1024;

// Enough terms that the rest, being below B, comes to 1 / B of the last of `precision` limbs.
std::uint64_t terms_for(std::size_t precision) { return terms_to_gain(precision + 2); }

std::uint64_t first_stretch(std::uint64_t terms) {
  return terms <= kLastStretchTerms ? terms : round_up(terms * kStretchPercent / 100, 2);
}

// x(a) for a precision of n limbs after the point. The numerator has n + 3 limbs, and with s the
// size of the denominator, x(a) B^n is within 6 / B of numerator B^(s - 2) / denominator.
struct Ratio {
  LimbBuffer numerator;
  LimbBuffer denominator;
};

// sum += floor(a B^up / B^down), which must fit.
void add_scaled(Limbs sum, ConstLimbs a, std::size_t up, std::size_t down) {
  const std::size_t common = std::min(up, down);
  sum = sum.subspan(up - common);
  [[maybe_unused]] const Limb carry = add(sum, sum, trimmed(a.subspan(down - common)));
  assert(carry == 0);
}

// x(a) B^n, within 3.
LimbBuffer quotient_of(const Ratio& ratio) {
  const ConstLimbs numerator = ratio.numerator.span();
  const ConstLimbs denominator = ratio.denominator.span();
  LimbBuffer quotient(numerator.size() - 1);
  approximate_quotient(quotient.span(), numerator, denominator, denominator.size() - 2);
  return quotient;
}

Ratio sum_from(std::uint64_t begin, std::size_t precision, Splitter& splitter) {
  const std::uint64_t terms = terms_for(precision);
  const TermRange stretch{begin, begin + first_stretch(terms)};
  const bool is_last = stretch.size() == terms;
  const std::size_t rest_precision = is_last ? 0 : precision + 1 - limbs_gained(stretch.size());
  const LimbBuffer rest =
      is_last ? LimbBuffer() : quotient_of(sum_from(stretch.end, rest_precision, splitter));

  const RangeSum sum = splitter.sum(stretch);
  const std::size_t q_size = sum.q.size() + sum.q_zeros;
  Ratio ratio{LimbBuffer(precision + 3), LimbBuffer(sum.q.size())};
  assign(ratio.denominator.span(), sum.q);
  assign(ratio.numerator.span(), {});
  add_scaled(ratio.numerator.span(), sum.t, precision + 2, q_size);
  if (!is_last) {
    const LimbBuffer product(sum.p.size() + rest.span().size());
    multiply(product.span(), sum.p, rest.span());
    add_scaled(ratio.numerator.span(), product.span(), precision + 2, q_size + rest_precision);
  }
  return ratio;
}

Ratio sum_series(std::size_t precision, Progress& progress) {
  const std::uint64_t terms = terms_for(precision);
  progress.start(PiPhase::series, terms);
  // Each stretch adds a guard limb to those after it, which never comes near doubling the terms.
  Splitter splitter(std::max(first_stretch(terms), std::min(terms, kLastStretchTerms)), 2 * terms,
                    progress);
  Ratio series = sum_from(0, precision, splitter);
  progress.finish();
  return series;
}

// 426880 sqrt(10005) is 2^kRootShift times the root of this fraction.
constexpr unsigned kRootShift = 26;
constexpr std::array<Limb, 1> kRadicand = {Limb{426880} * 426880 * 10005
                                           << (kLimbBits - 2 * kRootShift)};

// 426880 sqrt(10005) denominator B^(n + 3 - s), in n + 4 limbs, where s is the denominator's size.
LimbBuffer times_root(LimbBuffer denominator, std::size_t n) {
  const LimbBuffer root(n + 1);
  approximate_sqrt(root.span(), kRadicand);
  const LimbBuffer product(n + 1 + denominator.span().size());
  multiply(product.span(), root.span(), denominator.span());
  LimbBuffer result(n + 4);
  result.span().back() =
      shift_left(result.span().first(n + 3), product.span().last(n + 3), kRootShift);
  return result;
}

// Products grow all through the series, and each would outgrow the pool's block and fault in a new
// one. This leaves a block there, untouched, that serves them all.
void reserve_transform_space(std::size_t n) {
  constexpr std::size_t kBytesPerLimb = 5 * sizeof(Limb);
  const Block block(std::min(kBytesPerLimb * n, kBriefCacheBytes), Tenure::brief);
}

}  // namespace

void approximate_pi(Limbs value, Progress& progress) {
  assert(value.size() >= 2);
  const std::size_t n = value.size() - 1;
  reserve_transform_space(n);
  Ratio series = sum_series(n, progress);

  progress.start(PiPhase::square_root);
  const LimbBuffer dividend = times_root(std::move(series.denominator), n);
  progress.finish();

  progress.start(PiPhase::division);
  // The numerator stands for x(0) denominator B^(n + 2 - s), so the two have a ratio of pi B.
  const ConstLimbs divisor = trimmed(series.numerator.span());
  const LimbBuffer quotient(2 * n + 4 - divisor.size());
  approximate_quotient(quotient.span(), dividend.span(), divisor, n - 1);
  assign(value, quotient.span().first(n + 1));
  progress.finish();
}

}  // namespace bigmul::detail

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
#include <cassert>
#include <optional>

#include "kernels/linear.hpp"
#include "kernels/parallel_linear.hpp"
#include "natural/divide.hpp"
#include "natural/root.hpp"
#include "natural/word.hpp"
#include "pi/splitting.hpp"
#include "runtime/buffer.hpp"
#include "runtime/threads.hpp"

namespace bigmul::detail {
namespace {

using LimbBuffer = Buffer<Limb>;

// A stretch takes this part of the terms that are left, until few are. Any part from a quarter to
// a half takes about as long. A small one needs less memory, and a large one makes a shorter chain
// of stretches that must wait for one another.
constexpr std::uint64_t kEarlyPercent = 30;
constexpr std::uint64_t kLatePercent = 50;
constexpr std::uint64_t kLastStretchTerms = 1024;

// A stretch is late if it needs no more than this part of the full precision.
constexpr std::size_t kLatePrecisionPercent = 35;

// Enough terms that the rest, being below B, comes to 1 / B of the last of `precision` limbs.
std::uint64_t terms_for(std::size_t precision) { return terms_to_gain(precision + 2); }

std::uint64_t first_stretch(std::uint64_t terms, std::uint64_t percent) {
  return terms <= kLastStretchTerms ? terms : round_up(terms * percent / 100, 2);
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
  [[maybe_unused]] const Limb carry = parallel::add(sum, sum, trimmed(a.subspan(down - common)));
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

// A late stretch is summed while those after it are, since it could not fill many threads alone. An
// early one would keep too much memory meanwhile.
Ratio sum_from(std::uint64_t begin, std::size_t precision, std::size_t late_precision,
               Progress& progress) {
  const std::uint64_t terms = terms_for(precision);
  const bool is_late = precision <= late_precision;
  const TermRange stretch{begin,
                          begin + first_stretch(terms, is_late ? kLatePercent : kEarlyPercent)};
  const bool is_last = stretch.size() == terms;
  const std::size_t rest_precision = is_last ? 0 : precision + 1 - limbs_gained(stretch.size());
  LimbBuffer rest;
  StoredSum sum{};
  parallel_invoke(
      is_late && !is_last,
      [&] {
        if (is_last) return;
        rest = quotient_of(sum_from(stretch.end, rest_precision, late_precision, progress));
      },
      [&] { sum = sum_range(stretch, progress); });

  const std::size_t q_size = sum.q.size() + sum.q_zeros;
  const LimbBuffer product(sum.p.size() + rest.span().size());
  multiply(product.span(), sum.p, rest.span());
  rest = {};
  Ratio ratio{LimbBuffer(precision + 3), LimbBuffer(sum.q.size())};
  parallel::assign(ratio.denominator.span(), sum.q);
  parallel::assign(ratio.numerator.span(), {});
  add_scaled(ratio.numerator.span(), sum.t, precision + 2, q_size);
  if (!is_last) {
    add_scaled(ratio.numerator.span(), product.span(), precision + 2, q_size + rest_precision);
  }
  return ratio;
}

// 426880 sqrt(10005) is 2^kRootShift times the root of this fraction.
constexpr unsigned kRootShift = 26;
constexpr Limb kRadicand = Limb{426880} * 426880 * 10005 << (kLimbBits - 2 * kRootShift);

// Shifting the series' numerator left by `shift` bits made it a fraction D in [1/2, 1). Returns
// pi D, with n + 1 limbs after the point.
LimbBuffer times_root(LimbBuffer denominator, unsigned shift, const RootFactor& root,
                      std::size_t n) {
  const LimbBuffer factor(denominator.span().size() + 1);
  factor.span().back() = parallel::shift_left(factor.span().first(denominator.span().size()),
                                              denominator.span(), (shift + kRootShift) % kLimbBits);
  denominator = {};
  // The factor is pi D over the root, which is between 2 and 5. So its top limb is its whole part.
  LimbBuffer product(n + 2);
  root.multiply(product.span(), trimmed(factor.span()));
  return product;
}

}  // namespace

Buffer<Limb> approximate_pi(std::size_t n, Progress& progress) {
  assert(n >= 1);
  progress.start(PiPhase::series, terms_for(n));
  Ratio series;
  std::optional<RootFactor> root;
  // Finding the root early costs memory, and gains only where one product cannot fill the threads.
  parallel_invoke(
      thread_count() > 2 && terms_for(n) > kLastStretchTerms,
      [&] { series = sum_from(0, n, n * kLatePrecisionPercent / 100, progress); },
      [&] { root.emplace(kRadicand, n + 1); });
  progress.finish();

  progress.start(PiPhase::square_root);
  const Limbs divisor = trimmed(series.numerator.span());
  const unsigned shift = leading_zeros(divisor.back());
  parallel::shift_left(divisor, divisor, shift);
  const LimbBuffer dividend = times_root(std::move(series.denominator), shift, *root, n);
  root.reset();
  progress.finish();

  progress.start(PiPhase::division);
  LimbBuffer value(n + 1);
  quotient_of_fractions(value.span(), dividend.span(), divisor);
  progress.finish();
  return value;
}

}  // namespace bigmul::detail

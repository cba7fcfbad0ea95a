// Pi in binary, in memory or beyond it.
//
// An exact sum of all the terms would be twice as long as the precision needs. So the series is cut
// into stretches, which are summed exactly and joined by Horner's rule in fixed point. With x(a)
// the sum of the terms from a on, over r(1) ... r(a), a stretch [a, b) gives
//
//   x(a) = (T + P x(b)) / Q,
//
// and since P / Q is tiny, x(b) needs much less precision than x(a). It is usually left as a
// ratio. The terms alternate and shrink, so 0 < x(a) < a(a) < B^2. docs/pi.md adds up the errors.
#pragma once

#include <algorithm>
#include <cassert>
#include <optional>
#include <utility>

#include "natural/newton.hpp"
#include "natural/root_factor.hpp"
#include "pi/progress.hpp"
#include "pi/splitting.hpp"

namespace bigmul::detail {

inline constexpr Limb kPiError = 3;

// Chudnovsky<NearSpace>::approximate.
Buffer<Limb> approximate_pi(std::size_t n, Progress& progress);

// quotient = dividend B^(divisor.size() - 2) / divisor, within 2. It has one limb fewer than the
// dividend, and the top one of those is zero. The divisor is trimmed.
void scaled_quotient(NearSpace space, Limbs quotient, ConstLimbs dividend, ConstLimbs divisor);

// Enough terms that the rest comes to 1 / B of the last of `precision` limbs.
constexpr std::uint64_t terms_for(std::size_t precision) {
  return terms_to_gain(precision + kWholeLimbs + 1);
}

// A space has its own sum_range, multiply_by_q2 and scaled_quotient.
template <class Space>
class Chudnovsky {
  using Number = NumberIn<Space>;
  using Sum = decltype(sum_range(std::declval<Space>(), {}, std::declval<Progress&>()));

 public:
  // A value of n + 1 limbs, for n >= 1, with |value - pi B^n| < kPiError. Runs the phases up to the
  // division.
  static Number approximate(Space space, std::size_t n, Progress& progress) {
    assert(n >= 1);
    Number numerator;
    Number dividend;
    const Chudnovsky series(space, n, progress);
    space.step(
        {"fractions", n}, [&] { series.find_fractions(dividend, numerator, n); }, dividend,
        numerator);

    progress.start(PiPhase::division);
    Number value(n + 1);
    quotient_of_fractions(space, value.span(), dividend.span(), space.trimmed(numerator.span()));
    progress.finish();
    return value;
  }

 private:
  // A stretch takes this part of the terms that are left, until few are. Any part from a quarter to
  // a half takes about as long. A small one needs less memory, and a large one makes a shorter
  // chain of stretches that must wait for one another.
  static constexpr std::uint64_t kEarlyPercent = 30;
  static constexpr std::uint64_t kLatePercent = 50;
  static constexpr std::uint64_t kLastStretchTerms = 1024;

  // A stretch is late if it needs no more than this part of the full precision.
  static constexpr std::size_t kLatePrecisionPercent = 35;

  // 426880 sqrt(10005) is 2^kRootShift times the root of this fraction.
  static constexpr unsigned kRootShift = 26;
  static constexpr Limb kRadicand = Limb{426880} * 426880 * 10005 << (kLimbBits - 2 * kRootShift);

  // x(a) for a precision of n limbs after the point. The numerator has n + 4 limbs, and with s the
  // size of the denominator, x(a) B^n is within 6 / B of numerator B^(s - 2) / denominator.
  struct Ratio {
    Number numerator;
    Number denominator;
  };

  Chudnovsky(Space space, std::size_t n, Progress& progress)
      : space_(space),
        late_precision_(n * kLatePrecisionPercent / 100),
        second_begin_(stretch_from(0, n).end),
        progress_(progress) {}

  // sum += floor(a B^up / B^down), which must fit.
  void add_scaled(SpanIn<Space> sum, ConstSpanIn<Space> a, std::size_t up, std::size_t down) const {
    const std::size_t common = std::min(up, down);
    space_.add(sum.subspan(up - common), space_.trimmed(a.subspan(down - common)));
  }

  // x(begin) B^precision, within 3.
  [[nodiscard]] Number value_from(std::uint64_t begin, std::size_t precision) const {
    Number value;
    const auto divide = [&] {
      const Ratio ratio = ratio_from(begin, precision);
      value = Number(ratio.numerator.span().size() - 1);
      scaled_quotient(space_, value.span(), ratio.numerator.span(), ratio.denominator.span());
    };
    space_.step({"x", begin, precision}, divide, value);
    return value;
  }

  [[nodiscard]] Ratio ratio_from(std::uint64_t begin, std::size_t precision) const {
    Ratio ratio;
    space_.step(
        {"ratio", begin, precision}, [&] { ratio = join_stretch(begin, precision); },
        ratio.numerator, ratio.denominator);
    return ratio;
  }

  [[nodiscard]] TermRange stretch_from(std::uint64_t begin, std::size_t precision) const {
    const std::uint64_t terms = terms_for(precision);
    const std::uint64_t share = terms * (is_late(precision) ? kLatePercent : kEarlyPercent) / 100;
    return {begin, begin + (is_last(precision) ? terms : round_up(share, 2))};
  }
  [[nodiscard]] bool is_late(std::size_t precision) const { return precision <= late_precision_; }
  static bool is_last(std::size_t precision) { return terms_for(precision) <= kLastStretchTerms; }

  [[nodiscard]] Ratio join_stretch(std::uint64_t begin, std::size_t precision) const {
    const TermRange stretch = stretch_from(begin, precision);
    if (is_last(precision)) return join(sum_range(space_, stretch, progress_), precision);

    // Dividing costs more than carrying the denominator along, but shortens it. Doing so for the
    // second stretch alone keeps the first one's products, which set the peak of memory, short. A
    // checkpoint may have divided for any.
    const std::size_t rest_precision = precision + 1 - limbs_gained(stretch.size());
    const bool divides =
        begin == second_begin_ || space_.has_begun({"x", stretch.end, rest_precision});
    const auto join_with = [&](const auto& find_rest) {
      decltype(find_rest()) rest;
      Sum sum{};
      // A late stretch is summed while those after it are, since it could not fill many threads
      // alone. An early one would keep too much memory meanwhile.
      parallel_invoke(
          Space::kForks && is_late(precision), [&] { rest = find_rest(); },
          [&] { sum = sum_range(space_, stretch, progress_); });
      return join(sum, precision, std::move(rest), rest_precision);
    };
    if (divides) return join_with([&] { return value_from(stretch.end, rest_precision); });
    return join_with([&] { return ratio_from(stretch.end, rest_precision); });
  }

  // T / Q.
  [[nodiscard]] Ratio join(const Sum& sum, std::size_t precision) const {
    Ratio ratio = zero_over(sum.q, precision);
    add_scaled(ratio.numerator.span(), sum.t, precision + 2, sum.q.size() + sum.q_zeros);
    return ratio;
  }

  // (T + P x(b)) / Q.
  [[nodiscard]] Ratio join(const Sum& sum, std::size_t precision, Number rest,
                           std::size_t rest_precision) const {
    const Number product = product_of(sum.p, rest.span());
    rest = {};
    Ratio ratio = join(sum, precision);
    add_scaled(ratio.numerator.span(), product.span(), precision + 2,
               sum.q.size() + sum.q_zeros + rest_precision);
    return ratio;
  }

  // (T D + P N) / (Q D), for x(b) = N / D.
  [[nodiscard]] Ratio join(const Sum& sum, std::size_t precision, Ratio rest,
                           std::size_t rest_precision) const {
    const auto d = rest.denominator.span();
    Number product = product_of(sum.q, d);
    const std::size_t qd_size = space_.trimmed(product.span()).size() + sum.q_zeros;
    Ratio ratio = zero_over(space_.trimmed(product.span()), precision);
    product = {};
    const auto numerator = ratio.numerator.span();
    add_scaled(numerator, product_of(sum.t, d).span(), precision + 2, qd_size);
    add_scaled(numerator, product_of(sum.p, space_.trimmed(rest.numerator.span())).span(),
               precision + d.size(), qd_size + rest_precision);
    return ratio;
  }

  // Keeps as much of the denominator, which is trimmed, as the precision needs.
  [[nodiscard]] Ratio zero_over(ConstSpanIn<Space> denominator, std::size_t precision) const {
    const std::size_t size = std::min(denominator.size(), precision + kWholeLimbs + 3);
    Ratio ratio{Number(precision + kWholeLimbs + 2), Number(size)};
    space_.assign(ratio.numerator.span(), {});
    space_.assign(ratio.denominator.span(), denominator.last(size));
    return ratio;
  }

  [[nodiscard]] Number product_of(ConstSpanIn<Space> a, ConstSpanIn<Space> b) const {
    Number product(a.size() + b.size());
    space_.multiply(product.span(), a, b);
    return product;
  }

  // Makes the series' numerator, once trimmed, a fraction D in [1/2, 1), and the dividend pi D with
  // n + 1 limbs after the point.
  void find_fractions(Number& dividend, Number& numerator, std::size_t n) const {
    progress_.start(PiPhase::series, terms_for(n));
    Ratio series;
    std::optional<RootFactor<Space>> root;
    // Finding the root early costs memory, and gains only where a product cannot fill the threads.
    parallel_invoke(
        Space::kForks && thread_count() > 2 && !is_last(n), [&] { series = ratio_from(0, n); },
        [&] { root.emplace(space_, kRadicand, n + 1); });
    progress_.finish();

    progress_.start(PiPhase::square_root);
    numerator = std::move(series.numerator);
    const auto divisor = space_.trimmed(numerator.span());
    const unsigned shift = leading_zeros(space_.limb(divisor, divisor.size() - 1));
    space_.shift_left(divisor, divisor, shift);

    const std::size_t size = series.denominator.span().size();
    const Number factor(size + 1);
    space_.set_limb(factor.span(), size,
                    space_.shift_left(factor.span().first(size), series.denominator.span(),
                                      (shift + kRootShift) % kLimbBits));
    series = {};
    // The factor is pi D over the root, which is between 2 and 5. So its top limb is its whole
    // part.
    dividend = Number(n + 2);
    root->multiply(dividend.span(), space_.trimmed(factor.span()));
    progress_.finish();
  }

  Space space_;
  std::size_t late_precision_;
  std::uint64_t second_begin_;
  Progress& progress_;
};

}  // namespace bigmul::detail

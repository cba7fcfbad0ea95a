// Unlike a binary product, one of text never wraps around, and its groups widen by whole digits.
#include "text/plan.hpp"

#include <array>
#include <bit>
#include <cassert>

#include "multiply/fft/bound.hpp"
#include "multiply/fft/plan.hpp"
#include "multiply/planner.hpp"
#include "multiply/transform/shape.hpp"
#include "natural/word.hpp"

namespace bigmul::detail {
namespace {

// A transform holds two groups more than the product. One takes what the top field of each operand
// carries out, and the other the padding of its last limb.
constexpr std::size_t kSpareGroups = 2;

// The schoolbook serves up to this many products of groups, and any operand of this many groups.
constexpr std::size_t kMostSchoolbookWork = 900;
constexpr std::size_t kMostSchoolbookGroups = 4;

// The FFT's groups hold few digits, and each takes a limb of the product. So the NTT takes over far
// sooner than in binary. bench/text_bench.cpp shows these crossovers.
bool prefers_ntt(const TextRequest& request) {
  const auto reaches = [&](std::size_t digits, std::size_t bits) {
    return digits * static_cast<std::size_t>(std::bit_width(request.base - 1)) >= bits;
  };
  const Isa isa = kernels().isa;
  if (isa == Isa::avx512) return reaches(request.a_digits, 40'000);
  if (isa == Isa::avx512f) return reaches(request.b_digits, 500'000);
  return reaches(request.b_digits, isa == Isa::avx2 ? 2'000'000 : 20'000'000);
}

// The shortest transform for `chunk_digits` of `a` at a time, with chunks as long as it can hold.
TextPlan fit(Transform transform, unsigned channels, const Grouping& grouping,
             const TextRequest& request, std::size_t chunk_digits) {
  const bool fft = transform == Transform::fft;
  const TransformKernels& table = fft ? kernels().fft : kernels().ntt;
  const auto field_bytes = static_cast<unsigned>(fft ? Fields::balanced : Fields::halves);
  const std::size_t others = divide_up(request.b_digits, grouping.digits) + kSpareGroups;
  const std::size_t groups = divide_up(chunk_digits, grouping.digits) + others;
  const unsigned groups_per_digit = fft ? 1 : 2;
  const TransformShape shape =
      shape_near(table, divide_up(groups * field_bytes, sizeof(Limb)),
                 8 * field_bytes * groups_per_digit, channels, Rounding::up);
  const std::size_t capacity = shape.length() * table.stripes() * groups_per_digit;
  return {fft ? Algorithm::fft : Algorithm::ntt, grouping, plan_of(transform, table, shape),
          std::min(capacity - others, divide_up(request.a_digits, grouping.digits))};
}

bool is_possible(const TextPlan& plan) {
  return plan.transform->shape.levels <= TransformShape::kMaxLevels;
}

// Balanced groups are at most half the radix in size, rounded up, and there may be one more of
// them.
std::optional<TextPlan> plan_on_fft(const TextRequest& request, std::size_t chunk_digits,
                                    Digits digits) {
  constexpr Limb kLeastRadix = 1 << 7;
  constexpr Limb kMostRadix = 1 << 23;
  for (Grouping grouping = widest_grouping(request.base, kMostRadix); grouping.radix >= kLeastRadix;
       grouping = narrower(grouping)) {
    const TextPlan plan = fit(Transform::fft, 1, grouping, request, chunk_digits);
    const Limb largest = divide_up(grouping.radix, 2);
    const auto a_norm = expected_squared_norm(plan.chunk_size + 1, largest, digits);
    const auto b_norm =
        expected_squared_norm(divide_up(request.b_digits, grouping.digits) + 1, largest, digits);
    if (a_norm && b_norm && is_possible(plan) &&
        fft_verdict(fft_error_growth(kernels().fft, plan.transform->shape), *a_norm, *b_norm) ==
            Verdict::exact) {
      return plan;
    }
  }
  return std::nullopt;
}

std::optional<TextPlan> plan_on_ntt(const TextRequest& request, std::size_t chunk_digits,
                                    unsigned primes) {
  for (Grouping grouping = widest_grouping(request.base);
       grouping.radix >= RadixWeights::kLeastRadix; grouping = narrower(grouping)) {
    const std::size_t terms = divide_up(request.b_digits, 2 * std::size_t{grouping.digits});
    if (!primes_suffice(primes, grouping.radix, terms)) continue;
    const TextPlan plan = fit(Transform::ntt, primes, grouping, request, chunk_digits);
    if (is_possible(plan)) return plan;
  }
  return std::nullopt;
}

// Each chunk needs two transforms, and `b` one.
std::size_t total_cost(const TextPlan& plan, const TextRequest& request) {
  const std::size_t chunks = divide_up(request.a_digits, plan.chunk_size * plan.grouping.digits);
  return plan.transform->cost * (2 * chunks + 1);
}

std::optional<TextPlan> plan_transform(Transform transform, const TextRequest& request,
                                       Digits digits) {
  std::optional<TextPlan> best;
  const auto keep_cheaper = [&](const std::optional<TextPlan>& plan) {
    if (plan && (!best || total_cost(*plan, request) < total_cost(*best, request))) best = plan;
  };
  const auto consider = [&](std::size_t chunk_digits) {
    if (transform == Transform::fft)
      return keep_cheaper(plan_on_fft(request, chunk_digits, digits));
    keep_cheaper(plan_on_ntt(request, chunk_digits, 3));
    keep_cheaper(plan_on_ntt(request, chunk_digits, 4));
  };
  // A longer transform gains nothing more from sharing `b`, and leaves the cache sooner.
  constexpr std::size_t kCachedBits = 1 << 16;
  const std::size_t longest = std::max(
      12 * request.b_digits, kCachedBits / static_cast<std::size_t>(std::bit_width(request.base)));
  if (request.a_digits <= longest) consider(request.a_digits);
  for (std::size_t chunk = longest; 2 * chunk >= 3 * request.b_digits && chunk >= longest / 8;
       chunk /= 2) {
    if (chunk >= request.a_digits) continue;
    consider(divide_up(request.a_digits, divide_up(request.a_digits, chunk)));
  }
  return best;
}

Algorithm choose_text_algorithm(const TextRequest& request, const Grouping& widest) {
  const std::size_t b_size = divide_up(request.b_digits, widest.digits);
  if (b_size <= kMostSchoolbookGroups ||
      divide_up(request.a_digits, widest.digits) <= kMostSchoolbookWork / b_size) {
    return Algorithm::schoolbook;
  }
  return prefers_ntt(request) ? Algorithm::ntt : Algorithm::fft;
}

}  // namespace

// Each prime is rounded down, and the radix squared up, to a multiple of a power of two.
bool primes_suffice(unsigned primes, Limb radix, std::size_t terms) {
  Limb top_bits = 1;
  for (unsigned i = 0; i < primes; ++i) top_bits *= kPrimes[i] >> kPrimeTwos;
  const DoubleLimb square = (DoubleLimb{radix} * radix >> primes * kPrimeTwos / 2) + 1;
  return square * square <= top_bits / terms;
}

TextPlan plan_text(const TextRequest& request, Algorithm algorithm, Digits digits) {
  assert(request.a_digits >= request.b_digits && request.b_digits != 0);
  const Grouping widest = widest_grouping(request.base);
  if (algorithm == Algorithm::automatic) algorithm = choose_text_algorithm(request, widest);
  switch (algorithm) {
    case Algorithm::fft:
      if (const auto plan = plan_transform(Transform::fft, request, digits)) return *plan;
      [[fallthrough]];
    case Algorithm::ntt:
      if (const auto plan = plan_transform(Transform::ntt, request, digits)) return *plan;
      [[fallthrough]];
    case Algorithm::karatsuba:
      return {Algorithm::karatsuba, widest};
    case Algorithm::schoolbook:
      return {Algorithm::schoolbook, widest};
    default:
      reject_algorithm(algorithm);
  }
}

RadixWeights weights_for(Limb radix) {
  assert(radix >= RadixWeights::kLeastRadix && radix < Grouping::kRadixLimit);
  const LimbDivisor by_radix(radix);
  RadixWeights weights{};
  for (std::size_t i = 0; i < kPrimes.size(); ++i) {
    weights.radix_residues[i] = {radix, low_limb((DoubleLimb{radix} << 52) / kPrimes[i])};
    auto rest = kPrimeConstants[i].earlier_product;
    Limb carry = 0;
    for (std::size_t place = 0; place < RadixWeights::kPlaces[i]; ++place) {
      const Limb group = by_radix.divide(rest, rest) + carry;
      carry = 2 * group > radix ? 1 : 0;
      const Limb piece = group - carry * radix;
      weights.pieces[i][place] = piece;
      // Rounding in integers, to a multiple of 2^-53, keeps this clear of the caller's modes.
      const Limb size = carry != 0 ? -piece : piece;
      const auto units = static_cast<std::int64_t>(((DoubleLimb{size} << 54) / radix + 1) / 2);
      weights.ratios[i][place] = static_cast<double>(carry != 0 ? -units : units) * 0x1p-53;
    }
    assert(carry == 0 && rest == decltype(rest){});
  }
  return weights;
}

}  // namespace bigmul::detail

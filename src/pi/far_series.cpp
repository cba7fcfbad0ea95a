// A subtree that fits memory is a *leaf*, which one task sums. A *batch* is a subtree whose leaves
// are one pass, with a leaf or a few for each rank. Each node from the batches up is a step.
#include "pi/far_series.hpp"

#include "far/damage.hpp"
#include "far/residue.hpp"
#include "natural/newton.hpp"
#include "pi/memory.hpp"

namespace bigmul::detail {
namespace {

using FarSum = SumIn<FarSpace>;

constexpr std::uint64_t kLeastSplitTerms = 16;

// Finds P / Q and T / Q again from the terms, modulo a prime that is larger than any of their
// factors.
bool agrees_with_terms(const RangeSum& sum, TermRange range) {
  using R = Residue61;
  R p(1);
  R q(1);
  R t;
  for (std::uint64_t k = range.begin + 1; k <= range.end; ++k) {
    const R term = (R(13591409) + R(545140134) * R(k - 1)) * p;
    const R q_factor = R(k) * R(k) * (R(k) * R(Limb{640320} * 640320 * 640320 / 24));
    t = (k % 2 != 0 ? t + term : t - term) * q_factor;
    q = q * q_factor;
    p = p * (R(6 * k - 5) * R(2 * k - 1) * R(6 * k - 1));
  }
  const R found_q = R::of(sum.q) * R::limb_radix().power(sum.q_zeros);
  return found_q != R() && R::of(sum.p) * q == p * found_q && R::of(sum.t) * q == t * found_q;
}

// The output is P, Q and T, and the notes are their sizes and Q's zeros.
TaskOutput sum_leaf_task(TermRange range) {
  const PiOptions silent;
  Progress unseen(silent);
  const StoredSum sum = sum_range(NearSpace(), range, unseen);
  require_sound(agrees_with_terms(sum, range), "a part of the series");
  const std::size_t size = sum.p.size() + sum.q.size() + sum.t.size();
  TaskOutput output{
      Buffer<Limb>(size), size, {sum.p.size(), sum.q.size(), sum.t.size(), sum.q_zeros}};
  Limb* next = output.storage.span().data();
  for (const ConstLimbs part : {sum.p, sum.q, sum.t}) next = std::ranges::copy(part, next).out;
  return output;
}

// Those notes, roughly. For each term, q(k) has 47 bits more than p(k), and 18 twos.
Notes expected_sizes(TermRange range) {
  const Limb p_bits = 3 * log_of(range.end) + 5 - usual_cancelled_bits(range);
  const std::size_t p = divide_up(range.size() * p_bits, kLimbBits);
  const std::size_t t = p + limbs_gained(range.size());
  const std::size_t zeros = range.size() * 18 / kLimbBits;
  return {p, t - zeros, t, zeros};
}

bool fits_one_task(std::size_t limbs, const Budget& budget) {
  // The longest stretch of a computation in memory has twice the limbs of the value.
  return working_pi_bytes(limbs / 2, false) <= budget.bytes;
}

FarSum merge_far(FarSpace space, const FarSum& left, const FarSum& right) {
  return merge(space, left, right, FarNumber(merged_size(left, right)).span(), false);
}

// `count` is a power of two.
FarSum sum_batch(FarSpace space, TermRange range, std::size_t count) {
  std::vector<TermRange> leaves = {range};
  while (leaves.size() < count) {
    std::vector<TermRange> halves;
    for (const TermRange leaf : leaves) halves.insert(halves.end(), {leaf.left(), leaf.right()});
    leaves = std::move(halves);
  }
  const Limb levels = log_of(sum_limbs(range) / count);
  Pass pass{count,
            Footprint::whole,
            0,
            0,
            sum_limbs(range) * levels * levels,
            nullptr,
            [&](std::size_t i, const Buffer<Limb>&) { return sum_leaf_task(leaves[i]); }};
  for (const TermRange leaf : leaves) {
    const Notes sizes = expected_sizes(leaf);
    pass.writes += sizes[0] + sizes[1] + sizes[2];
  }

  std::vector<FarSum> sums;
  {
    const PassResult found = space.runner().run(pass);
    std::size_t offset = 0;
    const auto next = [&](std::size_t size) {
      return FarSpan(found.limbs.slice(std::exchange(offset, offset + size), size));
    };
    for (std::size_t i = 0; i < count; ++i) {
      const Notes sizes =
          found.receipts.empty() ? expected_sizes(leaves[i]) : found.receipts[i].notes;
      sums.push_back({next(sizes[0]), next(sizes[1]), next(sizes[2]), sizes[3]});
    }
  }
  for (std::size_t step = 1; step < count; step *= 2) {
    for (std::size_t i = 0; i < count; i += 2 * step) {
      sums[i] = merge_far(space, sums[i], std::exchange(sums[i + step], {}));
    }
  }
  return sums[0];
}

FarSum sum_unrecorded(FarSpace space, TermRange range, Progress& progress) {
  const Budget& budget = space.runner().budget();
  const std::size_t limbs = sum_limbs(range);
  std::size_t leaves = budget.spread();
  while (leaves > 1 &&
         (range.size() < leaves * kLeastSplitTerms / 2 ||
          (limbs < leaves * budget.least_share / 4 && fits_one_task(2 * limbs / leaves, budget)))) {
    leaves /= 2;
  }
  if (range.size() < kLeastSplitTerms || (limbs <= std::max(budget.grain, budget.least_share) &&
                                          fits_one_task(limbs / leaves, budget))) {
    FarSum sum = sum_batch(space, range, leaves);
    progress.advance(range.size());
    return sum;
  }
  const FarSum left = sum_range(space, range.left(), progress);
  return merge_far(space, left, sum_range(space, range.right(), progress));
}

}  // namespace

FarSum sum_range(FarSpace space, TermRange range, Progress& progress) {
  Rope p;
  Rope q;
  Rope t;
  std::size_t q_zeros = 0;
  const auto find = [&] {
    const FarSum sum = sum_unrecorded(space, range, progress);
    p = sum.p.rope();
    q = sum.q.rope();
    t = sum.t.rope();
    q_zeros = sum.q_zeros;
  };
  space.step({"sum", range.begin, range.end}, find, p, q, t, q_zeros);
  return {FarSpan(p), FarSpan(q), FarSpan(t), q_zeros};
}

// With both shifted until the divisor is a fraction D in [1/2, 1), and the dividend given a limb
// for a whole part, the quotient is B^n U / D. As its top limb is zero, U is below 1.
void scaled_quotient(FarSpace space, const FarSpan& quotient, const FarSpan& dividend,
                     const FarSpan& divisor) {
  const unsigned shift = leading_zeros(space.limb(divisor, divisor.size() - 1));
  const auto shifted = [&](const FarSpan& a, std::size_t size) {
    FarSpan result(a.rope().first(size));
    space.shift_left(result, result, shift);
    return result;
  };
  const FarSpan fraction = shifted(divisor, divisor.size());
  quotient_of_fractions(space, quotient, shifted(dividend, dividend.size() + 1),
                        FarNumber(fraction, quotient.size() + 1).span());
}

}  // namespace bigmul::detail

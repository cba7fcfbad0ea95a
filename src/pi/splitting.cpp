// The tree has three tiers. Leaves take their terms one at a time. A block is a subtree that fits
// the cache, and has its common factor taken out once, at its root. Above the blocks, halves run
// side by side.
#include "pi/splitting.hpp"

#include <array>
#include <bit>
#include <cassert>
#include <initializer_list>
#include <utility>

#include "kernels/linear.hpp"
#include "multiply/prepared.hpp"
#include "natural/divide.hpp"
#include "pi/common_factor.hpp"
#include "runtime/threads.hpp"

namespace bigmul::detail {
namespace {

constexpr std::uint64_t kLeafTerms = 12;

// Dividing out a block's factor costs about one level of the tree, and shortens every level above
// by a quarter. Larger blocks have more in common, but fewer levels to gain from it.
constexpr std::uint64_t kBlockTerms = 1024;

// The sizes of Q2, in limbs, at which it is transformed once for both of its products.
constexpr std::size_t kLeastSharedLimbs = 200;
constexpr std::size_t kMostSharedLimbs = std::size_t{1} << 19;

// Bounds on the length of p(k) and q(k), for k <= end.
std::size_t p_bits(std::uint64_t end) {
  return 3 * static_cast<std::size_t>(std::bit_width(end)) + 7;
}
std::size_t q_bits(std::uint64_t end) {
  return 3 * static_cast<std::size_t>(std::bit_width(end)) + 54;
}

// T is below B Q. So a sum needs this for each pair of terms, and kSlackLimbs more for rounding.
std::size_t limbs_per_pair(std::uint64_t end) {
  return divide_up(2 * (p_bits(end) + 2 * q_bits(end)), kLimbBits);
}
constexpr std::size_t kSlackLimbs = 9;
constexpr std::size_t kLeastPairs = 3;

// Two areas of one size. A node leaves its sum in the first, having had its halves leave theirs in
// the second, so the whole tree needs no more.
struct Workspace {
  Limbs result;
  Limbs spare;
};

// A magnitude that grows in place, within room for one limb more than it ever has.
class Accumulator {
 public:
  Accumulator(Limbs room, Limb value) : room_(room) { room[0] = value; }

  [[nodiscard]] Limbs limbs() const { return room_.first(size_); }

  // Multiplies by every factor, in as few passes as they pack into.
  void scale(std::initializer_list<Limb> factors) {
    Limb packed = 1;
    for (const Limb factor : factors) {
      if (high_limb(DoubleLimb{packed} * factor) != 0) scale(std::exchange(packed, 1));
      packed *= factor;
    }
    scale(packed);
  }

  // Becomes a * factor - itself, which must be positive.
  void subtract_from(ConstLimbs a, Limb factor) {
    const Limbs wide = room_.first(a.size() + 1);
    assign(wide, limbs());
    wide.back() -= subtract_multiple(wide.first(a.size()), a, factor);
    negate(wide);
    size_ = trimmed(wide).size();
  }

 private:
  void scale(Limb factor) {
    room_[size_] = multiply_limb(limbs(), limbs(), factor);
    if (room_[size_] != 0) ++size_;
  }

  Limbs room_;
  std::size_t size_ = 1;
};

// Moves the low zero limbs of q into q_zeros.
RangeSum with_zeros_skipped(RangeSum sum) {
  for (; sum.q.front() == 0; ++sum.q_zeros) sum.q = sum.q.subspan(1);
  return sum;
}

// Horner's rule from the last term: with the sign of term k - 1 taken as plus, T = a(k - 1) Q -
// p(k) T.
RangeSum sum_leaf(TermRange range, Limbs space) {
  const std::size_t p_room = p_bits(range.end) * range.size() / kLimbBits + 2;
  const std::size_t q_room = q_bits(range.end) * range.size() / kLimbBits + 2;
  Accumulator p(space.first(p_room), 1);
  Accumulator q(space.subspan(p_room, q_room), 1);
  Accumulator t(space.subspan(p_room + q_room, q_room + 1), 0);
  for (std::uint64_t k = range.end; k != range.begin; --k) {
    const auto p_factors = {6 * k - 5, 2 * k - 1, 6 * k - 1};
    p.scale(p_factors);
    t.scale(p_factors);
    q.scale({k, k, k, 640320, 640320, 640320 / 24});
    t.subtract_from(q.limbs(), 13591409 + 545140134 * (k - 1));
  }
  return with_zeros_skipped({p.limbs(), q.limbs(), t.limbs(), 0});
}

// The product starts where `space` does.
ConstLimbs multiply_into(Limbs space, ConstLimbs a, ConstLimbs b) {
  const Limbs product = space.first(a.size() + b.size());
  multiply(product, a, b);
  return trimmed(product);
}

// T = T1 Q2 + P1 T2, Q = Q1 Q2 and P = P1 P2, which lie in `space` in that order.
// times_q2(product, a) sets product = a * right.q.
template <class TimesQ2>
RangeSum merge(const RangeSum& left, const RangeSum& right, Limbs space, const TimesQ2& times_q2) {
  const std::size_t t1_q2_size = left.t.size() + right.q.size();
  const Limbs t = space.first(right.q_zeros + t1_q2_size + 1);
  assign(t.first(right.q_zeros), {});
  times_q2(t.subspan(right.q_zeros, t1_q2_size), left.t);
  t.back() = 0;
  add(t, t, multiply_into(space.subspan(t.size()), left.p, right.t));

  const Limbs q = space.subspan(t.size(), left.q.size() + right.q.size());
  times_q2(q, left.q);
  const ConstLimbs p = multiply_into(space.subspan(t.size() + q.size()), left.p, right.p);
  return with_zeros_skipped({p, trimmed(q), trimmed(t), left.q_zeros + right.q_zeros});
}

RangeSum merge(const RangeSum& left, const RangeSum& right, Limbs space) {
  if (right.q.size() < kLeastSharedLimbs || right.q.size() > kMostSharedLimbs) {
    return merge(left, right, space,
                 [&](Limbs product, ConstLimbs a) { multiply(product, a, right.q); });
  }
  const PreparedFactor q2(right.q, left.t.size());
  return merge(left, right, space, [&](Limbs product, ConstLimbs a) { q2.multiply(product, a); });
}

// Shares out the workspace by the number of terms.
template <class SumHalf>
RangeSum sum_halves(TermRange range, Workspace space, bool fork, const SumHalf& sum_half) {
  const std::size_t cut = space.result.size() / (range.size() / 2) * (range.left().size() / 2);
  RangeSum left{};
  RangeSum right{};
  parallel_invoke(
      fork,
      [&] {
        left = sum_half(range.left(), {space.spare.first(cut), space.result.first(cut)});
      },
      [&] {
        right = sum_half(range.right(), {space.spare.subspan(cut), space.result.subspan(cut)});
      });
  return merge(left, right, space.result);
}

RangeSum sum_unreduced(TermRange range, Workspace space) {
  if (range.size() <= kLeafTerms) return sum_leaf(range, space.result);
  return sum_halves(range, space, false, sum_unreduced);
}

// Divides P, Q and T by an odd common factor. They are added up at such offsets that their
// quotients lie end to end, so that one division, with one reciprocal, finds all three.
RangeSum divide_out(const RangeSum& sum, ConstLimbs factor, Limbs space) {
  const std::array<ConstLimbs, 3> values = {sum.p, sum.q, sum.t};
  std::array<std::size_t, 4> offsets{};
  for (std::size_t i = 0; i < values.size(); ++i) {
    offsets[i + 1] = offsets[i] + values[i].size() - factor.size() + 1;
  }
  const ScratchLimbs scratch(offsets.back() + 2 * factor.size());
  const Limbs dividend = scratch.limbs().first(offsets.back() + factor.size());
  const Limbs remainder = scratch.limbs().last(factor.size());
  assign(dividend, {});
  for (std::size_t i = 0; i < values.size(); ++i) {
    add(dividend.subspan(offsets[i]), dividend.subspan(offsets[i]), values[i]);
  }
  divide(space.first(offsets.back() + 1), remainder, dividend, factor);
  assert(trimmed(remainder).empty());
  const auto quotient = [&](std::size_t i) {
    return trimmed(space.subspan(offsets[i], offsets[i + 1] - offsets[i]));
  };
  return {quotient(0), quotient(1), quotient(2), sum.q_zeros};
}

RangeSum sum_block(TermRange range, Limbs space) {
  static_assert(kLeafTerms / 4 >= kLeastPairs);
  const std::size_t size =
      (limbs_per_pair(range.end) + kSlackLimbs / kLeastPairs) * (range.size() / 2);
  const ScratchLimbs scratch(2 * size);
  const RangeSum sum =
      sum_unreduced(range, {scratch.limbs().first(size), scratch.limbs().last(size)});
  return divide_out(sum, common_factor(range).limbs(), space);
}

RangeSum sum_blocks(TermRange range, Workspace space, Progress& progress) {
  if (range.size() <= kBlockTerms) {
    const RangeSum sum = sum_block(range, space.result);
    progress.advance(range.size());
    return sum;
  }
  const RangeSum sum = sum_halves(range, space, true, [&](TermRange half, Workspace part) {
    return sum_blocks(half, part, progress);
  });
  progress.advance(0);  // a chance to cancel between long merges
  return sum;
}

}  // namespace

Splitter::Splitter(std::uint64_t most_terms, std::uint64_t last_end, Progress& progress)
    : last_end_(last_end), progress_(progress), space_(2 * space_for(most_terms)) {}

// Half of more than a block has enough pairs that one limb for each makes up its slack.
std::size_t Splitter::space_for(std::uint64_t terms) const {
  return (limbs_per_pair(last_end_) + 1) * (terms / 2) + kSlackLimbs;
}

RangeSum Splitter::sum(TermRange range) {
  const std::size_t size = space_for(range.size());
  assert(range.begin % 2 == 0 && range.end % 2 == 0 && range.size() / 2 >= kLeastPairs);
  assert(range.end <= std::min(last_end_, kMostTerms) && 2 * size <= space_.limbs().size());
  return sum_blocks(range, {space_.limbs().first(size), space_.limbs().subspan(size, size)},
                    progress_);
}

}  // namespace bigmul::detail

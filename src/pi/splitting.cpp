// The tree has three tiers. Leaves take their terms one at a time. A block is a subtree that fits
// the cache, and has its common factor taken out once, at its root. Above the blocks, halves run
// side by side, and each sum has memory of its own that lasts until its parent is found.
#include "pi/splitting.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cassert>
#include <initializer_list>
#include <utility>

#include "kernels/linear.hpp"
#include "kernels/parallel_linear.hpp"
#include "multiply/prepared.hpp"
#include "natural/divide.hpp"
#include "pi/common_factor.hpp"
#include "runtime/threads.hpp"

namespace bigmul::detail {
namespace {

constexpr std::uint64_t kLeafTerms = 12;

// Dividing out a block's factor costs about one level of the tree, and shortens every level above
// by a quarter. Larger blocks have more in common, but fewer levels to gain from it.
constexpr std::uint64_t kLeastBlockTerms = 2048;
constexpr std::uint64_t kMostBlockTerms = 8192;
constexpr unsigned kLevelsAboveBlocks = 9;

// The sizes of Q2, in limbs, at which it is transformed once for both of its products.
constexpr std::size_t kLeastSharedLimbs = 200;
constexpr std::size_t kMostSharedLimbs = std::size_t{1} << 22;

// Bounds on the length of p(k) and q(k), for k <= end.
std::size_t p_bits(std::uint64_t end) {
  return 3 * static_cast<std::size_t>(std::bit_width(end)) + 7;
}
std::size_t q_bits(std::uint64_t end) {
  return 3 * static_cast<std::size_t>(std::bit_width(end)) + 54;
}

// T is below B^2 Q. So a sum needs this for each pair of terms, and kSlackLimbs more for rounding.
std::size_t limbs_per_pair(std::uint64_t end) {
  return divide_up(2 * (p_bits(end) + 2 * q_bits(end)), kLimbBits);
}
constexpr std::size_t kSlackLimbs = 12;
constexpr std::size_t kLeastPairs = 3;

// Two areas of one size. A node of a block leaves its sum in the first, having had its halves leave
// theirs in the second, so the whole block needs no more.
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

  // Adds a * factor.
  void add(ConstLimbs a, Limb factor) {
    assert(a.size() <= size_);
    room_[size_] =
        increment(limbs().subspan(a.size()), add_multiple(room_.first(a.size()), a, factor));
    if (room_[size_] != 0) ++size_;
  }

  // Takes off a * factor, which must leave it positive.
  void subtract(ConstLimbs a, Limb factor) {
    assert(a.size() <= size_);
    decrement(limbs().subspan(a.size()), subtract_multiple(room_.first(a.size()), a, factor));
    size_ = trimmed(limbs()).size();
  }

 private:
  void scale(Limb factor) {
    room_[size_] = multiply_limb(limbs(), limbs(), factor);
    if (room_[size_] != 0) ++size_;
  }

  Limbs room_;
  std::size_t size_ = 1;
};

// Horner's rule from the first term: T becomes (T + a(k) P) q(k + 1), or the same with a minus. The
// terms shrink, so T stays positive, and no shorter than P.
RangeSum sum_leaf(TermRange range, Limbs space) {
  const std::size_t p_room = p_bits(range.end) * range.size() / kLimbBits + 2;
  const std::size_t q_room = q_bits(range.end) * range.size() / kLimbBits + 2;
  Accumulator p(space.first(p_room), 1);
  Accumulator q(space.subspan(p_room, q_room), 1);
  Accumulator t(space.subspan(p_room + q_room, q_room + kWholeLimbs), 0);
  for (std::uint64_t k = range.begin + 1; k <= range.end; ++k) {
    // Only past 4 * 10^11 digits does a(k) need more than one turn.
    for (DoubleLimb a = 13591409 + DoubleLimb{545140134} * (k - 1); a != 0;) {
      const Limb part = high_limb(a) != 0 ? ~Limb{0} : low_limb(a);
      if (k % 2 != 0) {
        t.add(p.limbs(), part);
      } else {
        t.subtract(p.limbs(), part);
      }
      a -= part;
    }
    // 640320^3 / 24, in an order that packs into two limbs for as long as possible.
    const auto q_factors = {k, k, Limb{1} << 15, k, Limb{10005} * 10005, Limb{3335}};
    t.scale(q_factors);
    q.scale(q_factors);
    p.scale({6 * k - 5, 2 * k - 1, 6 * k - 1});
  }
  return with_zeros_skipped(NearSpace(), {p.limbs(), q.limbs(), t.limbs(), 0});
}

// Shares out the workspace by the number of terms.
RangeSum sum_unreduced(TermRange range, Workspace space) {
  if (range.size() <= kLeafTerms) return sum_leaf(range, space.result);
  const std::size_t cut = space.result.size() / (range.size() / 2) * (range.left().size() / 2);
  const RangeSum left =
      sum_unreduced(range.left(), {space.spare.first(cut), space.result.first(cut)});
  const RangeSum right =
      sum_unreduced(range.right(), {space.spare.subspan(cut), space.result.subspan(cut)});
  return merge(NearSpace(), left, right, space.result, false);
}

// Divides P, Q and T by an odd common factor. They are added up at such offsets that their
// quotients lie end to end, so that one division, with one reciprocal, finds all three.
StoredSum divide_out(const RangeSum& sum, ConstLimbs factor) {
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
  Buffer<Limb> storage(offsets.back() + 1);
  const Limbs space = storage.span();
  divide(space, remainder, dividend, factor);
  assert(trimmed(remainder).empty());
  const auto quotient = [&](std::size_t i) {
    return trimmed(space.subspan(offsets[i], offsets[i + 1] - offsets[i]));
  };
  return {{quotient(0), quotient(1), quotient(2), sum.q_zeros}, std::move(storage)};
}

StoredSum sum_block(TermRange range) {
  static_assert(kLeafTerms / 4 >= kLeastPairs);
  const std::size_t size =
      (limbs_per_pair(range.end) + kSlackLimbs / kLeastPairs) * (range.size() / 2);
  const ScratchLimbs scratch(2 * size);
  const RangeSum sum =
      sum_unreduced(range, {scratch.limbs().first(size), scratch.limbs().last(size)});
  return divide_out(sum, common_factor(range).limbs());
}

StoredSum sum_blocks(TermRange range, std::uint64_t block_terms, Progress& progress) {
  if (range.size() <= block_terms) {
    StoredSum sum = sum_block(range);
    progress.advance(range.size());
    return sum;
  }
  StoredSum left{};
  StoredSum right{};
  parallel_invoke(
      true, [&] { left = sum_blocks(range.left(), block_terms, progress); },
      [&] { right = sum_blocks(range.right(), block_terms, progress); });
  Buffer<Limb> storage(merged_size(left, right));
  const bool fork = right.q.size() <= kForkLimbsPerThread * thread_count();
  const RangeSum sum = merge(NearSpace(), left, right, storage.span(), fork);
  progress.advance(0);  // a chance to cancel between long merges
  return {sum, std::move(storage)};
}

}  // namespace

void multiply_by_q2(NearSpace /*space*/, Limbs t1_q2, Limbs q1_q2, const RangeSum& left,
                    ConstLimbs q2, bool fork) {
  if (q2.size() < kLeastSharedLimbs || q2.size() > kMostSharedLimbs) {
    multiply(t1_q2, left.t, q2);
    multiply(q1_q2, left.q, q2);
    return;
  }
  const PreparedFactor by_q2(q2, left.t.size());
  parallel_invoke(
      fork, [&] { by_q2.multiply(t1_q2, left.t); }, [&] { by_q2.multiply(q1_q2, left.q); });
}

std::size_t sum_limbs(TermRange range) { return limbs_per_pair(range.end) * (range.size() / 2); }

StoredSum sum_range(NearSpace /*space*/, TermRange range, Progress& progress) {
  assert(range.begin % 2 == 0 && range.end % 2 == 0 && range.size() / 2 >= kLeastPairs);
  assert(range.end <= kMostTerms);
  // Halving a range leaves up to two terms over.
  const std::uint64_t block_terms = (range.size() >> kLevelsAboveBlocks) + 2;
  return sum_blocks(range, std::clamp(block_terms, kLeastBlockTerms, kMostBlockTerms), progress);
}

}  // namespace bigmul::detail

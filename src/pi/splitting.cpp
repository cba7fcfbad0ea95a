// The tree has four tiers. From the foot:
//
//   - Leaves take their terms one at a time (leaf.hpp).
//   - A block is a subtree that fits the cache, and has one workspace.
//   - Above the blocks, halves run side by side, and each sum has memory of its own that lasts
//     until its parent is found.
//   - The top few levels have too few merges to repay preparing for them. Only they keep Q.
//
// Below the top, sums are lean. A merge there cancels a common factor (common_factor.hpp), and
// multiplies out Q2 alone (denominators.hpp), since Q1 would serve only to find Q.
#include "pi/splitting.hpp"

#include <algorithm>
#include <bit>
#include <cassert>
#include <utility>

#include "multiply/prepared.hpp"
#include "pi/common_factor.hpp"
#include "pi/denominators.hpp"
#include "pi/leaf.hpp"
#include "runtime/threads.hpp"

namespace bigmul::detail {
namespace {

// The greatest part_size of a leaf and of a block.
constexpr std::uint64_t kLeafTerms = 40;
constexpr std::uint64_t kBlockTerms = 2048;
constexpr std::size_t kLeastPairs = 3;

// A depth takes as long to prepare as a few of its merges, and on one thread.
constexpr unsigned kLeastMerges = 8;
constexpr unsigned kLeastMergesPerThread = 4;

// The sizes of Q2, in limbs, at which it is transformed once for both of its products.
constexpr std::size_t kLeastSharedLimbs = 200;
constexpr std::size_t kMostSharedLimbs = std::size_t{1} << 22;

// Two areas of one size. A node of a block leaves its sum in the first, having had its halves leave
// theirs in the second, so the whole block needs no more.
struct Workspace {
  Limbs result;
  Limbs spare;
};

struct StoredLeanSum : LeanSum {
  Buffer<Limb> storage;
};

// The least depth whose part_size is at most `terms`.
unsigned depth_of(TermRange range, std::uint64_t terms) {
  unsigned depth = 0;
  while (range.part_size(depth) > terms) ++depth;
  return depth;
}

unsigned least_cancelling_depth() {
  const unsigned merges = std::max(kLeastMerges, kLeastMergesPerThread * thread_count());
  return static_cast<unsigned>(std::bit_width(merges - 1));
}

class SplittingTree {
 public:
  SplittingTree(TermRange range, unsigned cancelling_depth, Progress& progress)
      : leaf_depth_(depth_of(range, kLeafTerms)),
        block_depth_(depth_of(range, kBlockTerms)),
        lean_depth_(std::min(block_depth_, cancelling_depth)),
        factors_(range, cancelling_depth, leaf_depth_),
        denominators_(range, lean_depth_, leaf_depth_),
        progress_(progress) {}

  [[nodiscard]] StoredSum sum(TermRange range, unsigned depth) const {
    if (depth == lean_depth_) return with_q(sum_lean(range, depth), range, depth);
    StoredSum left{};
    StoredSum right{};
    parallel_invoke(
        true, [&] { left = sum(range.left(), depth + 1); },
        [&] { right = sum(range.right(), depth + 1); });
    Buffer<Limb> storage(merged_size(left, right));
    const bool fork = right.q.size() <= kForkLimbsPerThread * thread_count();
    const RangeSum merged = merge(NearSpace(), left, right, storage.span(), fork);
    progress_.advance(0);  // a chance to cancel between long merges
    return {merged, std::move(storage)};
  }

 private:
  [[nodiscard]] StoredSum with_q(const LeanSum& lean, TermRange range, unsigned depth) const {
    const std::size_t q_size = denominators_.size_of(lean, depth);
    Buffer<Limb> storage(lean.p.size() + lean.t.size() + q_size);
    const Limbs p = storage.span().first(lean.p.size());
    const Limbs t = storage.span().subspan(p.size(), lean.t.size());
    NearSpace::assign(p, lean.p);
    NearSpace::assign(t, lean.t);
    const ConstLimbs q = denominators_.find(storage.span().last(q_size), lean, range, depth);
    return {{p, q, t, lean.twos / kLimbBits}, std::move(storage)};
  }

  [[nodiscard]] StoredLeanSum sum_lean(TermRange range, unsigned depth) const {
    if (depth == block_depth_) return sum_block(range, depth);
    StoredLeanSum left{};
    StoredLeanSum right{};
    parallel_invoke(
        true, [&] { left = sum_lean(range.left(), depth + 1); },
        [&] { right = sum_lean(range.right(), depth + 1); });
    Buffer<Limb> storage;
    const LeanSum merged = merge_lean(left, right, range, depth, [&](std::size_t size) {
      storage = Buffer<Limb>(size);
      return storage.span();
    });
    progress_.advance(0);
    return {merged, std::move(storage)};
  }

  [[nodiscard]] StoredLeanSum sum_block(TermRange range, unsigned depth) const {
    const std::size_t size =
        (limbs_per_pair(range.end) + kSlackLimbs / kLeastPairs) * (range.size() / 2);
    Buffer<Limb> storage(size);
    const LeanSum sum = sum_within(range, depth, {storage.span(), ScratchLimbs(size).limbs()});
    progress_.advance(range.size());
    return {sum, std::move(storage)};
  }

  // Shares out the workspace by the number of terms.
  [[nodiscard]] LeanSum sum_within(TermRange range, unsigned depth, Workspace space) const {
    if (depth == leaf_depth_) return sum_leaf(range, space.result);
    const std::size_t cut = space.result.size() / (range.size() / 2) * (range.left().size() / 2);
    const LeanSum left =
        sum_within(range.left(), depth + 1, {space.spare.first(cut), space.result.first(cut)});
    const LeanSum right =
        sum_within(range.right(), depth + 1, {space.spare.subspan(cut), space.result.subspan(cut)});
    return merge_lean(left, right, range, depth,
                      [&](std::size_t size) { return space.result.first(size); });
  }

  // As merge, into room_for(size).
  template <class RoomFor>
  LeanSum merge_lean(LeanSum left, LeanSum right, TermRange range, unsigned depth,
                     const RoomFor& room_for) const {
    const auto reduced = factors_.cancel(depth, left.p, right.k);
    const std::size_t q2_size = denominators_.size_of(right, depth + 1);
    const ScratchLimbs scratch(std::max(q2_size, left.p.size() + right.t.size()));
    const ConstLimbs q2 =
        denominators_.find(scratch.limbs().first(q2_size), right, range.right(), depth + 1);

    const std::size_t zeros = right.twos / kLimbBits;
    const std::size_t t_size = zeros + left.t.size() + q2.size() + 1;
    const std::size_t k_size = left.k.size() + right.k.size();
    const Limbs room = room_for(t_size + k_size + left.p.size() + right.p.size());
    const Limbs t = room.first(t_size);
    const Limbs k = room.subspan(t_size, k_size);
    const Limbs p = room.subspan(t_size + k_size);
    multiply(t.first(t_size - 1).subspan(zeros), left.t, q2);
    const Limbs p1_t2 = scratch.limbs().first(left.p.size() + right.t.size());
    multiply(p1_t2, left.p, right.t);
    finish_t(NearSpace(), t, zeros, p1_t2);
    multiply(k, left.k, right.k);
    multiply(p, left.p, right.p);
    return {trimmed(p), trimmed(k), trimmed(t), left.twos + right.twos};
  }

  unsigned leaf_depth_;
  unsigned block_depth_;
  unsigned lean_depth_;
  CommonFactors factors_;
  Denominators denominators_;
  Progress& progress_;
};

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

// A sum has lost 3 bits a term fewer than its longest cancelled halves (common_factor.hpp).
unsigned usual_cancelled_bits(TermRange range) {
  constexpr unsigned kShortfall = 13;
  const std::uint64_t half = range.part_size(least_cancelling_depth() + 1);
  return std::max(3 * static_cast<unsigned>(std::bit_width(half)), kShortfall) - kShortfall;
}

StoredSum sum_range(NearSpace /*space*/, TermRange range, Progress& progress) {
  assert(range.begin % 2 == 0 && range.end % 2 == 0 && range.size() / 2 >= kLeastPairs);
  assert(range.end <= kMostTerms);
  return SplittingTree(range, least_cancelling_depth(), progress).sum(range, 0);
}

}  // namespace bigmul::detail

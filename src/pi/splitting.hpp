// Binary splitting: the exact sum of a range [a, b) of the terms in terms.hpp, as three integers
// with
//
//   P / Q = r(a + 1) ... r(b)
//   T / Q = sum over a <= k < b of (-1)^k a(k) r(a + 1) ... r(k)
//
// Only these ratios matter, so a factor common to all three may be taken out.
#pragma once

#include <cstdint>

#include "natural/space.hpp"
#include "pi/progress.hpp"
#include "pi/terms.hpp"
#include "runtime/threads.hpp"

namespace bigmul::detail {

// Each is positive and has no high zero limb. Q is q B^q_zeros: a fifth of it is a power of two,
// which products skip.
template <class Space>
struct SumIn {
  ConstSpanIn<Space> p;
  ConstSpanIn<Space> q;
  ConstSpanIn<Space> t;
  std::size_t q_zeros;
};
using RangeSum = SumIn<NearSpace>;

struct StoredSum : RangeSum {
  Buffer<Limb> storage;  // in which the three lie
};

// With up to this many limbs in Q2 for each thread, a product cannot fill the threads, so those of
// a merge run side by side.
inline constexpr std::size_t kForkLimbsPerThread = 4096;

// The range has at least six terms, each of which is a unit of progress. Uses threads.
StoredSum sum_range(NearSpace space, TermRange range, Progress& progress);

// About the most limbs that P, Q and T have together, before common factors are taken out.
std::size_t sum_limbs(TermRange range);

// About the bits that each of them then loses, for each term.
unsigned usual_cancelled_bits(TermRange range);

// Moves the low zero limbs of q into q_zeros.
template <class Space>
SumIn<Space> with_zeros_skipped(Space space, SumIn<Space> sum) {
  for (; space.limb(sum.q, 0) == 0; ++sum.q_zeros) sum.q = sum.q.subspan(1);
  return sum;
}

// Sets t1_q2 and q1_q2. In memory, they can share the transform of Q2.
void multiply_by_q2(NearSpace space, Limbs t1_q2, Limbs q1_q2, const RangeSum& left, ConstLimbs q2,
                    bool fork);

template <class Space>
std::size_t merged_t_size(const SumIn<Space>& left, const SumIn<Space>& right) {
  return left.t.size() + right.q.size() + right.q_zeros + 1;
}

template <class Space>
std::size_t merged_size(const SumIn<Space>& left, const SumIn<Space>& right) {
  return merged_t_size(left, right) + left.q.size() + right.q.size() + left.p.size() +
         right.p.size();
}

// t holds T1 times q2 between Q2's zero limbs and one more at the top, which are yet to be set.
template <class Space>
void finish_t(Space space, SpanIn<Space> t, std::size_t zeros, ConstSpanIn<Space> p1_t2) {
  space.assign(t.first(zeros), {});
  space.set_limb(t, t.size() - 1, 0);
  space.add(t, space.trimmed(p1_t2));
}

// T = T1 Q2 + P1 T2, Q = Q1 Q2 and P = P1 P2, which lie in `room` in that order.
template <class Space>
SumIn<Space> merge(Space space, const SumIn<Space>& left, const SumIn<Space>& right,
                   SpanIn<Space> room, bool fork) {
  const auto t = room.first(merged_t_size(left, right));
  const auto q = room.subspan(t.size(), left.q.size() + right.q.size());
  const auto p = room.subspan(t.size() + q.size(), left.p.size() + right.p.size());
  const auto t1_q2 = t.subspan(right.q_zeros, left.t.size() + right.q.size());
  const typename Space::Scratch p1_t2(left.p.size() + right.t.size());
  parallel_for(fork, 3, [&](std::size_t task) {
    if (task == 0) multiply_by_q2(space, t1_q2, q, left, right.q, fork);
    if (task == 1) space.multiply(p1_t2.limbs(), left.p, right.t);
    if (task == 2) space.multiply(p, left.p, right.p);
  });
  finish_t(space, t, right.q_zeros, p1_t2.limbs());
  return with_zeros_skipped(
      space, {space.trimmed(p), space.trimmed(q), space.trimmed(t), left.q_zeros + right.q_zeros});
}

}  // namespace bigmul::detail

#include "pi/leaf.hpp"

#include <bit>
#include <cassert>
#include <initializer_list>
#include <utility>

#include "kernels/linear.hpp"

namespace bigmul::detail {
namespace {

// Bounds on the length of p(k) and q(k), for k <= end.
std::size_t p_bits(std::uint64_t end) {
  return 3 * static_cast<std::size_t>(std::bit_width(end)) + 7;
}
std::size_t q_bits(std::uint64_t end) {
  return 3 * static_cast<std::size_t>(std::bit_width(end)) + 54;
}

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

}  // namespace

std::size_t limbs_per_pair(std::uint64_t end) {
  return divide_up(2 * (p_bits(end) + 2 * q_bits(end)), kLimbBits);
}

// Horner's rule from the first term: T becomes (T + a(k) P) q(k + 1), or the same with a minus. The
// terms shrink, so T stays positive, and no shorter than P.
LeanSum sum_leaf(TermRange range, Limbs room) {
  const std::size_t p_room = p_bits(range.end) * range.size() / kLimbBits + 2;
  const std::size_t q_room = q_bits(range.end) * range.size() / kLimbBits + 2;
  Accumulator p(room.first(p_room), 1);
  Accumulator odd(room.subspan(p_room, q_room), 1);
  Accumulator t(room.subspan(p_room + q_room, q_room + kWholeLimbs), 0);
  std::uint64_t twos = 0;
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
    t.scale({k, k, Limb{1} << kConstantTwos, k, Limb{10005} * 10005, Limb{3335}});
    twos += kConstantTwos + 3 * static_cast<unsigned>(std::countr_zero(k));
    if (k % 2 == 0) odd.scale({k - 1, k >> std::countr_zero(k)});
    p.scale({6 * k - 5, 2 * k - 1, 6 * k - 1});
  }
  return {p.limbs(), odd.limbs(), t.limbs(), twos};
}

}  // namespace bigmul::detail

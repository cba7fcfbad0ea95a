#include "multiply/ntt/halves.hpp"

#include <algorithm>
#include <cassert>
#include <utility>

#include "kernels/parallel_linear.hpp"
#include "multiply/ntt/plan.hpp"
#include "multiply/operands.hpp"
#include "multiply/transform/spills.hpp"

namespace bigmul::detail {
namespace {

// An operand modulo the plan's B^k + 1 or B^k - 1, as a sign and at most k limbs.
class Folded {
 public:
  // Takes the limbs that it needs from the front of `spare`, if there are enough.
  Folded(const Plan& plan, ConstLimbs operand, Limbs& spare) : limbs_(operand) {
    const std::size_t k = plan.wrap_size;
    if (operand.size() <= k) return;
    if (spare.size() < k) own_ = Block(k * sizeof(Limb), Tenure::lasting);
    const Limbs folded = spare.size() < k ? Limbs(own_.as<Limb>(), k) : spare.first(k);
    if (spare.size() >= k) spare = spare.subspan(k);
    limbs_ = folded;
    if (plan.modulus_sign() < 0) {
      // A sum that carries is at most B^k - 2 without the carry, so that does not come round twice.
      add_signed(folded, parallel::add(folded, operand.first(k), operand.subspan(k)));
    } else {
      negative_ = parallel::subtract(folded, operand.first(k), operand.subspan(k)) != 0;
      if (negative_) parallel::negate(folded);
    }
  }

  [[nodiscard]] ConstLimbs limbs() const { return limbs_; }
  [[nodiscard]] bool negative() const { return negative_; }

 private:
  Block own_;
  ConstLimbs limbs_;
  bool negative_ = false;
};

// As convolve, for one half. It may use `spare`, which may overlap the result.
Overflow convolve_half(const Plan& half, Limbs result, Limbs spare, ConstLimbs a, ConstLimbs b,
                       TransformSpace& space) {
  const Folded x(half, a, spare);
  if (is_square(a, b))
    return convolve_whole(half, result, spare, x.limbs(), x.limbs(), space).value();
  const Folded y(half, b, spare);
  const Overflow overflow =
      convolve_whole(half, result, spare, x.limbs(), y.limbs(), space).value();
  if (x.negative() == y.negative()) return overflow;
  const bool borrows = !trimmed(ConstLimbs(result)).empty();
  parallel::negate(result);
  return -overflow - (borrows ? 1 : 0);
}

// A number of k limbs and an overflow. The limbs that the result has no room for lie apart.
struct Scattered {
  Limbs low;
  Limbs high;  // may be empty
  Overflow overflow;

  void add(Overflow amount) { overflow += add_signed(high, add_signed(low, amount)); }

  void subtract(ConstLimbs limbs) {
    const Limb borrow = parallel::subtract(low, low, limbs.first(low.size()));
    overflow -= parallel::subtract(high, high, limbs.subspan(low.size()));
    overflow += add_signed(high, -Overflow{borrow});
  }

  void halve() {
    Limb bit = static_cast<Limb>(overflow) << (kLimbBits - 1);
    overflow >>= 1;
    for (const Limbs part : {high, low}) {
      if (part.empty()) continue;
      const Limb shifted_out = parallel::shift_right(part, part, 1);
      part.back() |= std::exchange(bit, shifted_out);
    }
    assert(bit == 0);
  }
};

}  // namespace

bool can_halve(const Plan& plan, std::size_t a_size, std::size_t b_size) {
  constexpr unsigned kLeastLevels = 6;  // for each half to be whole limbs on any lanes
  return plan.transform == Transform::ntt && !plan.shape.negacyclic &&
         plan.shape.levels >= kLeastLevels &&
         holds_signed_coefficients(plan.shape, std::min(a_size, b_size));
}

// Let u be the product modulo B^k - 1 and v that modulo B^k + 1. Then v + t (B^k + 1) is both, if
// 2t = u - v + j (B^k - 1) for any j. To stay congruent, j need only make that even. A product that
// is shorter than 2k limbs must come out as itself, and its t is far below B^k in size, so j is the
// one that leaves least.
Overflow convolve_in_halves(const Plan& plan, Limbs result, ConstLimbs a, ConstLimbs b) {
  assert(can_halve(plan, a.size(), b.size()) && 2 * result.size() > plan.wrap_size);
  Plan half = plan;
  --half.shape.levels;
  half.wrap_size /= 2;
  const Limbs v = result.first(half.wrap_size);
  const ScratchLimbs beyond(plan.wrap_size - result.size());
  Scattered t{result.subspan(v.size()), beyond.limbs(), 0};

  TransformSpace space;
  const Overflow u_overflow = convolve_half(half, t.high.empty() ? t.low : v, result, a, b, space);
  if (!t.high.empty()) {
    parallel::assign(t.low, v.first(t.low.size()));
    parallel::assign(t.high, v.subspan(t.low.size()));
  }
  half.shape.negacyclic = true;
  const Overflow v_overflow = convolve_half(half, v, v, a, b, space);

  t.subtract(v);
  t.add(u_overflow + v_overflow);
  const Overflow j = t.high.empty() ? t.low[0] % 2 : -t.overflow - (is_negative(t.high) ? 1 : 0);
  t.overflow += j;
  t.add(-j);
  t.halve();

  const Limbs v_high = v.subspan(t.low.size());
  Overflow carry = t.overflow + add_signed(v, -v_overflow);
  carry += parallel::add(v, v, t.low);
  carry += parallel::add(v_high, v_high, t.high);
  t.add(carry);
  return t.overflow;
}

}  // namespace bigmul::detail

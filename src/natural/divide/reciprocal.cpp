// Where Newton's iteration for a reciprocal starts, in memory.
#include "natural/divide/long_division.hpp"
#include "natural/space.hpp"
#include "natural/thresholds.hpp"

namespace bigmul::detail {

bool NearSpace::start_reciprocal(Limbs reciprocal, ConstLimbs fraction) {
  assert(fraction.size() == reciprocal.size() && fraction.back() >> (kLimbBits - 1) != 0);
  if (reciprocal.size() > thresholds().newton_reciprocal) return false;
  const ScratchLimbs one(2 * reciprocal.size());
  assign(one.limbs(), {});
  one.limbs().back() = 1;
  divide_recursive(reciprocal, one.limbs(), fraction, Finish::approximate);
  return true;
}

}  // namespace bigmul::detail

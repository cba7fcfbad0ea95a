// Linear-time arithmetic on ropes. Each task works on a range as if nothing were carried into it,
// and the carries are patched in afterwards.
#pragma once

#include <span>

#include "far/numeration.hpp"
#include "far/residue.hpp"
#include "far/runner.hpp"

namespace bigmul::detail {

// Without its high zero limbs.
Rope trimmed(Runner& runner, const Rope& a);

// a += amount. Returns what is carried out, which may be negative.
SignedDoubleLimb add_amount(Runner& runner, Rope& a, SignedDoubleLimb amount,
                            const Numeration& numeration = {});

// For a task whose output is a range of a sum: what that carries out is its first two notes.
constexpr Notes carry_notes(SignedDoubleLimb carry, Limb other = 0) {
  const auto bits = static_cast<DoubleLimb>(carry);
  return {low_limb(bits), high_limb(bits), other, 0};
}

// The sum that such a pass has found, without the last carry.
Rope carry_through(Runner& runner, const PassResult& ranges, const Numeration& numeration);

// A rope, moved up by so many limbs.
struct Term {
  Rope limbs;
  std::size_t shift;
};

// The low `size` limbs of their sum.
Rope sum_of(Runner& runner, std::span<const Term> terms, std::size_t size,
            const Numeration& numeration);

// These work modulo B^a.size(), and `b` is no longer than `a`.
Rope plus(Runner& runner, const Rope& a, const Rope& b);
Rope minus(Runner& runner, const Rope& a, const Rope& b);

// With one more limb, for bits in [0, 64).
Rope shifted_left(Runner& runner, const Rope& a, unsigned bits);

Rope quotient_by_limb(Runner& runner, const Rope& a, Limb divisor);
Limb remainder_by_limb(Runner& runner, const Rope& a, Limb divisor);

Residue61 residue_of_groups(Runner& runner, const Rope& groups, Limb radix);

}  // namespace bigmul::detail

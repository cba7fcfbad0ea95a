// Multiplies out the Q of a lean sum. The power of the constant is about half of it, and is the
// same for a whole depth of the tree, so it is transformed once.
#pragma once

#include <bigmul/integer.hpp>

#include <optional>
#include <vector>

#include "multiply/prepared.hpp"
#include "pi/leaf.hpp"

namespace bigmul::detail {

// Threads may share one.
class Denominators {
 public:
  // For the depths from `top` to `bottom` in the tree that halves `range`.
  Denominators(TermRange range, unsigned top, unsigned bottom);

  // The room that `find` needs.
  [[nodiscard]] std::size_t size_of(const LeanSum& sum, unsigned depth) const;

  // Q without its twos / 64 low zero limbs, for the sum of a part at that depth. It is trimmed.
  [[nodiscard]] ConstLimbs find(Limbs room, const LeanSum& sum, TermRange part,
                                unsigned depth) const;

 private:
  struct Power {
    std::uint64_t exponent;
    Integer value;
    std::optional<PreparedFactor> factor;  // borrows the value
  };

  std::vector<Power> by_depth_;
};

}  // namespace bigmul::detail

// As spills.hpp, for a product that has a group in each limb.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>

#include "runtime/types.hpp"

namespace bigmul::detail {

// groups += amount, in a radix below 2^62. Returns what is carried out, which may be negative.
inline SignedDoubleLimb add_to_groups(Limbs groups, SignedDoubleLimb amount, Limb radix) {
  const auto divisor = static_cast<std::int64_t>(radix);
  for (std::size_t i = 0; amount != 0 && i < groups.size(); ++i) {
    const SignedDoubleLimb sum = amount + groups[i];
    // A carry that runs far does so in ones, and most others fit a limb.
    if (const auto narrow = static_cast<std::int64_t>(sum); narrow != sum) {
      amount = sum / divisor;
    } else if (narrow > -divisor && narrow < 2 * divisor) {
      amount = narrow >= divisor ? 1 : 0;
    } else {
      amount = narrow / divisor;
    }
    const auto rest = static_cast<std::int64_t>(sum - amount * divisor);
    groups[i] = static_cast<Limb>(rest < 0 ? rest + divisor : rest);
    if (rest < 0) --amount;
  }
  return amount;
}

// Adds spills[i] at group (i + 1) * segment_size, and drops what passes the end of the result. A
// carry stops at the next spill and goes on with it, so the work is linear whatever the operands.
inline void add_group_spills(Limbs result, std::span<const SignedDoubleLimb> spills,
                             std::size_t segment_size, Limb radix) {
  SignedDoubleLimb carry = 0;
  for (const SignedDoubleLimb spill : spills) {
    if (result.size() <= segment_size) return;
    result = result.subspan(segment_size);
    carry =
        add_to_groups(result.first(std::min(segment_size, result.size())), carry + spill, radix);
  }
}

}  // namespace bigmul::detail

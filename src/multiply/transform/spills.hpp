// Adding up the carries between separately written segments of a product.
#pragma once

#include <algorithm>
#include <cassert>
#include <span>

#include "runtime/types.hpp"

namespace bigmul::detail {

// a += amount. Returns what is carried out of `a`, which may be negative.
inline SignedDoubleLimb add_signed(Limbs a, SignedDoubleLimb amount) {
  for (std::size_t i = 0; amount != 0 && i < a.size(); ++i) {
    amount += a[i];
    a[i] = static_cast<Limb>(amount);
    amount >>= kLimbBits;
  }
  return amount;
}

// Adds spills[i] at byte (i + 1) * segment_bytes, which is at least 8. If the last falls at the end
// of the result, returns what is carried out. A carry stops at the next spill and goes on with it,
// so the work is linear whatever the operands.
inline SignedDoubleLimb add_spills(Limbs result, std::span<const SignedDoubleLimb> spills,
                                   std::size_t segment_bytes) {
  assert(segment_bytes >= sizeof(Limb));
  SignedDoubleLimb carry = 0;
  std::size_t next = 0;  // the limb that `carry` goes into
  std::size_t byte = 0;
  for (const SignedDoubleLimb spill : spills) {
    byte += segment_bytes;
    const std::size_t limb = std::min(byte / sizeof(Limb), result.size());
    carry = add_signed(result.subspan(next, limb - next), carry);
    if (limb == result.size()) return carry + spill;
    const auto shift = static_cast<unsigned>(8 * (byte % sizeof(Limb)));
    carry += result[limb];
    carry += static_cast<Limb>(spill) << shift;
    result[limb] = static_cast<Limb>(carry);
    carry = (carry >> kLimbBits) + (spill >> (kLimbBits - shift));
    next = limb + 1;
  }
  assert(false && "the spills end before the result does");
  return carry;
}

}  // namespace bigmul::detail

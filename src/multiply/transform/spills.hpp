// Adding up the carries between separately written segments of a product.
#pragma once

#include <algorithm>
#include <array>
#include <cassert>
#include <span>

#include "runtime/pieces.hpp"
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

// Adds spills[i] at byte first_byte + i * segment_bytes, and returns what is carried out. A carry
// stops at the next spill and goes on with it, so the work is linear whatever the operands.
inline SignedDoubleLimb add_inner_spills(Limbs result, std::span<const SignedDoubleLimb> spills,
                                         std::size_t first_byte, std::size_t segment_bytes) {
  SignedDoubleLimb carry = 0;
  std::size_t next = 0;  // the limb that `carry` goes into
  std::size_t byte = first_byte;
  for (const SignedDoubleLimb spill : spills) {
    const std::size_t limb = byte / sizeof(Limb);
    carry = add_signed(result.subspan(next, limb - next), carry);
    const auto shift = static_cast<unsigned>(8 * (byte % sizeof(Limb)));
    carry += result[limb];
    carry += static_cast<Limb>(spill) << shift;
    result[limb] = static_cast<Limb>(carry);
    carry = (carry >> kLimbBits) + (spill >> (kLimbBits - shift));
    next = limb + 1;
    byte += segment_bytes;
  }
  return add_signed(result.subspan(next), carry);
}

// Adds spills[i] at byte (i + 1) * segment_bytes, which is at least 8. They reach the end of the
// result. If one falls just there, returns what is carried out. Uses threads.
inline SignedDoubleLimb add_spills(Limbs result, std::span<const SignedDoubleLimb> spills,
                                   std::size_t segment_bytes) {
  assert(segment_bytes >= sizeof(Limb) && spills.size() * segment_bytes >= result.size_bytes());
  const std::size_t inner = (result.size_bytes() - 1) / segment_bytes;
  constexpr std::size_t kLeastSpills = 4096;
  const Pieces pieces(inner, kLeastSpills);
  if (pieces.count() == 1) {
    return add_inner_spills(result, spills.first(inner), segment_bytes, segment_bytes) +
           spills[inner];
  }

  // A piece has the limbs from its first spill up to that of the next piece.
  const auto first_byte = [&](std::size_t i) { return (pieces.begin(i) + 1) * segment_bytes; };
  const auto limbs = [&](std::size_t i) {
    return result.first(std::min(first_byte(i + 1) / sizeof(Limb), result.size()))
        .subspan(first_byte(i) / sizeof(Limb));
  };
  std::array<SignedDoubleLimb, Pieces::kMost> carries;
  pieces.for_each([&](std::size_t i) {
    carries[i] = add_inner_spills(limbs(i), pieces.of(spills, i), first_byte(i) % sizeof(Limb),
                                  segment_bytes);
  });
  SignedDoubleLimb carry = 0;
  for (std::size_t i = 0; i < pieces.count(); ++i) carry = add_signed(limbs(i), carry) + carries[i];
  return carry + spills[inner];
}

}  // namespace bigmul::detail

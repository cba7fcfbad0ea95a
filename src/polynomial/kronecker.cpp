// Kronecker substitution: evaluate both polynomials at 2^w, multiply the values, and read the
// product's coefficients back as its digits in base 2^w. The slots of w bits are wide enough for
// every coefficient to be less than 2^(w-1) in size.
#include "polynomial/kronecker.hpp"

#include <algorithm>
#include <bit>

#include "integer/access.hpp"
#include "natural/word.hpp"
#include "polynomial/wrap.hpp"

namespace bigmul::detail {
namespace {

std::size_t widest(Coefficients a) {
  std::size_t bits = 0;
  for (const Integer& x : a) bits = std::max<std::size_t>(bits, x.bit_length());
  return bits;
}

// The value at 2^slot_bits of the terms with one sign, without that sign.
Integer pack_magnitudes(Coefficients a, std::size_t slot_bits, int sign) {
  return make_integer(a.size() * slot_bits / kLimbBits + 2, false, [&](Limbs packed) {
    assign(packed, {});
    for (std::size_t i = 0; i < a.size(); ++i) {
      if (a[i].sign() != sign) continue;
      std::size_t at = i * slot_bits / kLimbBits;
      const unsigned shift = i * slot_bits % kLimbBits;
      for (const Limb limb : a[i].limbs()) {
        packed[at] |= limb << shift;
        packed[++at] = shifted_in(0, limb, shift);
      }
    }
  });
}

Integer pack(Coefficients a, std::size_t slot_bits) {
  Integer value = pack_magnitudes(a, slot_bits, 1);
  if (std::ranges::any_of(a, &Integer::is_negative)) value -= pack_magnitudes(a, slot_bits, -1);
  return value;
}

// The terms below a slot sum to less than half its unit, so they borrow from it just when the bit
// below it is set. A coefficient is therefore its slot, read as signed, plus that bit.
std::vector<Integer> unpack(const Integer& value, std::size_t count, std::size_t slot_bits) {
  const ConstLimbs packed = value.limbs();
  const auto limb = [&](std::size_t at) { return at < packed.size() ? packed[at] : 0; };
  const ScratchLimbs scratch(divide_up(slot_bits, kLimbBits));
  const Limbs slot = scratch.limbs();
  const auto top_bits = static_cast<unsigned>((slot_bits - 1) % kLimbBits + 1);

  std::vector<Integer> result;
  result.reserve(count);
  bool borrowed = false;
  for (std::size_t i = 0; i < count; ++i) {
    const std::size_t at = i * slot_bits / kLimbBits;
    const unsigned shift = i * slot_bits % kLimbBits;
    for (std::size_t j = 0; j < slot.size(); ++j) {
      slot[j] = shifted_out(limb(at + j + 1), limb(at + j), shift);
    }
    // Below zero, the size of slot + bit is the slot's complement plus the bit's.
    const bool negative = (slot.back() >> (top_bits - 1) & 1) != 0;
    for (Limb& part : slot) part ^= mask_if(negative);
    slot.back() &= low_mask(top_bits);
    increment(slot, negative != borrowed ? 1 : 0);
    result.push_back(Integer::from_limbs(slot, negative != value.is_negative()));
    borrowed = negative;
  }
  return result;
}

}  // namespace

std::vector<Integer> multiply_by_kronecker(Coefficients a, Coefficients b) {
  const std::size_t count = product_size(a.size(), b.size());
  const std::size_t terms = std::min(a.size(), b.size());
  const std::size_t slot_bits =
      widest(a) + widest(b) + static_cast<std::size_t>(std::bit_width(terms - 1)) + 1;
  require_room(DoubleLimb{count} * slot_bits);
  Integer value = pack(a, slot_bits);
  if (a.data() == b.data() && a.size() == b.size()) {
    value *= value;
  } else {
    value *= pack(b, slot_bits);
  }
  return unpack(value, count, slot_bits);
}

}  // namespace bigmul::detail

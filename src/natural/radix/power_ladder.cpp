#include "natural/radix/power_ladder.hpp"

#include <array>
#include <bit>

#include "kernels/linear.hpp"
#include "natural/power.hpp"
#include "runtime/scratch.hpp"

namespace bigmul::detail {

RadixPower::RadixPower(unsigned base, std::size_t exponent) {
  const auto twos = static_cast<unsigned>(std::countr_zero(base));
  const std::array<Limb, 1> odd = {base >> twos};
  const std::size_t room = exponent * static_cast<unsigned>(std::bit_width(odd[0])) / kLimbBits + 2;
  storage_ = Buffer<Limb>(room);
  const Limbs limbs = storage_.span();
  const std::size_t size = raise(limbs, ScratchLimbs(room).limbs(), odd, exponent);
  limbs[size] = shift_left(limbs.first(size), limbs.first(size), twos * exponent % kLimbBits);
  factor_ = trimmed(limbs.first(size + 1));
  zero_limbs_ = twos * exponent / kLimbBits;
}

RadixPower RadixPower::squared() const {
  RadixPower result;
  result.storage_ = Buffer<Limb>(2 * factor_.size());
  const Limbs limbs = result.storage_.span();
  square(limbs, factor_);
  const std::size_t new_zeros = limbs[0] == 0 ? 1 : 0;  // the low limb had under 64 zero bits
  result.factor_ = trimmed(limbs.subspan(new_zeros));
  result.zero_limbs_ = 2 * zero_limbs_ + new_zeros;
  return result;
}

std::vector<RadixPower> power_ladder(unsigned base, std::size_t exponent, unsigned count) {
  std::vector<RadixPower> powers;
  powers.reserve(count);
  if (count != 0) powers.emplace_back(base, exponent);
  while (powers.size() < count) powers.push_back(powers.back().squared());
  return powers;
}

}  // namespace bigmul::detail

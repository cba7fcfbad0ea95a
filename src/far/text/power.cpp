#include "far/text/power.hpp"

#include <bit>

#include "far/damage.hpp"
#include "far/product/product.hpp"
#include "far/residue.hpp"
#include "natural/radix.hpp"

namespace bigmul::detail {
namespace {

std::size_t zero_limbs_of(unsigned base, std::size_t exponent) {
  return static_cast<unsigned>(std::countr_zero(base)) * exponent / kLimbBits;
}

// Within a limb or two, and not too few.
std::size_t factor_limbs(unsigned base, std::size_t exponent) {
  return fraction_limbs(exponent, base) - 1 - zero_limbs_of(base, exponent);
}

}  // namespace

FarPower::FarPower(FarSpace space, unsigned base, std::size_t exponent)
    : space_(space), base_(base), exponent_(exponent), zero_limbs_(zero_limbs_of(base, exponent)) {
  const auto find = [&] {
    if (space.suits_one_task(factor_limbs(base, exponent))) return find_in_memory();
    find_from(FarPower(space, base, exponent / 2));
  };
  space.step({"power", base, exponent}, find, factor_);
}

FarPower FarPower::squared() const {
  FarPower square = *this;
  square.exponent_ *= 2;
  square.zero_limbs_ = zero_limbs_of(base_, square.exponent_);
  space_.step(
      {"power", base_, square.exponent_}, [&] { square.find_from(*this); }, square.factor_);
  return square;
}

std::uint64_t FarPower::bit_length() const {
  const std::size_t size = factor().size();
  return (zero_limbs_ + size) * kLimbBits - leading_zeros(space_.limb(factor(), size - 1));
}

void FarPower::find_in_memory() {
  const auto compute = [&](std::size_t, const Buffer<Limb>&) {
    const RadixPower power(base_, exponent_);
    require_sound(Residue61::of(power.factor()) * Residue61::limb_radix().power(zero_limbs_) ==
                      Residue61(base_).power(exponent_),
                  "a power");
    TaskOutput output{Buffer<Limb>(power.factor().size()), power.factor().size()};
    std::ranges::copy(power.factor(), output.storage.span().begin());
    return output;
  };
  const std::size_t size = factor_limbs(base_, exponent_);
  factor_ =
      FarNumber(space_.runner()
                    .run({1, Footprint::whole, 0, size, product_work(size, size), nullptr, compute})
                    .limbs);
}

void FarPower::find_from(const FarPower& half) {
  Runner& runner = space_.runner();
  const Rope root = half.factor().rope();
  Rope power = whole_product(runner, root, root);
  if (exponent_ % 2 != 0) power = whole_product(runner, power, Rope::filled(1, base_));
  const FarSpan factor(power.from(zero_limbs_ - 2 * half.zero_limbs_));
  const std::size_t size = std::min(space_.trimmed(factor).size(), factor_limbs(base_, exponent_));
  factor_ = FarNumber(factor.first(size).rope());
}

}  // namespace bigmul::detail

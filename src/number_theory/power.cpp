#include "number_theory/power.hpp"

#include <algorithm>
#include <bit>
#include <cassert>

#include "kernels/linear.hpp"
#include "natural/word.hpp"

namespace bigmul::detail {
namespace {

constexpr unsigned kMaxWidth = 10;
constexpr std::size_t kMaxTableLimbs = std::size_t{1} << 24;

// Windows of w bits cost 2^(w - 1) products for the table, and then one for every w + 1 bits or for
// every set bit, whichever is fewer.
unsigned window_width(const Integer& exponent, std::size_t element_size) {
  const std::uint64_t ones = exponent.popcount();
  const auto cost = [&](unsigned width) {
    return (std::uint64_t{1} << (width - 1)) + std::min(ones, exponent.bit_length() / (width + 1));
  };
  unsigned width = 1;
  while (width < kMaxWidth && element_size << width <= kMaxTableLimbs &&
         cost(width + 1) < cost(width)) {
    ++width;
  }
  return width;
}

// Reads an exponent from the top as odd windows, with runs of zeros between them.
class Windows {
 public:
  Windows(const Integer& exponent, unsigned width)
      : limbs_(exponent.limbs()), unread_(exponent.bit_length()), width_(width) {}

  // The position of the lowest bit read so far.
  [[nodiscard]] std::uint64_t position() const { return unread_; }

  // The next window, or zero at the end.
  Limb next() {
    while (unread_ != 0) {
      const Limb ahead = peek();
      if (ahead == 0) {
        unread_ -= std::min<std::uint64_t>(unread_, kLimbBits);
        continue;
      }
      unread_ -= static_cast<unsigned>(std::countl_zero(ahead));
      const Limb window = peek() >> (kLimbBits - width_);
      const auto zeros = static_cast<unsigned>(std::countr_zero(window));
      unread_ -= width_ - zeros;
      return window >> zeros;
    }
    return 0;
  }

 private:
  // The next bits, at the top of a limb. Zeros follow the last.
  [[nodiscard]] Limb peek() const {
    const std::size_t index = (unread_ - 1) / kLimbBits;
    const DoubleLimb pair =
        DoubleLimb{limbs_[index]} << kLimbBits | (index == 0 ? 0 : limbs_[index - 1]);
    return high_limb(pair << (-unread_ % kLimbBits));
  }

  ConstLimbs limbs_;
  std::uint64_t unread_;
  unsigned width_;
};

}  // namespace

void raise(const Ring& ring, Limbs result, const Integer& base, const Integer& exponent) {
  assert(!exponent.is_zero());
  const unsigned width = window_width(exponent, ring.element_size());
  const std::size_t count = std::size_t{1} << (width - 1);
  const Elements odd_powers(ring, count);
  ring.enter(odd_powers[0], base);
  if (count > 1) ring.multiply(result, odd_powers[0], odd_powers[0]);
  for (std::size_t i = 1; i < count; ++i) ring.multiply(odd_powers[i], odd_powers[i - 1], result);

  Windows windows(exponent, width);
  assign(result, odd_powers[windows.next() / 2]);
  for (std::uint64_t position = windows.position(); position != 0;) {
    const Limb window = windows.next();
    for (; position != windows.position(); --position) ring.multiply(result, result, result);
    if (window != 0) ring.multiply(result, result, odd_powers[window / 2]);
  }
}

Integer power(const Ring& ring, const Integer& base, const Integer& exponent) {
  if (exponent.is_zero()) return 1 % ring.modulus();
  const Elements result(ring, 1);
  raise(ring, result[0], base, exponent);
  return ring.leave(result[0]);
}

// From the low bit up, the other products overlap the chain of squares, and so cost nothing. The
// power is found both modulo the odd part of the modulus and modulo B, and the two are then joined.
Limb limb_power(Limb base, const Integer& exponent, Limb modulus) {
  assert(base < modulus);
  const Limb twos_mask = (modulus & -modulus) - 1;
  const OddModulus odd(modulus >> trailing_zeros(modulus));
  const Limb one = -odd.value() % odd.value();  // in Montgomery's form, as `square` is
  Limb square = low_limb(join_limbs(base, 0) % odd.value());
  Limb residue = odd.reduce(one);  // plain, and its products with those stay so
  Limb wrapped = 1;
  const ConstLimbs bits = exponent.limbs();
  for (std::uint64_t i = 0, end = exponent.bit_length(); i != end; ++i) {
    const Limb set = mask_if((bits[i / kLimbBits] >> i % kLimbBits & 1) != 0);
    const Limb factor = (square & set) | (one & ~set);
    square = odd.reduce(DoubleLimb{square} * square);
    residue = odd.reduce(DoubleLimb{residue} * factor);
    wrapped *= (base & set) | (1 & ~set);
    base *= base;
  }
  return residue + odd.value() * ((wrapped - residue) * odd.inverse() & twos_mask);
}

}  // namespace bigmul::detail

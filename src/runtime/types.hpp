// The vocabulary of the library's inside.
#pragma once

#include <bigmul/limbs.hpp>

#include <bit>
#include <cstddef>
#include <span>

namespace bigmul::detail {

static_assert(std::endian::native == std::endian::little, "digits are read from limbs as bytes");

// Views of a magnitude, least significant limb first. Comments write B for 2^64.
using Limbs = std::span<Limb>;
using ConstLimbs = std::span<const Limb>;

__extension__ using DoubleLimb = unsigned __int128;
__extension__ using SignedDoubleLimb = __int128;

inline constexpr unsigned kLimbBits = 64;
inline constexpr std::size_t kCacheLine = 64;

constexpr Limb low_limb(DoubleLimb x) { return static_cast<Limb>(x); }
constexpr Limb high_limb(DoubleLimb x) { return static_cast<Limb>(x >> kLimbBits); }

// 2^bits - 1, for bits in [1, 64].
constexpr Limb low_mask(unsigned bits) { return ~Limb{0} >> (kLimbBits - bits); }

constexpr std::size_t divide_up(std::size_t x, std::size_t step) { return (x + step - 1) / step; }
constexpr std::size_t round_up(std::size_t x, std::size_t step) {
  return divide_up(x, step) * step;
}

}  // namespace bigmul::detail

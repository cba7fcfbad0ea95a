// What the inline part of <bigmul/limbs.hpp> stands on. Not for direct use.
#pragma once

#include <bigmul/api.h>

#include <array>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <span>

namespace bigmul {

using Limb = std::uint64_t;
enum class Algorithm;

namespace detail {

// These check the contract. Without an algorithm, every argument fits in a register.
BIGMUL_API void multiply_limbs(std::span<Limb> product, std::span<const Limb> a,
                               std::span<const Limb> b);
BIGMUL_API void multiply_limbs(std::span<Limb> product, std::span<const Limb> a,
                               std::span<const Limb> b, Algorithm algorithm);
BIGMUL_API void square_limbs(std::span<Limb> product, std::span<const Limb> a);

// The same for each shape of up to kDirectSize limbs, indexed by the sizes less one. Such a product
// takes a few dozen cycles, so it is worth reaching in a single call. Programs are compiled against
// these tables, so their layout is fixed for good.
inline constexpr std::size_t kDirectSize = 8;
using DirectProduct = void (*)(std::span<Limb>, std::span<const Limb>, std::span<const Limb>);
using DirectSquare = void (*)(std::span<Limb>, std::span<const Limb>);
BIGMUL_API extern std::array<std::atomic<DirectProduct>, kDirectSize * kDirectSize> direct_products;
BIGMUL_API extern std::array<std::atomic<DirectSquare>, kDirectSize> direct_squares;

// For spans that are not empty. They overlap just when the operand's last limb lies less than their
// two sizes past the product's first, and one unsigned comparison tests both sides of that.
inline bool overlap(std::span<const Limb> product, std::span<const Limb> operand) {
  const auto last = reinterpret_cast<std::uintptr_t>(&operand.back());
  return last - reinterpret_cast<std::uintptr_t>(product.data()) <
         product.size_bytes() + operand.size_bytes() - sizeof(Limb);
}

// Does a valid product of Size by Size limbs, and returns whether this was one. One multiplication
// or four take less time than a call.
template <std::size_t Size>
[[gnu::always_inline]] inline bool multiply_in_line(std::span<Limb> product,
                                                    std::span<const Limb> a,
                                                    std::span<const Limb> b) {
  if (a.size() != Size || b.size() != Size || product.size() != 2 * Size || overlap(product, a) ||
      overlap(product, b)) {
    return false;
  }
  // The low limb of x y + z + carry, whose high limb replaces the carry.
  const auto step = [](Limb x, Limb y, Limb z, Limb& carry) {
    __extension__ const auto whole = static_cast<unsigned __int128>(x) * y;
    auto low = static_cast<Limb>(whole);
    auto high = static_cast<Limb>(whole >> 64);
    high += __builtin_add_overflow(low, z, &low) ? Limb{1} : Limb{0};
    carry = high + (__builtin_add_overflow(low, carry, &low) ? Limb{1} : Limb{0});
    return low;
  };
  Limb carry = 0;
  product[0] = step(a[0], b[0], 0, carry);
  if constexpr (Size == 2) {
    const Limb middle = step(a[1], b[0], 0, carry);
    const Limb above = carry;
    carry = 0;
    product[1] = step(a[0], b[1], middle, carry);
    product[2] = step(a[1], b[1], above, carry);
  }
  product[2 * Size - 1] = carry;
  return true;
}

}  // namespace detail
}  // namespace bigmul

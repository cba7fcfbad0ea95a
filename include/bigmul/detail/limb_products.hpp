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

// The same again with no checks, for sizes that are known when a program is compiled.
using UncheckedProduct = void (*)(Limb* product, const Limb* a, const Limb* b);
using UncheckedSquare = void (*)(Limb* product, const Limb* a);
BIGMUL_API extern std::array<std::atomic<UncheckedProduct>, kDirectSize * kDirectSize>
    unchecked_products;
BIGMUL_API extern std::array<std::atomic<UncheckedSquare>, kDirectSize> unchecked_squares;

// Quickest with the shorter operand first.
inline UncheckedProduct unchecked_product(std::size_t a_size, std::size_t b_size) {
  return unchecked_products[(a_size - 1) * kDirectSize + b_size - 1].load(
      std::memory_order_relaxed);
}

// For spans that are not empty. They overlap just when the operand's last limb lies less than their
// two sizes past the product's first, and one unsigned comparison tests both sides of that.
inline bool overlap(std::span<const Limb> product, std::span<const Limb> operand) {
  const auto last = reinterpret_cast<std::uintptr_t>(&operand.back());
  return last - reinterpret_cast<std::uintptr_t>(product.data()) <
         product.size_bytes() + operand.size_bytes() - sizeof(Limb);
}

// The low limb of x y + z + carry, whose high limb replaces the carry.
[[gnu::always_inline]] inline Limb multiply_step(Limb x, Limb y, Limb z, Limb& carry) {
  Limb low = 0;
  Limb high = 0;
#if defined(__x86_64__)
  // GCC's own code for this has a quarter more instructions. Braces hold both of its dialects.
  asm("mul{q %3| %3}" : "=a"(low), "=d"(high) : "0"(y), "r"(x) : "cc");
  const auto add = [&](Limb term) {
    if (__builtin_constant_p(term) && term == 0) return;
    asm("add{q %2, %0| %0, %2}; adc{q $0, %1| %1, 0}" : "+r"(low), "+r"(high) : "r"(term) : "cc");
  };
#else
  __extension__ const auto whole = static_cast<unsigned __int128>(x) * y;
  low = static_cast<Limb>(whole);
  high = static_cast<Limb>(whole >> 64);
  const auto add = [&](Limb term) {
    high += __builtin_add_overflow(low, term, &low) ? Limb{1} : Limb{0};
  };
#endif
  add(z);
  add(carry);
  carry = high;
  return low;
}

// A few multiplications take less time than a call.
template <std::size_t ASize, std::size_t BSize>
[[gnu::always_inline]] inline void product_in_line(Limb* product, const Limb* a, const Limb* b) {
  std::array<Limb, BSize> above{};  // the sum so far, beyond the limbs that are written
#pragma GCC unroll 8
  for (std::size_t i = 0; i < ASize; ++i) {
    const Limb factor = a[i];
    Limb carry = 0;
    product[i] = multiply_step(factor, b[0], above[0], carry);
#pragma GCC unroll 8
    for (std::size_t j = 1; j < BSize; ++j) {
      (i + 1 < ASize ? above[j - 1] : product[i + j]) =
          multiply_step(factor, b[j], above[j], carry);
    }
    (i + 1 < ASize ? above[BSize - 1] : product[i + BSize]) = carry;
  }
}

// For operands of Size limbs each. Does the product if it is valid, and returns whether it was.
template <std::size_t Size>
[[gnu::always_inline]] inline bool multiply_in_line(std::span<Limb> product,
                                                    std::span<const Limb> a,
                                                    std::span<const Limb> b) {
  if (product.size() != 2 * Size || overlap(product, a.first<Size>()) ||
      overlap(product, b.first<Size>())) [[unlikely]] {
    return false;
  }
  product_in_line<Size, Size>(product.data(), a.data(), b.data());
  return true;
}

}  // namespace detail
}  // namespace bigmul

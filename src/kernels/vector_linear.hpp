// The linear-time loops that gain from vectors. kernels/linear.hpp states their contracts.
#pragma once

#include "kernels/lanes.hpp"

namespace bigmul::detail {

// From the top down, so that the result may start above `a`. Takes bits in [1, 64).
template <class Lanes>
Limb vector_shift_left(Limb* result, const Limb* a, std::size_t size, unsigned bits) {
  if (size == 0) return 0;
  const unsigned rest = kLimbBits - bits;
  const Limb shifted_out = a[size - 1] >> rest;
  while (size > Lanes::kWidth) {
    size -= Lanes::kWidth;
    Lanes::store(result + size, Lanes::load(a + size) << bits | Lanes::load(a + size - 1) >> rest);
  }
  while (--size != 0) result[size] = a[size] << bits | a[size - 1] >> rest;
  result[0] = a[0] << bits;
  return shifted_out;
}

// From the bottom up, so that the result may start below `a`. Takes bits in [1, 64).
template <class Lanes>
Limb vector_shift_right(Limb* result, const Limb* a, std::size_t size, unsigned bits) {
  if (size == 0) return 0;
  const unsigned rest = kLimbBits - bits;
  const Limb shifted_out = a[0] << rest;
  std::size_t i = 0;
  for (; i + Lanes::kWidth < size; i += Lanes::kWidth) {
    Lanes::store(result + i, Lanes::load(a + i) >> bits | Lanes::load(a + i + 1) << rest);
  }
  for (; i + 1 < size; ++i) result[i] = a[i] >> bits | a[i + 1] << rest;
  result[i] = a[i] >> bits;
  return shifted_out;
}

// Adds or subtracts kCount vectors. Each lane takes the carry that the lane below makes by itself,
// so nothing waits on a chain. That is right unless a lane wraps on taking it, as random limbs
// never do: then this returns false and changes nothing. The top lane of `carries` is all ones for
// a carry, on the way in and on the way out.
template <class Lanes, Sign Operation, std::size_t kCount>
BIGMUL_INLINE bool add_vectors(Limb* result, const Limb* a, const Limb* b,
                               typename Lanes::Words& carries) {
  using Words = typename Lanes::Words;
  using Signed = decltype(Words{} < Words{});
  constexpr bool kAdding = Operation == Sign::plus;
  // With the top bit flipped, a signed comparison orders limbs. AVX2 has no other.
  const auto top_bit = __builtin_bit_cast(Signed, Lanes::splat(Limb{1} << (kLimbBits - 1)));
  std::array<Words, kCount> sums;
  Words made = carries;
  Signed wrapped{};
  BIGMUL_UNROLL
  for (std::size_t i = 0; i < kCount; ++i) {
    const Words x = Lanes::load(a + i * Lanes::kWidth) ^ top_bit;
    const Words y = Lanes::load(b + i * Lanes::kWidth);
    const Words plain = kAdding ? x + y : x - y;
    const auto before = __builtin_bit_cast(Signed, x);
    const auto between = __builtin_bit_cast(Signed, plain);
    const Words below = made;
    made = __builtin_bit_cast(Words, kAdding ? between < before : between > before);
    const Words taken = Lanes::template shift_in<1>(made, below);
    const auto after = __builtin_bit_cast(Signed, kAdding ? plain - taken : plain + taken);
    wrapped |= kAdding ? after < between : after > between;
    sums[i] = __builtin_bit_cast(Words, after ^ top_bit);
  }
  const auto any = __builtin_bit_cast(Words, wrapped);
  if (Lanes::any_common_bit(any, any)) [[unlikely]] {
    return false;
  }
  BIGMUL_UNROLL
  for (std::size_t i = 0; i < kCount; ++i) Lanes::store(result + i * Lanes::kWidth, sums[i]);
  carries = made;
  return true;
}

// a + b or a - b. Short operands go to Scalar, and so that no input is slower than a carry chain,
// one does all that follows the first carry to run through a limb.
template <class Lanes, Sign Operation, auto Scalar>
Limb vector_add(Limb* result, const Limb* a, const Limb* b, std::size_t size) {
  constexpr std::size_t kWidth = Lanes::kWidth;
  constexpr std::size_t kLeastSize = 20;
  // A store that straddles vectors takes twice as long, which a long sum is worth avoiding.
  constexpr std::size_t kAlignFrom = 96;
  if (size < kLeastSize) return Scalar(result, a, b, size);
  const std::size_t head = -(reinterpret_cast<std::uintptr_t>(result) / sizeof(Limb)) % kWidth;
  std::size_t i = size < kAlignFrom ? 0 : head;
  auto carries = Lanes::splat(i == 0 ? 0 : -ripple<Operation>(result, a, b, i));
  while (i + 4 * kWidth <= size &&
         add_vectors<Lanes, Operation, 4>(result + i, a + i, b + i, carries)) {
    i += 4 * kWidth;
  }
  while (i + kWidth <= size &&
         add_vectors<Lanes, Operation, 1>(result + i, a + i, b + i, carries)) {
    i += kWidth;
  }
  const Limb carry = -Lanes::lane(carries, kWidth - 1);
  return i == size ? carry : ripple<Operation>(result + i, a + i, b + i, size - i, carry);
}

// Multiplies kCount vectors by a factor below 2^32, as add_vectors adds them. What a lane takes
// from the one below is less than the factor, so it seldom wraps. The top lane of `highs` is the
// carry.
template <class Lanes, std::size_t kCount>
BIGMUL_INLINE bool multiply_vectors(Limb* product, const Limb* a, typename Lanes::Words factor,
                                    typename Lanes::Words& highs) {
  using Words = typename Lanes::Words;
  std::array<Words, kCount> limbs;
  Words high = highs;
  Words wrapped{};
  BIGMUL_UNROLL
  for (std::size_t i = 0; i < kCount; ++i) {
    const Words x = Lanes::load(a + i * Lanes::kWidth);
    const Words lower = Lanes::multiply_low32(x, factor);
    const Words upper = Lanes::multiply_low32(x >> 32, factor);
    const Words low = lower + (upper << 32);
    const Words below = high;
    high = (upper + (lower >> 32)) >> 32;
    limbs[i] = low + Lanes::template shift_in<1>(high, below);
    wrapped |= low & ~limbs[i];  // adding so little clears the top bit only by wrapping
  }
  if (Lanes::any_common_bit(wrapped, Lanes::splat(Limb{1} << (kLimbBits - 1)))) [[unlikely]] {
    return false;
  }
  BIGMUL_UNROLL
  for (std::size_t i = 0; i < kCount; ++i) Lanes::store(product + i * Lanes::kWidth, limbs[i]);
  highs = high;
  return true;
}

// a * factor. Most built-in factors are below 2^32, and Scalar does the others.
template <class Lanes, auto Scalar>
Limb vector_multiply_limb(Limb* product, const Limb* a, std::size_t size, Limb factor) {
  constexpr std::size_t kWidth = Lanes::kWidth;
  constexpr std::size_t kLeastSize = 128 / kWidth;
  if (size < kLeastSize || factor >> 32 != 0) return Scalar(product, a, size, factor);
  const auto factors = Lanes::splat(factor);
  typename Lanes::Words highs{};
  std::size_t i = 0;
  while (i + 4 * kWidth <= size && multiply_vectors<Lanes, 4>(product + i, a + i, factors, highs)) {
    i += 4 * kWidth;
  }
  while (i + kWidth <= size && multiply_vectors<Lanes, 1>(product + i, a + i, factors, highs)) {
    i += kWidth;
  }
  Limb carry = Lanes::lane(highs, kWidth - 1);
  for (; i != size; ++i) product[i] = plain::multiply_add(a[i], factor, 0, carry);
  return carry;
}

}  // namespace bigmul::detail

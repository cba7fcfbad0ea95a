// Perfect powers in about the time of a few products, after Bernstein, "Detecting perfect powers in
// essentially linear time" (1998).
//
// An odd number has just one root of each odd degree k modulo a power of two. A true root has a
// k-th of the number's bits, so it is found from the low bits alone, and at a cost that falls with
// k. A false one is known by its length.
#include <bigmul/number_theory.hpp>

#include <algorithm>
#include <optional>
#include <utility>

#include "natural/primes.hpp"
#include "natural/word.hpp"

namespace bigmul {
namespace detail {
namespace {

// Modulo B.
Limb wrapping_power(Limb base, Limb exponent) {
  Limb result = 1;
  for (; exponent != 0; exponent /= 2, base *= base) {
    if (exponent % 2 != 0) result *= base;
  }
  return result;
}

// |a| modulo B^size.
Integer low_limbs(const Integer& a, std::size_t size) {
  return Integer::from_limbs(a.limbs().first(std::min(size, a.limbs().size())));
}

// a base^exponent modulo B^size.
Integer times_power(const Integer& a, Integer base, Limb exponent, std::size_t size) {
  Integer result = low_limbs(a, size);
  for (;; base = low_limbs(base * base, size)) {
    if (exponent % 2 != 0) result = low_limbs(result * base, size);
    exponent /= 2;
    if (exponent == 0) return result;
  }
}

// The y with odd y^k = 1 modulo B^size. Newton's step is y (k + 1 - odd y^k) / k.
Integer inverse_root(const Integer& odd, Limb k, std::size_t size) {
  // The order of every odd limb divides B, so exponents count modulo B too.
  if (size == 1) return wrapping_power(odd.limbs()[0], -wrapping_inverse(k));
  const Integer y = inverse_root(odd, k, divide_up(size, 2));
  const Integer modulus = Integer(1) << kLimbBits * size;
  Integer multiple = y * (modulus + (k + 1) - times_power(odd, y, k, size));
  // Adding a multiple of the modulus makes the division exact.
  const Integer to_clear = *invert_mod(-modulus, k) * (multiple % k) % k;
  multiple += to_clear << kLimbBits * size;
  return low_limbs(multiple / k, size);
}

// For a positive odd number and a prime k.
std::optional<Integer> exact_root(const Integer& odd, Limb k) {
  if (k == 2) {
    if (odd.limbs()[0] % 8 != 1) return std::nullopt;
    RootRem square = isqrt_rem(odd);
    return square.remainder.is_zero() ? std::optional(std::move(square.root)) : std::nullopt;
  }
  constexpr std::size_t kCheckBits = 32;  // that a false root must happen to have clear
  const std::size_t bits = divide_up(odd.bit_length(), k);
  const std::size_t size = divide_up(bits + kCheckBits, kLimbBits);
  Integer root = size == 1 ? wrapping_power(odd.limbs()[0], wrapping_inverse(k))
                           : times_power(odd, inverse_root(odd, k, size), k - 1, size);
  if (root.bit_length() != bits || pow(root, k) != odd) return std::nullopt;
  return root;
}

}  // namespace
}  // namespace detail

IntegerPower perfect_power(const Integer& n) {
  if (n.bit_length() <= 1) return {n, 1};
  std::uint64_t twos = n.trailing_zeros();
  Integer odd = abs(n) >> twos;
  std::uint64_t exponent = 1;
  const auto take_roots = [&](Limb k) {
    while (twos % k == 0 && (odd == 1 || k < odd.bit_length())) {
      std::optional<Integer> root = odd == 1 ? odd : detail::exact_root(odd, k);
      if (!root) return;
      odd = std::move(*root);
      twos /= k;
      exponent *= k;
    }
  };
  if (!n.is_negative()) take_roots(2);
  detail::for_each_odd_prime(twos != 0 ? twos : odd.bit_length(), take_roots);
  return {n.sign() * (odd << twos), exponent};
}

}  // namespace bigmul

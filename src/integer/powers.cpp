// Powers and roots of Integers.
#include <algorithm>
#include <bit>
#include <cmath>
#include <stdexcept>

#include "integer/access.hpp"
#include "integer/square_root.hpp"

namespace bigmul {

using namespace detail;

namespace {

constexpr std::uint64_t kDoubleRootBits = 44;

// log2(|a| / 2^a.bit_length()), in [-1, 0], for a != 0.
double log2_of_leading(const Integer& a) {
  const ConstLimbs top = a.limbs().last(std::min<std::size_t>(a.limbs().size(), 2));
  const Integer leading = Integer::from_limbs(top);
  return std::log2(std::ldexp(leading.to_double(), -static_cast<int>(leading.bit_length())));
}

std::size_t square_root_size(const Integer& a) {
  if (a.is_negative()) throw std::domain_error("square root of a negative number");
  return divide_up(a.limbs().size(), 2);
}

// The root's floor or one more, for a > 0 and degree > 1.
Integer estimate_root(const Integer& a, std::uint64_t degree) {
  const std::uint64_t whole = a.bit_length() / degree;  // the root has this many bits, or one more
  if (whole <= kDoubleRootBits) {
    // Doubles give the root to within 1/16.
    const double rest = static_cast<double>(a.bit_length() % degree) + log2_of_leading(a);
    const double scale = std::exp2(rest / static_cast<double>(degree));
    return static_cast<std::int64_t>(std::ldexp(scale, static_cast<int>(whole)) + 0.125);
  }
  // From a start x = high 2^low that is at most 2^(low + 1) too large, the Newton step
  // (x^degree - a) / (degree x^(degree - 1)) lands at or above the root, by at most
  // 2 degree 4^low / root, which is below 1/8. What follows is exactly the floor of that.
  const std::uint64_t low = (whole - static_cast<unsigned>(std::bit_width(degree)) - 5) / 2;
  const Integer high = estimate_root(a >> (low * degree), degree) + 1;
  Integer slope = pow(high, degree - 1);
  Integer excess = ((slope * high) << low) - (a >> (low * (degree - 1)));
  slope *= degree;
  return (high << low) - (std::move(excess) + slope - 1) / slope;
}

// The root of a > 0, for degree > 1.
Integer positive_root(const Integer& a, std::uint64_t degree) {
  // Guard bits nearly always tell which side of an integer the root is on, and so spare a power.
  const unsigned guard_bits = a.bit_length() / degree > kDoubleRootBits ? 16 : 0;
  Integer root = estimate_root(a << (guard_bits * degree), degree);
  const bool certain = root.trailing_zeros() < guard_bits;
  root >>= guard_bits;
  if (!certain && pow(root, degree) > a) --root;
  return root;
}

// base^exponent modulo B^2.
DoubleLimb raise_in_registers(DoubleLimb base, std::uint64_t exponent) {
  DoubleLimb power = 1;
  for (; exponent != 0; exponent /= 2, base *= base) {
    if (exponent % 2 != 0) power *= base;
  }
  return power;
}

// power = base^exponent, where `spare` is as long and both have a limb more than that needs.
// Returns the limbs used.
std::size_t raise(Limbs power, Limbs spare, ConstLimbs base, std::uint64_t exponent) {
  // Each product changes buffers, so start in the one that makes the last land in `power`.
  const auto squares = static_cast<unsigned>(std::bit_width(exponent)) - 1;
  const auto products = static_cast<unsigned>(std::popcount(exponent)) - 1;
  if ((squares + (base.size() == 1 ? 0 : products)) % 2 != 0) std::swap(power, spare);
  Limbs value = power.first(base.size());
  assign(value, base);
  const auto multiply_by = [&](ConstLimbs factor) {
    std::swap(power, spare);
    const Limbs product = power.first(value.size() + factor.size());
    multiply(product, value, factor);
    value = trimmed(product);
  };
  for (unsigned bit = squares; bit-- != 0;) {
    multiply_by(value);
    if ((exponent >> bit & 1) == 0) continue;
    if (base.size() > 1) {
      multiply_by(base);
    } else {
      power[value.size()] = multiply_limb(value, value, base[0]);
      value = trimmed(power.first(value.size() + 1));
    }
  }
  return value.size();
}

}  // namespace

Integer pow(const Integer& base, std::uint64_t exponent) {
  if (exponent == 0) return 1;
  if (base.bit_length() <= 1) return exponent % 2 == 0 ? abs(base) : base;
  if (exponent == 1) return base;
  if (DoubleLimb{base.bit_length()} * exponent <= 2 * kLimbBits) {
    Integer power = raise_in_registers(base.limbs()[0], exponent);
    if (base.is_negative() && exponent % 2 != 0) power.negate();
    return power;
  }

  // Factors of two cost only a shift.
  const std::uint64_t twos = base.trailing_zeros();
  const Integer odd = base >> twos;
  DoubleLimb odd_bits = DoubleLimb{odd.bit_length()} * exponent;  // at least those of its power
  constexpr std::uint64_t kSurelySmall = 1 << 14;
  if (DoubleLimb{base.bit_length()} * exponent > kSurelySmall) {
    constexpr double kMargin = 0x1p-46;  // for the error of the logarithm
    const double log2 = static_cast<double>(odd.bit_length()) + log2_of_leading(odd);
    const auto times = static_cast<double>(exponent);
    require_room((static_cast<double>(twos) + log2 * (1 - kMargin)) * times + 1);
    odd_bits = static_cast<std::uint64_t>(log2 * (1 + kMargin) * times) + 1;
  }

  const std::size_t size = divide_up(low_limb(odd_bits), kLimbBits) + 1;
  const std::size_t zero_limbs = twos * exponent / kLimbBits;
  const ScratchLimbs spare(size);
  const auto fill = [&](Limbs out) {
    const Limbs upper = out.subspan(zero_limbs);
    const Limbs power = upper.first(raise(upper, spare.limbs(), odd.limbs(), exponent));
    assign(out.first(zero_limbs), {});
    assign(upper, power);
    upper[power.size()] = shift_left(power, power, twos * exponent % kLimbBits);
  };
  return make_integer_trimmed(zero_limbs + size, base.is_negative() && exponent % 2 != 0, fill);
}

Integer isqrt(const Integer& a) {
  const std::size_t size = square_root_size(a);
  if (size == 0) return {};
  return make_integer(size, false, [&](Limbs root) { square_root(root, {}, a.limbs()); });
}

RootRem isqrt_rem(const Integer& a) {
  const std::size_t size = square_root_size(a);
  if (size == 0) return {};
  RootRem result = {with_capacity(size), with_capacity(size + 1)};
  square_root(raw_limbs(result.root, size), raw_limbs(result.remainder, size + 1), a.limbs());
  commit(result.root, size, false);
  commit(result.remainder, size + 1, false);
  return result;
}

Integer iroot(const Integer& a, std::uint64_t degree) {
  if (degree == 0) throw std::domain_error("root of degree zero");
  if (a.is_negative()) {
    if (degree % 2 == 0) throw std::domain_error("even root of a negative number");
    return -iroot(-a, degree);
  }
  if (degree == 1) return a;
  if (degree == 2) return isqrt(a);
  if (degree >= a.bit_length()) return a.sign();
  return positive_root(a, degree);
}

}  // namespace bigmul

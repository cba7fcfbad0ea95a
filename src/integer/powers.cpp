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

// The root of a > 0, for 1 < degree < a.bit_length().
Integer positive_root(const Integer& a, std::uint64_t degree) {
  constexpr std::uint64_t kEstimatedBits = 44;
  const std::uint64_t whole = a.bit_length() / degree;  // the root is below 2^(whole + 1)
  Integer root;
  if (whole <= kEstimatedBits) {
    // Doubles give the root to within 1/16, so rounding up from nearly 1 less overshoots seldom.
    const double rest = static_cast<double>(a.bit_length() % degree) + log2_of_leading(a);
    const double scale = std::exp2(rest / static_cast<double>(degree));
    root = Integer(std::ldexp(scale, static_cast<int>(whole)) + 0.125);
  } else {
    // From a start that is at most 2^low too large, a Newton step lands at most degree 4^low / root
    // above the root, which is below 1/8. It never lands below the root's floor.
    const std::uint64_t low = (whole - static_cast<unsigned>(std::bit_width(degree)) - 4) / 2;
    const Integer high = positive_root(a >> (low * degree), degree) + 1;
    const Integer quotient = (a >> (low * (degree - 1))) / pow(high, degree - 1);
    root = ((high << low) * (degree - 1) + quotient) / degree;
  }
  while (pow(root, degree) > a) --root;
  return root;
}

}  // namespace

Integer pow(const Integer& base, std::uint64_t exponent) {
  if (exponent == 0) return 1;
  if (base.bit_length() <= 1) return exponent % 2 == 0 ? abs(base) : base;
  constexpr std::uint64_t kSurelySmall = 1 << 15;
  if (base.bit_length() > kSurelySmall || exponent > kSurelySmall) {
    // The whole bits are counted exactly, and the rest is rounded down.
    const auto whole = static_cast<double>(base.bit_length() - 1);
    const double rest = std::max(0.0, 1 + log2_of_leading(base) - 0x1p-48);
    require_room((whole + rest) * static_cast<double>(exponent) + 1);
  }

  // Factors of two cost only a shift.
  const std::uint64_t twos = base.trailing_zeros();
  const Integer odd = base >> twos;
  Integer power = odd;
  for (std::uint64_t bit = std::bit_floor(exponent) / 2; bit != 0; bit /= 2) {
    power *= power;
    if ((exponent & bit) != 0) power *= odd;
  }
  if (twos != 0) power <<= twos * exponent;
  return power;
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

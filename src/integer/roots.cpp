// Roots of Integers.
#include <bit>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "integer/access.hpp"
#include "natural/root.hpp"
#include "runtime/float_environment.hpp"

namespace bigmul {

using namespace detail;

namespace {

constexpr std::uint64_t kDoubleRootBits = 44;

std::size_t square_root_size(const Integer& a) {
  if (a.is_negative()) throw std::domain_error("square root of a negative number");
  return divide_up(a.limbs().size(), 2);
}

// The root's floor or one more, for a > 0 and degree > 1.
Integer estimate_root(const Integer& a, std::uint64_t degree) {
  const std::uint64_t whole = a.bit_length() / degree;  // the root has this many bits, or one more
  if (whole <= kDoubleRootBits) {
    // Doubles give the root to within 1/16.
    return with_default_floats([&] {
      const double leading = static_cast<double>(leading_limb(a) >> 11) * 0x1p-53;
      const double rest = static_cast<double>(a.bit_length() % degree) + std::log2(leading);
      const double scale = std::exp2(rest / static_cast<double>(degree));
      return static_cast<std::int64_t>(scale * static_cast<double>(Limb{1} << whole) + 0.125);
    });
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
  Integer root = guard_bits == 0 ? estimate_root(a, degree)
                                 : estimate_root(a << (guard_bits * degree), degree);
  const bool certain = root.trailing_zeros() < guard_bits;
  if (guard_bits != 0) root >>= guard_bits;
  if (!certain && pow(root, degree) > a) --root;
  return root;
}

}  // namespace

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

// Barrett's method. Let the divisor D have n limbs and the quotient k. The dividend's top k + 1
// limbs are multiplied by those of V = floor((B^(n + K) - 1) / D), which has K + 1 >= k + 1.
// Cutting the dividend lowers the quotient by less than 1 / B, and V's error by less than 2 / B. So
// the product's top k limbs are the quotient, or one less if the limb below is within 4 of B.
#include "natural/divide/repeated_divisor.hpp"

#include <algorithm>
#include <array>

#include "multiply/planner.hpp"
#include "natural/divide.hpp"
#include "natural/short_limbs.hpp"
#include "natural/thresholds.hpp"

namespace bigmul::detail {
namespace {

// K. It lets the dividend be a sum or a small multiple of products of residues.
constexpr std::size_t longest_quotient(std::size_t divisor_size) { return divisor_size + 2; }

constexpr std::size_t kMostLimbs = longest_quotient(kRepeatedDivisorLimbs) + 1;

class LastDivisor {
 public:
  // V, or nothing if the divisor has not yet come often enough.
  ConstLimbs reciprocal(ConstLimbs divisor) {
    const std::size_t n = divisor.size();
    if (!std::ranges::equal(divisor, ConstLimbs(divisor_).first(size_))) {
      std::ranges::copy(divisor, divisor_.begin());
      size_ = n;
      uses_ = 0;
      prepared_ = false;
    }
    const Limbs limbs = Limbs(reciprocal_).first(longest_quotient(n) + 1);
    if (!prepared_) {
      if (++uses_ < kRepeatedDivisorUses) return {};
      // This quotient is too long to come back here.
      std::array<Limb, 2 * kMostLimbs> ones;
      ones.fill(~Limb{0});
      divide(limbs, Limbs(ones).first(n + longest_quotient(n)), divisor);
      prepared_ = true;
    }
    return limbs;
  }

 private:
  std::size_t size_ = 0;
  std::size_t uses_ = 0;
  bool prepared_ = false;
  std::array<Limb, kRepeatedDivisorLimbs> divisor_{};
  std::array<Limb, kMostLimbs> reciprocal_{};
};

constinit thread_local LastDivisor last_divisor;

}  // namespace

bool divide_if_repeated(Limbs quotient, Limbs remainder, ConstLimbs dividend, ConstLimbs divisor) {
  const std::size_t n = divisor.size();
  const std::size_t k = dividend.size() - n + 1;
  if (n > kRepeatedDivisorLimbs || k > longest_quotient(n) ||
      std::min(n, k) < thresholds().repeated_divisor) {
    return false;
  }
  const ConstLimbs reciprocal = last_divisor.reciprocal(divisor);
  if (reciprocal.empty()) return false;

  std::array<Limb, 2 * kMostLimbs> estimate;
  multiply_unchecked(Limbs(estimate).first(2 * k + 2), dividend.last(k + 1),
                     reciprocal.last(k + 1));
  const Limbs digits = Limbs(estimate).subspan(k + 2, k);
  const bool certain = estimate[k + 1] < ~Limb{0} - 3;

  if (!certain || !remainder.empty()) {
    std::array<Limb, 2 * kMostLimbs> product;
    const ConstLimbs factor = digits.first(std::max(trimmed(digits).size(), std::min(n, k)));
    multiply_unchecked(Limbs(product).first(factor.size() + n), factor, divisor);
    const Limbs rest = Limbs(product).first(n + 1);
    if (certain) {
      subtract_short(remainder, dividend.first(n), rest.first(n));
    } else {
      subtract_short(rest, dividend.first(n + 1), rest);
      if (std::is_gteq(compare(rest, divisor))) {
        increment(digits);
        if (!remainder.empty()) subtract_short(rest, rest, divisor);
      }
      copy_short(remainder, rest.first(remainder.size()));
    }
  }
  if (!quotient.empty()) copy_short(quotient, digits);
  return true;
}

}  // namespace bigmul::detail

// Fermat's method: the first a from sqrt(n) up for which a^2 - n is a square b^2 gives
// n = (a - b)(a + b). Factors that differ by d take about d^2 / (8 sqrt(n)) steps.
#include <algorithm>
#include <array>

#include "natural/word.hpp"
#include "number_theory/factor/methods.hpp"

namespace bigmul::detail {
namespace {

// Each rules out half of the candidates or more.
constexpr std::array<unsigned, 16> kModuli = {64, 63, 55, 13, 17, 19, 23, 29,
                                              31, 37, 41, 43, 47, 53, 59, 61};

// Tells, for 64 values of a at a time, whether a^2 - n is a square modulo one small number.
class SquareFilter {
 public:
  SquareFilter() = default;
  SquareFilter(unsigned modulus, const Integer& n, const Integer& first)
      : modulus_(modulus),
        stride_(kLimbBits % modulus),
        phase_(static_cast<unsigned>(remainder_by_limb(first.limbs(), modulus))) {
    Limb squares = 0;
    for (unsigned b = 0; b <= modulus / 2; ++b) squares |= Limb{1} << b * b % modulus;
    const auto minus_n = static_cast<unsigned>(modulus - remainder_by_limb(n.limbs(), modulus));
    for (unsigned a = 0; a < modulus; ++a) {
      pattern_ |= (squares >> (a * a + minus_n) % modulus & 1) << a;
    }
    for (unsigned filled = modulus; filled < 2 * kLimbBits; filled *= 2) {
      pattern_ |= pattern_ << filled;
    }
  }

  Limb next() {
    const Limb allowed = low_limb(pattern_ >> phase_);
    phase_ += stride_;
    phase_ = std::min(phase_, phase_ - modulus_);
    return allowed;
  }

 private:
  unsigned modulus_ = 0;
  unsigned stride_ = 0;
  unsigned phase_ = 0;
  DoubleLimb pattern_ = 0;  // bit a says whether a is allowed
};

}  // namespace

Divisor split_by_fermat(const Integer& n, Search& search) {
  search.begin("Fermat's method", n.bit_length());
  // The time grows as that of the other methods' first tries does, up to 2^26 steps.
  const std::uint64_t bits = std::min<std::uint64_t>(n.bit_length(), 2048);
  const std::uint64_t words = bits * bits * bits / 8192 + 1;
  const Integer first = isqrt(n) + 1;
  std::array<SquareFilter, kModuli.size()> filters;
  for (std::size_t i = 0; i < filters.size(); ++i) filters[i] = {kModuli[i], n, first};
  for (std::uint64_t word = 0; word < words; ++word) {
    search.pass(2 * kModuli.size());
    Limb allowed = ~Limb{0};
    for (SquareFilter& filter : filters) allowed &= filter.next();
    for (; allowed != 0; allowed &= allowed - 1) {
      search.spend(1, product_ticks(n));
      const Integer a = first + (word * kLimbBits + trailing_zeros(allowed));
      // The square of 1 * n comes last, so a composite meets another first.
      const RootRem b = isqrt_rem(a * a - n);
      if (b.remainder.is_zero()) return a - b.root;
    }
  }
  return std::nullopt;
}

}  // namespace bigmul::detail

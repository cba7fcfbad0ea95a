#include "pi/common_factor.hpp"

#include <bit>
#include <cstdint>
#include <utility>

#include "integer/factor_list.hpp"
#include "kernels/linear.hpp"
#include "multiply/planner.hpp"
#include "natural/primes.hpp"
#include "natural/word.hpp"
#include "runtime/threads.hpp"

namespace bigmul::detail {
namespace {

// How often a prime divides K, and its cube P, for any n terms from which nothing is cancelled.
std::uint64_t shared_exponent(std::uint64_t prime, std::uint64_t n) {
  std::uint64_t in_factorial = 0;
  while (n >= prime) in_factorial += n /= prime;
  return prime == 3 ? in_factorial / 3 : in_factorial;
}

// A merge leaves one half as it was, and the other without all that is shared. So a half has lost
// what is shared by a part at each depth below its own. Those parts together are no larger than it.
Integer factor_at(TermRange range, unsigned depth, unsigned end_depth) {
  FactorList factors;
  for_each_odd_prime(range.part_size(depth + 1), [&](std::uint64_t prime) {
    std::uint64_t exponent = shared_exponent(prime, range.part_size(depth + 1));
    for (unsigned below = depth + 1; below < end_depth; ++below) {
      exponent -= shared_exponent(prime, range.part_size(below + 1));
    }
    for (; exponent != 0; --exponent) factors.push(prime);
  });
  return std::move(factors).multiply_out();
}

// About the bits of a binomial coefficient, which are below those of (e end / n)^n, for n + 2
// terms.
std::uint64_t binomial_bits(std::uint64_t n, std::uint64_t end) {
  const auto length = [](std::uint64_t x) { return static_cast<std::uint64_t>(std::bit_width(x)); };
  const auto power_bits = [&](std::uint64_t x) { return low_limb(log2_of_power(x, length(x), n)); };
  return power_bits(end) - power_bits(n) + n * 145 / 100 + 3 * length(end);
}

Transform transform_for(std::size_t wrap_size) {
  return choose_transform(wrap_size / 2, wrap_size / 2, false).value_or(Transform::fft);
}

}  // namespace

// K keeps two thirds of the threes of n!, which are 0.53 bits for each term.
std::size_t reduced_k_limbs(std::uint64_t n, std::uint64_t end) {
  return (binomial_bits(n, end) + n * 54 / 100) / kLimbBits + 1;
}

CommonFactors::CommonFactors(TermRange range, unsigned top, unsigned end_depth) {
  if (end_depth <= top) return;
  by_depth_.resize(end_depth);
  parallel_for(true, std::size_t{2} * (end_depth - top), [&](std::size_t task) {
    const auto depth = static_cast<unsigned>(top + task / 2);
    Integer factor = factor_at(range, depth, end_depth);
    const std::uint64_t n = range.part_size(depth + 1);
    const std::size_t k_limbs = reduced_k_limbs(n, range.end) + factor.limbs().size();
    if (task % 2 == 0) {
      // p(k) is below 72 k^3, and k is twice its odd part on average: 9.2 bits more than K^3 has.
      const std::size_t p_limbs = 3 * k_limbs + n * 92 / 10 / kLimbBits + 1;
      by_depth_[depth].of_p.emplace(pow(factor, 3), p_limbs, transform_for(p_limbs));
    } else {
      by_depth_[depth].of_k.emplace(std::move(factor), k_limbs, transform_for(k_limbs));
    }
  });
}

std::array<Buffer<Limb>, 2> CommonFactors::cancel(unsigned depth, ConstLimbs& p1,
                                                  ConstLimbs& k2) const {
  if (depth >= by_depth_.size() || !by_depth_[depth].of_p) return {};
  std::array quotients = {by_depth_[depth].of_p->quotient_of(p1),
                          by_depth_[depth].of_k->quotient_of(k2)};
  p1 = trimmed(quotients[0].span());
  k2 = trimmed(quotients[1].span());
  return quotients;
}

}  // namespace bigmul::detail

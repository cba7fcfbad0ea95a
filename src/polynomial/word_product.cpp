// The product is found exactly, over the integers, modulo as few of the NTT's primes as can hold
// its coefficients. Only then is it reduced, so the modulus may be anything.
#include "polynomial/word_product.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cassert>
#include <functional>
#include <numeric>
#include <stdexcept>

#include "kernels/linear.hpp"
#include "multiply/operands.hpp"
#include "multiply/transform/convolution.hpp"
#include "natural/word.hpp"
#include "polynomial/wrap.hpp"

namespace bigmul::detail {
namespace {

constexpr unsigned kLeastLevels = 3;

// The shortest transform with at least `length` coefficients.
TransformShape shape_for(std::size_t length) {
  const std::size_t columns = divide_up(length, kernels().ntt.lanes);
  unsigned levels = kLeastLevels;
  while (std::size_t{TransformShape::kMaxLeaf} << levels < columns) ++levels;
  const auto leaf = static_cast<unsigned>(divide_up(columns, std::size_t{1} << levels));
  return {.leaf = std::max(leaf, TransformShape::kMinLeaf),
          .levels = levels,
          .digit_bits = kLimbBits,
          .channels = 0,
          .roots = nullptr};
}

std::size_t ntt_length(std::size_t least) {
  return shape_for(least).length() * kernels().ntt.lanes;
}

unsigned widest(ConstLimbs a) {
  Limb bits = 0;
  for (const Limb word : a) bits |= word;
  return static_cast<unsigned>(std::bit_width(bits));
}

// A coefficient is a sum of at most one product for each term of the shorter operand. Any k primes
// multiply to more than 2^(48 k - 1).
unsigned primes_for(ConstLimbs a, ConstLimbs b) {
  static_assert(kPrimes.back() > (Limb{1} << kPrimeBits) / 8 * 7, "(7/8)^4 > 1/2");
  const auto term_bits = static_cast<unsigned>(std::bit_width(std::min(a.size(), b.size()) - 1));
  return (widest(a) + widest(b) + term_bits) / kPrimeBits + 1;
}

WordModulus prepare(Limb modulus, unsigned primes) {
  WordModulus prepared{.modulus = modulus, .weights = {}, .ratios = {}};
  if (modulus == kWholeWord) {
    // The weighted sum wraps to its residue, whatever multiple of B is then taken from it.
    std::exclusive_scan(kPrimes.begin(), kPrimes.end(), prepared.weights.begin(), Limb{1},
                        std::multiplies());
    return prepared;
  }
  Limb weight = 1 % modulus;
  for (unsigned i = 0; i < primes; ++i) {
    const bool negative = weight > modulus / 2;
    const Limb size = negative ? modulus - weight : weight;
    // The ratio's nearest multiple of 2^-53 is a double, whatever the rounding mode.
    const Limb units = (low_limb((DoubleLimb{size} << 54) / modulus) + 1) / 2;
    prepared.weights[i] = negative ? -size : size;
    prepared.ratios[i] = static_cast<double>(units) * (negative ? -0x1p-53 : 0x1p-53);
    weight = low_limb(DoubleLimb{weight} * kPrimes[i] % modulus);
  }
  return prepared;
}

// The first coefficients of a * b modulo x^length - 1.
void multiply_by_ntt(Limbs result, ConstLimbs a, ConstLimbs b, Limb modulus, std::size_t length) {
  TransformShape shape = shape_for(length);
  shape.channels = primes_for(a, b);
  if (shape.levels > TransformShape::kMaxLevels) {
    throw std::length_error("the polynomials are too long for the transform");
  }
  convolve_residues({.transform = Transform::ntt, .shape = shape, .wrap_size = length, .cost = 0},
                    prepare(modulus, shape.channels), result, a, b);
}

// reduce(limbs) gives the residue of a coefficient of three limbs.
template <class Reduce>
void sum_products(Limbs result, ConstLimbs a, ConstLimbs b, const Reduce& reduce) {
  for (std::size_t k = 0; k < result.size(); ++k) {
    DoubleLimb sum = 0;
    Limb carries = 0;
    const std::size_t end = std::min(k + 1, b.size());
    for (std::size_t j = k < a.size() ? 0 : k - a.size() + 1; j < end; ++j) {
      const DoubleLimb term = DoubleLimb{a[k - j]} * b[j];
      sum += term;
      carries += sum < term ? 1 : 0;
    }
    result[k] = reduce(std::array{low_limb(sum), high_limb(sum), carries});
  }
}

void multiply_by_schoolbook(Limbs result, ConstLimbs a, ConstLimbs b, Limb modulus) {
  if (modulus == kWholeWord) return sum_products(result, a, b, [](ConstLimbs x) { return x[0]; });
  const LimbDivisor divisor(modulus);
  sum_products(result, a, b, [&](ConstLimbs x) { return divisor.remainder(trimmed(x)); });
}

// `a` is the longer.
bool prefers_schoolbook(ConstLimbs a, ConstLimbs b) {
  // Roughly, in the time of one word product.
  constexpr std::size_t kReduction = 12;
  constexpr std::size_t kNttSetUp = 300;
  const std::size_t ntt_point = 112 / kernels().ntt.lanes;
  const std::size_t size = product_size(a.size(), b.size());
  return DoubleLimb{a.size()} * b.size() + kReduction * size <=
         kNttSetUp + ntt_point * ntt_length(size);
}

}  // namespace

void multiply_words(Limbs result, ConstLimbs a, ConstLimbs b, Limb modulus) {
  put_longer_first(a, b);
  const std::size_t size = product_size(a.size(), b.size());
  assert(!b.empty() && result.size() <= size);
  if (prefers_schoolbook(a, b)) return multiply_by_schoolbook(result, a, b, modulus);

  // A product that only just outgrows a transform, as one of degree 2^k does, may wrap around. A
  // small product of the low terms then separates the two ends.
  const std::size_t length = ntt_length(std::max(a.size(), size - size / 64));
  if (length >= size) return multiply_by_ntt(result, a, b, modulus, length);
  const std::size_t overlap = size - length;  // less than either operand's size
  multiply_by_ntt(result.first(std::min(length, result.size())), a, b, modulus, length);
  const ScratchLimbs scratch(overlap);
  const Limbs low = scratch.limbs();
  multiply_words(low, a.first(overlap), b.first(overlap), modulus);
  for (std::size_t i = 0; i < std::min(overlap, result.size()); ++i) {
    if (length + i < result.size()) {
      result[length + i] = subtract_residues(result[i], low[i], modulus);
    }
    result[i] = low[i];
  }
}

bool is_ntt_length(std::size_t length) { return ntt_length(length) == length; }

void multiply_words_cyclic(Limbs result, ConstLimbs a, ConstLimbs b, Limb modulus) {
  assert(is_ntt_length(result.size()));
  multiply_by_ntt(result, a, b, modulus, result.size());
}

}  // namespace bigmul::detail

// Digits to binary: pack bits, or join halves by one product each.
#include <bit>
#include <cassert>
#include <optional>
#include <vector>

#include "kernels/linear.hpp"
#include "kernels/parallel_linear.hpp"
#include "multiply/prepared.hpp"
#include "natural/radix.hpp"
#include "natural/radix/bit_runs.hpp"
#include "natural/radix/chunks.hpp"
#include "natural/radix/power_ladder.hpp"
#include "natural/thresholds.hpp"
#include "runtime/scratch.hpp"
#include "runtime/threads.hpp"

namespace bigmul::detail {
namespace {

void pack_bits(Limbs magnitude, std::string_view digits, unsigned digit_bits) {
  Limb limb = 0;
  unsigned filled = 0;
  std::size_t size = 0;
  for (; digit_bits == 4 && digits.size() >= 16; digits.remove_suffix(16)) {
    const char* const last = &digits[digits.size() - 16];
    magnitude[size++] = hexadecimal::read_eight(last) << 32 | hexadecimal::read_eight(last + 8);
  }
  for (std::size_t i = digits.size(); i-- != 0;) {
    const Limb digit = digit_value(digits[i]);
    limb |= digit << filled;
    filled += digit_bits;
    if (filled >= kLimbBits) {
      magnitude[size++] = limb;
      filled -= kLimbBits;
      limb = digit >> (digit_bits - filled);
    }
  }
  if (filled != 0) magnitude[size] = limb;
}

// Horner's rule. The magnitude has a limb for each chunk, of which the first may be short.
void read_chunks(Limbs magnitude, std::string_view digits, const Radix& radix) {
  std::size_t length = digits.size() - (magnitude.size() - 1) * radix.chunk_digits;
  magnitude[0] = read_chunk(digits.substr(0, length), radix.base);
  for (std::size_t size = 1; size < magnitude.size(); ++size) {
    const Limb chunk = read_chunk({&digits[length], radix.chunk_digits}, radix.base);
    length += radix.chunk_digits;
    const Limbs so_far = magnitude.first(size);
    const Limb high = multiply_limb(so_far, so_far, radix.chunk_base);
    magnitude[size] = high + increment(so_far, chunk);
  }
}

// The value of k chunks fits k limbs, so every node is built where its children lay.
class ProductTree {
 public:
  ProductTree(const Radix& radix, TreeShape shape)
      : radix_(radix),
        leaf_(shape.leaf),
        powers_(power_ladder(radix.base, shape.leaf * radix.chunk_digits, shape.levels)),
        prepared_(shape.levels) {
    // The top level has a single product.
    for (unsigned level = 0; level + 1 < shape.levels; ++level) {
      if (2 * (leaf_ << level) > kKeptTransformLimbs) break;
      prepared_[level].emplace(powers_[level].factor(), leaf_ << level);
    }
  }

  // The node has at most leaf * 2^height chunks.
  void read(Limbs magnitude, std::string_view digits, unsigned height) const {
    if (height == 0) return read_chunks(magnitude, digits, radix_);
    const unsigned level = height - 1;
    const std::size_t low_size = leaf_ << level;
    if (magnitude.size() <= low_size) return read(magnitude, digits, level);

    const std::size_t high_digits = digits.size() - low_size * radix_.chunk_digits;
    const Limbs high = magnitude.subspan(low_size);
    parallel_invoke(
        magnitude.size() >= kForkLimbs, [&] { read(high, digits.substr(0, high_digits), level); },
        [&] { read(magnitude.first(low_size), digits.substr(high_digits), level); });

    const RadixPower& power = powers_[level];
    const ConstLimbs operand = trimmed(high);
    const ScratchLimbs product(operand.size() + power.factor().size());
    if (prepared_[level]) {
      prepared_[level]->multiply(product.limbs(), operand);
    } else {
      multiply(product.limbs(), operand, power.factor());
    }
    parallel::assign(high, {});
    const Limbs upper = magnitude.subspan(power.zero_limbs());
    parallel::add(upper, upper, product.limbs());
  }

 private:
  const Radix& radix_;
  std::size_t leaf_;
  std::vector<RadixPower> powers_;
  std::vector<std::optional<PreparedFactor>> prepared_;
};

}  // namespace

std::size_t limbs_for_digits(std::size_t count, unsigned base) {
  if (!std::has_single_bit(base)) return divide_up(count, radix_of(base).chunk_digits);
  return divide_up(count * static_cast<unsigned>(std::countr_zero(base)), kLimbBits);
}

void from_digits(Limbs magnitude, std::string_view digits, unsigned base) {
  assert(magnitude.size() == limbs_for_digits(digits.size(), base));
  if (digits.empty()) return;
  if (std::has_single_bit(base)) {
    const auto bits = static_cast<unsigned>(std::countr_zero(base));
    for_each_run_of_bits(digits.size(), bits,
                         [&](std::size_t limb, std::size_t after, std::size_t size) {
                           pack_bits(magnitude.subspan(limb),
                                     digits.substr(digits.size() - after - size, size), bits);
                         });
  } else if (magnitude.size() < thresholds().tree_input) {
    read_chunks(magnitude, digits, radix_of(base));
  } else {
    const TreeShape shape(magnitude.size(), thresholds().input_leaf);
    ProductTree(radix_of(base), shape).read(magnitude, digits, shape.levels);
  }
}

}  // namespace bigmul::detail

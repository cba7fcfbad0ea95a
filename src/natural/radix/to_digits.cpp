// Binary to digits: unpack bits, peel off chunks, divide into halves, or walk a scaled remainder
// tree.
//
// Dividing by the base again and again takes quadratic time. The classical cure is to divide by a
// power of the base near the number's square root: the quotient holds the high half of the digits
// and the remainder the low half, and each is split in the same way. That is a remainder tree, and
// it pays for a division at every node.
//
// The scaled tree (Bernstein, "Scaled remainder trees", 2004) divides once, at the root, to make
// the number a fraction. A fraction gives up its digits to multiplication: multiplying by base^j
// lifts j digits above the point, and leaves the others below it. To write 8 digits of
// f = 0.31415926...,
//
//   the high four are the first four of f itself, cut short:           0.31415...
//   the low four are the first four of what f 10^4 has below the point: 0.5926...
//
// So the high child costs nothing, and the low child is a slice from the middle of one product,
// which a transform no longer than f yields (multiply/wrapped.hpp). All the nodes of a level
// multiply by the same power, which is transformed once. A leaf multiplies by one limb at a time.
//
// The catch is that fractions are cut short, and 0.3141|99999... is a hair from 0.3142|00000...:
// the two children must agree on which side they are. Precisely, a node must write the k digits of
// N, given a fraction f with f base^k = N + t and t in [0, 1). Its first j digits are those of f,
// and the others those of g, the fractional part of f base^j.
//
// Each fraction has a guard limb, so rounding g moves t by under 2 / B. But the high child's own t
// is g, which is close to 0 or 1 wherever zeros or nines follow the split. Since g is known, that
// child's fraction is nudged to bring its t into [1/8, 7/8], where rounding cannot change a digit.
// If rounding has wrapped g past 0 or 1, the nudge carries into the high digits, as it should. If
// it wraps further down in the low child, that child's first digit shows it, and the carry is made
// on the digits.
//
// Only along the last leaf's path, then, do errors add up: 2 / B for each level, and 1 / B for each
// chunk of the leaf.
#include <algorithm>
#include <array>
#include <bit>
#include <cassert>
#include <optional>
#include <vector>

#include "kernels/linear.hpp"
#include "natural/divide.hpp"
#include "natural/fraction_split.hpp"
#include "natural/radix.hpp"
#include "natural/radix/bit_runs.hpp"
#include "natural/radix/chunks.hpp"
#include "natural/radix/power_ladder.hpp"
#include "natural/reused_factor.hpp"
#include "natural/thresholds.hpp"
#include "natural/word/logarithm.hpp"
#include "runtime/blank_text.hpp"
#include "runtime/scratch.hpp"
#include "runtime/threads.hpp"

namespace bigmul::detail {
namespace {

// The longest transform that is kept for only a few nodes.
constexpr std::size_t kFewUsesLimbs = std::size_t{1} << 16;

// With more limbs than this for each thread, a node's halves take turns. Each then has products
// that fill the threads, and together they would need twice the memory.
constexpr std::size_t kMostForkLimbs = std::size_t{1} << 20;

constexpr Limb kMostLevels = 40;
static_assert(2 * kMostLevels + kVectorProductThresholds.fraction_leaf + 2 <= kFractionError);
static_assert(2 * kMostLevels + kScalarProductThresholds.fraction_leaf + 2 <= kFractionError);

// log2 of each base, in units of 2^-kLogBits. The true value is less than two units more.
constexpr unsigned kLogBits = 56;
constexpr auto kDigitBits = [] {
  std::array<Limb, 37> bits{};
  for (Limb base = 2; base < bits.size(); ++base) {
    bits[base] = static_cast<Limb>(std::bit_width(base) - 1) << kLogBits |
                 log2_fraction(base, kMostLogBits) >> (kLimbBits - kLogBits);
  }
  return bits;
}();

std::size_t guarded_limbs(std::size_t count, unsigned base) {
  return low_limb(DoubleLimb{count} * (kDigitBits[base] + 2) / kLimbBits >> kLogBits) + 2;
}

std::uint64_t bit_length(ConstLimbs magnitude) {
  return magnitude.size() * kLimbBits - leading_zeros(magnitude.back());
}

// Moves the digits' value up or down by one, modulo base^digits.size().
void carry(std::span<char> digits, unsigned base, bool up) {
  for (std::size_t i = digits.size(); i-- != 0;) {
    const unsigned digit = (digit_value(digits[i]) + (up ? 1 : base - 1)) % base;
    digits[i] = kDigitCharacters[digit];
    if (digit != (up ? 0 : base - 1)) return;
  }
}

// Each product by the chunk base carries a chunk out of the fraction, which can then be shorter.
Limb write_leaf(std::span<char> digits, Limbs fraction, const Radix& radix) {
  const unsigned chunk_bits = kLimbBits - 1 - leading_zeros(radix.chunk_base);
  unsigned spent_bits = 0;
  while (digits.size() >= radix.chunk_digits) {
    const Limb chunk = multiply_limb(fraction, fraction, radix.chunk_base);
    write_chunk(digits.first(radix.chunk_digits), chunk, radix.base);
    digits = digits.subspan(radix.chunk_digits);
    spent_bits += chunk_bits;
    fraction = fraction.subspan(spent_bits / kLimbBits);
    spent_bits %= kLimbBits;
  }
  Limb scale = 1;
  for (std::size_t i = 0; i < digits.size(); ++i) scale *= radix.base;
  write_chunk(digits, multiply_limb(fraction, fraction, scale), radix.base);
  return fraction.back();
}

class ScaledRemainderTree {
 public:
  // `powers` has a rung for each level of the shape.
  ScaledRemainderTree(const Radix& radix, TreeShape shape, std::vector<RadixPower> powers)
      : radix_(radix), leaf_(shape.leaf), powers_(std::move(powers)), factors_(shape.levels) {
    for (unsigned level = 0; level < shape.levels; ++level) {
      const ConstLimbs factor = powers_[level].factor();
      const std::size_t operand_size = limbs(2 * leaf_ << level) - powers_[level].zero_limbs();
      const std::size_t wrap = std::max(operand_size, factor.size() + limbs(leaf_ << level));
      const std::size_t nodes = std::size_t{1} << (shape.levels - 1 - level);
      // The top levels' transforms would take most of the memory, and save little.
      const bool keep = nodes >= 8 || wrap <= kFewUsesLimbs;
      factors_[level].emplace(factor, operand_size, wrap, keep ? nodes : 1);
    }
  }

  // The node has at most leaf * 2^height digits. Returns the top limb of its t.
  // NOLINTNEXTLINE(modernize-use-nodiscard): only the last node's t matters
  Limb write(std::span<char> digits, Limbs fraction, unsigned height) const {
    fraction = fraction.last(limbs(digits.size()));
    if (height == 0) return write_leaf(digits, fraction, radix_);
    const unsigned level = height - 1;
    const std::size_t split = leaf_ << level;
    if (digits.size() <= split) return write(digits, fraction, level);

    const ScratchLimbs scratch(limbs(digits.size() - split));
    const Limbs low = scratch.limbs();
    const Limbs high = fraction.last(limbs(split));
    const Limb quarter =
        split_fraction(NearSpace(), fraction, high.size(), low, powers_[level], *factors_[level]);

    Limb tail = 0;
    parallel_invoke(
        fraction.size() >= kForkLimbs && fraction.size() <= kMostForkLimbs * thread_count(),
        [&] { write(digits.first(split), high, level); },
        [&] { tail = write(digits.subspan(split), low, level); });
    const int carried = carry_into_high(quarter, digit_value(digits[split]), radix_.base);
    if (carried != 0) carry(digits.first(split), radix_.base, carried > 0);
    return tail;
  }

 private:
  [[nodiscard]] std::size_t limbs(std::size_t count) const {
    return guarded_limbs(count, radix_.base);
  }

  const Radix& radix_;
  std::size_t leaf_;
  std::vector<RadixPower> powers_;
  std::vector<std::optional<ReusedFactor>> factors_;
};

TreeShape output_shape(std::size_t count, const Radix& radix) {
  return {count, thresholds().fraction_leaf * radix.chunk_digits};
}

// `padded` starts with a zero, and has a nonzero digit. Returns the length of its needless start,
// after writing any sign.
std::size_t place_sign(std::span<char> padded, bool negative) {
  std::size_t start = 1;
  while (padded[start] == '0') ++start;
  if (negative) padded[--start] = '-';
  return start;
}

// Writes the magnitude's low digits.
void unpack_bits(std::span<char> digits, ConstLimbs magnitude, unsigned digit_bits) {
  const std::size_t count = digits.size();
  char* const end = digits.data() + count;
  std::size_t i = 0;
  for (; digit_bits == 4 && i + 8 <= count; i += 8) {
    hexadecimal::write_eight(end - 8 - i,
                             static_cast<std::uint32_t>(magnitude[i / 16] >> i % 16 * 4));
  }
  for (; i < count; ++i) {
    const std::size_t index = i * digit_bits / kLimbBits;
    const auto offset = static_cast<unsigned>(i * digit_bits % kLimbBits);
    Limb bits = magnitude[index] >> offset;
    if (offset + digit_bits > kLimbBits && index + 1 < magnitude.size()) {
      bits |= magnitude[index + 1] << (kLimbBits - offset);
    }
    *(end - 1 - i) = kDigitCharacters[bits & low_mask(digit_bits)];
  }
}

std::string by_unpacking(ConstLimbs magnitude, bool negative, unsigned digit_bits) {
  const std::size_t count = divide_up(bit_length(magnitude), digit_bits);
  std::string text = blank_text(count + (negative ? 1 : 0));
  text[0] = '-';
  for_each_run_of_bits(count, digit_bits,
                       [&](std::size_t limb, std::size_t after, std::size_t size) {
                         unpack_bits(std::span(text).last(after + size).first(size),
                                     magnitude.subspan(limb), digit_bits);
                       });
  return text;
}

// Writes a value, which is destroyed, at the end of `digits`, in whole chunks. Returns their
// length.
std::size_t peel_chunks(std::span<char> digits, Limbs value, const Radix& radix) {
  constexpr std::size_t kAtOnce = 3;
  std::size_t length = 0;
  const auto put = [&](Limb chunk) {
    length += radix.chunk_digits;
    write_chunk(digits.last(length).first(radix.chunk_digits), chunk, radix.base);
  };
  for (value = trimmed(value); value.size() >= kAtOnce; value = trimmed(value)) {
    for (const Limb chunk : radix.chunk_divisor.divide_repeatedly<kAtOnce>(value)) put(chunk);
  }
  for (; !value.empty(); value = trimmed(value)) put(radix.chunk_divisor.divide(value, value));
  return length;
}

std::string by_peeling(ConstLimbs magnitude, bool negative, const Radix& radix) {
  // A limb has fewer than 48 digits in base 3, with its share of the padding.
  constexpr std::size_t kLimbsPerLimb = 48 / sizeof(Limb);
  const ScratchLimbs scratch(magnitude.size() + (magnitude.size() + 1) * kLimbsPerLimb);
  const Limbs value = scratch.limbs().first(magnitude.size());
  const Limbs spare = scratch.limbs().subspan(magnitude.size());
  assign(value, magnitude);
  std::span<char> text(reinterpret_cast<char*>(spare.data()), spare.size_bytes());
  text = text.last(peel_chunks(text, value, radix) + 1);
  text[0] = '0';
  text = text.subspan(place_sign(text, negative));
  return {text.data(), text.size()};
}

// `digits` are all '0', and are leaf * 2^powers.size() whole chunks. The value is destroyed.
void write_by_halves(std::span<char> digits, Limbs value, std::span<const RadixPower> powers,
                     const Radix& radix) {
  if (powers.empty()) {
    peel_chunks(digits, value, radix);
    return;
  }
  const RadixPower& power = powers.back();
  powers = powers.first(powers.size() - 1);
  value = trimmed(value);
  const std::size_t low_size = power.zero_limbs() + power.factor().size();
  if (value.size() >= low_size) {
    const Limbs dividend = value.subspan(power.zero_limbs());
    const ScratchLimbs scratch(dividend.size() + 1);
    const Limbs remainder = scratch.limbs().first(power.factor().size());
    const Limbs quotient = scratch.limbs().subspan(remainder.size());
    divide(quotient, remainder, dividend, power.factor());
    assign(dividend, remainder);
    write_by_halves(digits.first(digits.size() / 2), quotient, powers, radix);
  }
  write_by_halves(digits.last(digits.size() / 2), value, powers, radix);
}

// At least as many digits as the magnitude has.
std::size_t most_digits(ConstLimbs magnitude, unsigned base) {
  return low_limb((DoubleLimb{bit_length(magnitude)} << kLogBits) / kDigitBits[base]) + 1;
}

std::string by_halves(ConstLimbs magnitude, bool negative, const Radix& radix) {
  const std::size_t chunks = divide_up(most_digits(magnitude, radix.base), radix.chunk_digits);
  const TreeShape shape(chunks, thresholds().output_leaf);
  const std::size_t leaf_digits = shape.leaf * radix.chunk_digits;
  const ScratchLimbs value(magnitude.size());
  assign(value.limbs(), magnitude);
  std::string text((leaf_digits << shape.levels) + 1, '0');
  write_by_halves(std::span(text).subspan(1), value.limbs(),
                  power_ladder(radix.base, leaf_digits, shape.levels), radix);
  text.erase(0, place_sign(text, negative));
  return text;
}

std::string by_tree(ConstLimbs magnitude, bool negative, const Radix& radix) {
  // Leading zeros fill the tree, which makes the scale one more rung of its ladder.
  const TreeShape shape = output_shape(most_digits(magnitude, radix.base), radix);
  const std::size_t count = shape.leaf << shape.levels;
  std::vector<RadixPower> powers = power_ladder(radix.base, shape.leaf, shape.levels + 1);

  // The fraction is magnitude / base^count, whose t is 0 and so needs a nudge. The quotient has at
  // most one limb above the point, which the nudge leaves at zero.
  const RadixPower& scale = powers.back();
  const std::size_t size = fraction_limbs(count, radix.base);
  const std::size_t shift = size - scale.zero_limbs();
  const std::size_t quotient_size = magnitude.size() + shift - scale.factor().size() + 1;
  const ScratchLimbs scratch(size + 1);
  assign(scratch.limbs().subspan(quotient_size), {});
  approximate_quotient(scratch.limbs().first(quotient_size), magnitude, scale.factor(), shift);
  const Limbs fraction = scratch.limbs().first(size);
  nudge(NearSpace(), fraction, scale.bit_length(), true);
  powers.pop_back();

  std::string text = blank_text(count + 1);
  ScaledRemainderTree(radix, shape, std::move(powers))
      .write(std::span(text).subspan(1), fraction, shape.levels);
  text.erase(0, place_sign(text, negative));
  return text;
}

}  // namespace

std::string to_digits(ConstLimbs magnitude, bool negative, unsigned base) {
  if (magnitude.empty()) return "0";
  if (std::has_single_bit(base)) {
    return by_unpacking(magnitude, negative, static_cast<unsigned>(std::countr_zero(base)));
  }
  const Radix& radix = radix_of(base);
  if (magnitude.size() <= thresholds().output_leaf) return by_peeling(magnitude, negative, radix);
  if (magnitude.size() < thresholds().scaled_output) return by_halves(magnitude, negative, radix);
  return by_tree(magnitude, negative, radix);
}

std::size_t fraction_limbs(std::size_t count, unsigned base) { return guarded_limbs(count, base); }

Limb fraction_to_digits(std::span<char> digits, Limbs fraction, unsigned base) {
  assert(!std::has_single_bit(base) && fraction.size() >= fraction_limbs(digits.size(), base));
  const Radix& radix = radix_of(base);
  const TreeShape shape = output_shape(digits.size(), radix);
  return ScaledRemainderTree(radix, shape, power_ladder(base, shape.leaf, shape.levels))
      .write(digits, fraction, shape.levels);
}

}  // namespace bigmul::detail

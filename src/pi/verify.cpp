// Digit extraction finds the fractional part of 2^e pi without the bits before it, because each
// term 2^i / m matters only modulo 1. That alone would miss damage to those earlier bits. So the
// sum here is of 2^e pi / M for an odd M, whose fractional part depends on every one of them, at no
// extra cost: each modulus m M still fits a limb.
#include "pi/verify.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cassert>
#include <cstdint>
#include <numeric>
#include <vector>

#include "kernels/linear.hpp"
#include "natural/fraction_split.hpp"
#include "natural/radix.hpp"
#include "natural/word.hpp"
#include "runtime/pieces.hpp"
#include "runtime/threads.hpp"

namespace bigmul::detail {
namespace {

// Bellard (1997): pi is the sum over k >= 0 and these parts of
// (-1)^k sign 2^(power - 10k) / (step k + start).
struct Part {
  int sign;
  int power;
  Limb step;
  Limb start;
};
constexpr std::array<Part, 7> kParts = {{{-1, -1, 4, 1},
                                         {-1, -6, 4, 3},
                                         {+1, 2, 10, 1},
                                         {-1, 0, 10, 3},
                                         {-1, -4, 10, 5},
                                         {-1, -4, 10, 7},
                                         {+1, -6, 10, 9}}};
constexpr Limb kLargestStep = 10;
constexpr int kMostHalvings = 6;  // no power is below its negative
constexpr unsigned kBitsPerIndex = 10;

// Sums are fractions of this many bits, modulo 1.
constexpr unsigned kSumBits = 2 * kLimbBits;

// Moduli are odd and below this. Then residues below 2m square, doubled, to less than m B.
constexpr Limb kModulusLimit = Limb{1} << 61;

// floor(x / m) modulo B^2, given a residue below 2m of some x that B^2 divides. It is the exact
// quotient of x - (x mod m), which is -(x mod m) modulo B^2.
DoubleLimb low_quotient(Limb residue, const OddModulus& m) {
  if (residue >= m.value()) residue -= m.value();
  const Limb low = -residue * m.inverse();
  const Limb carried = high_limb(DoubleLimb{low} * m.value() + residue);
  return join_limbs(-carried * m.inverse(), low);
}

Limb denominator(const Part& part, std::uint64_t k, Limb divisor) {
  return (part.step * k + part.start) * divisor;
}

DoubleLimb with_sign(DoubleLimb term, const Part& part, std::uint64_t k) {
  return (part.sign < 0) != (k % 2 != 0) ? -term : term;
}

// Index k of 2^position pi / divisor, each part rounded down. Requires 10k + 6 <= position.
// The parts share an exponent, so that their chains of products run side by side.
DoubleLimb whole_term(std::uint64_t position, std::uint64_t k, Limb divisor) {
  constexpr unsigned kStartBits = 6;
  // In Montgomery's form, 2^exponent is 2^(exponent + 64).
  const std::uint64_t exponent =
      position + kSumBits - kLimbBits - kBitsPerIndex * k - kMostHalvings;
  const auto steps = static_cast<unsigned>(std::bit_width(exponent)) - kStartBits;

  std::array<OddModulus, kParts.size()> moduli;
  std::array<Limb, kParts.size()> powers;
  for (std::size_t i = 0; i < kParts.size(); ++i) {
    const Limb m = denominator(kParts[i], k, divisor);
    moduli[i] = OddModulus(m);
    powers[i] = low_limb(join_limbs(Limb{1} << (exponent >> steps), 0) % m);
  }
  for (unsigned step = steps; step-- != 0;) {
    const unsigned bit = (exponent >> step) & 1;
#pragma GCC unroll 7
    for (std::size_t i = 0; i < kParts.size(); ++i) {
      powers[i] = moduli[i].reduce_lazily(DoubleLimb{powers[i]} * (powers[i] << bit));
    }
  }
  DoubleLimb sum = 0;
  for (std::size_t i = 0; i < kParts.size(); ++i) {
    const DoubleLimb term = low_quotient(powers[i], moduli[i]) << (kParts[i].power + kMostHalvings);
    sum += with_sign(term, kParts[i], k);
  }
  return sum;
}

// The same for the few indices after those, where a numerator may be below 1.
DoubleLimb small_term(std::uint64_t position, std::uint64_t k, Limb divisor) {
  DoubleLimb sum = 0;
  for (const Part& part : kParts) {
    const auto exponent =
        static_cast<std::int64_t>(position + kSumBits - kBitsPerIndex * k) + part.power;
    if (exponent < 0) continue;
    std::array<Limb, 3> term{};
    term[static_cast<std::size_t>(exponent) / kLimbBits] = Limb{1} << exponent % kLimbBits;
    static_cast<void>(LimbDivisor(denominator(part, k, divisor)).divide(term, term));
    sum += with_sign(join_limbs(term[1], term[0]), part, k);
  }
  return sum;
}

// An arbitrary prime, far from any power of two or ten.
constexpr Limb kChecksumPrime = 0xc96c5795d7870f75;

// These three work modulo that prime.
Limb multiply_add(Limb a, Limb b, Limb c) {
  return low_limb((DoubleLimb{a} * b + c) % kChecksumPrime);
}

Limb power_residue(Limb base, std::size_t exponent) {
  Limb power = 1;
  for (; exponent != 0; exponent /= 2, base = multiply_add(base, base, 0)) {
    if (exponent % 2 != 0) power = multiply_add(power, base, 0);
  }
  return power;
}

Limb residue_of(std::span<const char> digits, unsigned base) {
  constexpr std::size_t kChunkDigits = 15;
  Limb residue = 0;
  for (std::size_t done = 0; done < digits.size(); done += kChunkDigits) {
    Limb chunk = 0;
    Limb scale = 1;
    for (const char digit : digits.subspan(done, std::min(kChunkDigits, digits.size() - done))) {
      chunk = chunk * base + digit_value(digit);
      scale *= base;
    }
    residue = multiply_add(residue, scale, chunk);
  }
  return residue;
}

}  // namespace

Extraction::Extraction(std::size_t n)
    : position_((n - 1) * kLimbBits),
      count_((position_ + kSumBits) / kBitsPerIndex + 2),
      divisor_((kModulusLimit / (kLargestStep * count_) - 1) | 1) {
  assert(n >= 1);
}

DoubleLimb Extraction::sum(std::uint64_t begin, std::uint64_t end, Progress& progress) const {
  constexpr std::uint64_t kTaskIndices = 1 << 14;
  const std::uint64_t whole_count = (position_ + kBitsPerIndex - kMostHalvings) / kBitsPerIndex;
  std::vector<DoubleLimb> sums(divide_up(end - begin, kTaskIndices));
  parallel_for(true, sums.size(), [&](std::size_t task) {
    const std::uint64_t first = begin + task * kTaskIndices;
    const std::uint64_t last = std::min(first + kTaskIndices, end);
    DoubleLimb sum = 0;
    for (std::uint64_t k = first; k < last; ++k) {
      sum += (k < whole_count ? whole_term : small_term)(position_, k, divisor_);
    }
    sums[task] = sum;
    progress.advance(last - first);
  });
  return std::accumulate(sums.begin(), sums.end(), DoubleLimb{0});
}

// An index is off by less than 2^9 last places, and count * divisor < 2^58. So times the divisor,
// the sum is within 8 / B of 2^position pi modulo the divisor; dropping a limb costs 1 / B more.
void Extraction::check(DoubleLimb sum, Limb upper_remainder, Limb last_limb, Limb error) const {
  constexpr Limb kExtractionError = 9;
  const DoubleLimb expected =
      DoubleLimb{high_limb(sum)} * divisor_ + high_limb(DoubleLimb{low_limb(sum)} * divisor_);
  const DoubleLimb found = join_limbs(upper_remainder, last_limb);
  const DoubleLimb distance = std::max(expected, found) - std::min(expected, found);
  if (std::min(distance, join_limbs(divisor_, 0) - distance) >
      DoubleLimb{error} + kExtractionError) {
    throw PiVerificationError("the binary value of pi disagrees with BBP digit extraction");
  }
}

void check_against_bbp(ConstLimbs value, Limb error, Progress& progress) {
  const Extraction extraction(value.size() - 1);
  progress.start(PiPhase::verification, extraction.count());
  extraction.check(extraction.sum(0, extraction.count(), progress),
                   remainder_by_limb(value.subspan(1), extraction.divisor()), value[0], error);
}

Limb expected_checksum(ConstLimbs fraction, std::size_t count, unsigned base) {
  if (count == 0) return 0;
  return whole_part_modulo(NearSpace(), fraction, RadixPower(base, count), kChecksumPrime);
}

void reject_digits_of_pi() {
  throw PiVerificationError("the digits of pi disagree with the checksum of its binary value");
}

Limb checksum(std::string_view digits, unsigned base) {
  constexpr std::size_t kLeastDigits = 1 << 15;
  const Pieces pieces(digits.size(), kLeastDigits);
  std::vector<Limb> residues(pieces.count());
  pieces.for_each(
      [&](std::size_t i) { residues[i] = residue_of(pieces.of(std::span(digits), i), base); });
  Limb residue = 0;
  for (std::size_t i = 0; i < pieces.count(); ++i) {
    const Limb scale = power_residue(base, pieces.begin(i + 1) - pieces.begin(i));
    residue = multiply_add(residue, scale, residues[i]);
  }
  return residue;
}

}  // namespace bigmul::detail

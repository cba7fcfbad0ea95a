// The Chudnovskys' series:
//
//   426880 sqrt(10005) / pi = sum over k >= 0 of (-1)^k a(k) r(1) r(2) ... r(k)
//
//   a(k) = 13591409 + 545140134 k     p(k) = (6k - 5) (2k - 1) (6k - 1)
//   r(k) = p(k) / q(k) < 2^-47.11     q(k) = k^3 640320^3 / 24
#pragma once

#include <cstdint>

#include "runtime/types.hpp"

namespace bigmul::detail {

// Up to here a(k) is below 2^70, and so has at most kWholeLimbs.
inline constexpr std::uint64_t kMostTerms = std::uint64_t{1} << 40;
inline constexpr std::size_t kWholeLimbs = 2;

// 640320^3 / 24 is this times 2^kConstantTwos.
inline constexpr Limb kOddConstant = Limb{10005} * 10005 * 3335;
inline constexpr unsigned kConstantTwos = 15;

// The terms with begin <= k < end. Both ends are even, so that every range starts with a plus.
struct TermRange {
  [[nodiscard]] std::uint64_t size() const { return end - begin; }
  [[nodiscard]] TermRange left() const { return {begin, begin + size() / 4 * 2}; }
  [[nodiscard]] TermRange right() const { return {left().end, end}; }

  // Halving `depth` times gives parts of this size, or of two terms more.
  [[nodiscard]] std::uint64_t part_size(unsigned depth) const { return size() >> (depth + 1) << 1; }

  std::uint64_t begin;
  std::uint64_t end;
};

inline constexpr std::uint64_t kCentibitsPerTerm = 4711;
inline constexpr std::uint64_t kCentibitsPerLimb = std::uint64_t{100} * kLimbBits;

// The product of any `terms` ratios is below B^-limbs_gained(terms).
constexpr std::size_t limbs_gained(std::uint64_t terms) {
  return terms * kCentibitsPerTerm / kCentibitsPerLimb;
}

// The least even number of terms that gains `limbs`.
constexpr std::uint64_t terms_to_gain(std::size_t limbs) {
  return round_up(divide_up(limbs * kCentibitsPerLimb, kCentibitsPerTerm), 2);
}

}  // namespace bigmul::detail

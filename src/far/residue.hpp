// Arithmetic modulo the prime 2^61 - 1, by which far numbers are checked. No power of two is a
// multiple of it, so any one wrong bit shows.
#pragma once

#include <algorithm>
#include <array>

#include "runtime/types.hpp"

namespace bigmul::detail {

class Residue61 {
 public:
  static constexpr unsigned kBits = 61;
  static constexpr Limb kPrime = low_mask(kBits);

  constexpr Residue61() = default;
  constexpr explicit Residue61(Limb x) : value_((x & kPrime) + (x >> kBits)) {
    if (value_ >= kPrime) value_ -= kPrime;
  }

  // Every limb that leaves memory passes through here twice. Since B is 8, limbs that are 61 apart
  // have the same weight, and are just added: by halves, which vectors can do without carries.
  static Residue61 of(ConstLimbs a) {
    constexpr std::size_t kMostRows = std::size_t{1} << 24;  // so that no sum overflows
    if (a.size() > kMostRows * kBits) {
      return of(a.first(kMostRows * kBits)) + of(a.subspan(kMostRows * kBits));
    }
    std::array<Limb, kBits> lows{};
    std::array<Limb, kBits> highs{};
    const auto add_rows = [&]<std::size_t Rows>(std::size_t columns) {
      for (std::size_t column = 0; column < columns; ++column) {
        for (std::size_t row = 0; row < Rows; ++row) {
          lows[column] += a[row * kBits + column] & low_mask(32);
          highs[column] += a[row * kBits + column] >> 32;
        }
      }
      a = a.subspan((Rows - 1) * kBits + columns);
    };
    while (a.size() >= 8 * kBits) add_rows.operator()<8>(kBits);
    while (!a.empty()) add_rows.operator()<1>(std::min<std::size_t>(a.size(), kBits));

    // A product of a sum, below 2^56, and a weight is below 2^116.
    static constexpr auto kWeights = [] {
      std::array<std::array<Limb, 2>, kBits> weights{};
      for (unsigned i = 0; i < kBits; ++i) {
        weights[i] = {Limb{1} << kLimbBits * i % kBits, Limb{1} << (kLimbBits * i + 32) % kBits};
      }
      return weights;
    }();
    DoubleLimb sum = 0;
    for (std::size_t i = 0; i < kBits; ++i) {
      sum += DoubleLimb{lows[i]} * kWeights[i][0] + DoubleLimb{highs[i]} * kWeights[i][1];
    }
    return Residue61(low_limb(sum)) + Residue61(high_limb(sum)) * limb_radix();
  }

  // Of groups in a radix, least significant first.
  static Residue61 of(ConstLimbs groups, Limb radix) {
    Residue61 sum;
    for (std::size_t i = groups.size(); i-- != 0;) {
      sum = sum * Residue61(radix) + Residue61(groups[i]);
    }
    return sum;
  }

  static constexpr Residue61 limb_radix() { return Residue61(Limb{1} << (kLimbBits - kBits)); }

  [[nodiscard]] constexpr Limb value() const { return value_; }

  [[nodiscard]] constexpr Residue61 power(Limb exponent) const {
    Residue61 result(1);
    for (Residue61 square = *this; exponent != 0; exponent /= 2, square = square * square) {
      if (exponent % 2 != 0) result = result * square;
    }
    return result;
  }

  friend constexpr Residue61 operator+(Residue61 a, Residue61 b) {
    return Residue61(a.value_ + b.value_);
  }
  friend constexpr Residue61 operator-(Residue61 a, Residue61 b) {
    return Residue61(a.value_ + kPrime - b.value_);
  }
  friend constexpr Residue61 operator*(Residue61 a, Residue61 b) {
    const DoubleLimb product = DoubleLimb{a.value_} * b.value_;
    return Residue61((low_limb(product) & kPrime) + low_limb(product >> kBits));
  }
  constexpr bool operator==(const Residue61&) const = default;

 private:
  Limb value_ = 0;  // below the prime
};

}  // namespace bigmul::detail

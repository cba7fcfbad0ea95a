// Checks of products against GMP.
#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <array>

#include "support/operands.hpp"

namespace bigmul::test {

inline constexpr std::array kAlgorithms = {Algorithm::automatic, Algorithm::schoolbook,
                                           Algorithm::karatsuba, Algorithm::fft, Algorithm::ntt};

// Names the first wrong limb rather than printing thousands.
inline testing::AssertionResult same_limbs(std::span<const Limb> actual,
                                           std::span<const Limb> expected) {
  const auto [wrong, other] =
      std::mismatch(actual.begin(), actual.end(), expected.begin(), expected.end());
  if (wrong == actual.end() && other == expected.end()) return testing::AssertionSuccess();
  return testing::AssertionFailure()
         << "limb " << wrong - actual.begin() << " of " << expected.size() << " is wrong";
}

// Pass the same span twice for a square.
inline testing::AssertionResult multiplies(std::span<const Limb> a, std::span<const Limb> b,
                                           std::span<const Algorithm> algorithms = kAlgorithms) {
  const LimbVector expected = gmp_product(a, b);
  const bool is_square = a.data() == b.data() && a.size() == b.size();
  for (const Algorithm algorithm : algorithms) {
    LimbVector product(expected.size(), 0xdead'beef);
    if (is_square) {
      square(product, a, algorithm);
    } else {
      multiply(product, a, b, algorithm);
    }
    if (auto result = same_limbs(product, expected); !result) {
      return result << " in " << a.size() << (is_square ? " squared by " : " by ") << b.size()
                    << " limbs, algorithm " << static_cast<int>(algorithm);
    }
  }
  return testing::AssertionSuccess();
}

inline testing::AssertionResult multiplies(std::span<const Limb> a, std::span<const Limb> b,
                                           Algorithm algorithm) {
  return multiplies(a, b, std::span(&algorithm, 1));
}

}  // namespace bigmul::test

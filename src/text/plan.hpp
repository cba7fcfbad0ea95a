// The choice of algorithm, groups and transform for a product of text.
#pragma once

#include <optional>

#include "multiply/transform/plan.hpp"
#include "text/groups.hpp"

namespace bigmul::detail {

struct TextRequest {
  unsigned base;
  std::size_t a_digits;  // no fewer than b's
  std::size_t b_digits;  // not zero
};

struct TextPlan {
  Algorithm algorithm;  // never automatic
  Grouping grouping;
  // For the FFT and the NTT. If `a` has more groups than chunk_size, it is cut into such chunks,
  // which share one transform of `b`.
  std::optional<Plan> transform = std::nullopt;
  std::size_t chunk_size = 0;

  [[nodiscard]] Fields fields() const {
    if (!transform) return Fields::limbs;
    return algorithm == Algorithm::fft ? Fields::balanced : Fields::halves;
  }
};

// Operands too long for the FFT get the NTT, and those too long for that, Karatsuba. Throws
// std::invalid_argument if there is no such algorithm.
TextPlan plan_text(const TextRequest& request, Algorithm algorithm, Digits digits);

// Whether terms * radix^4, which bounds the NTT's coefficients, is at most the primes' product.
bool primes_suffice(unsigned primes, Limb radix, std::size_t terms);

// What the NTT needs to carry in a radix that plan_text has chosen for it.
RadixWeights weights_for(Limb radix);

}  // namespace bigmul::detail

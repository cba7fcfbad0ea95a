// The memory that a product takes, on the threads and the kernel set now in use. The figures are
// fitted to measured peaks.
#pragma once

#include <bigmul/runtime.hpp>

#include <algorithm>

#include "multiply/planner.hpp"

namespace bigmul::detail {

// The longest product, of up to about `limbs`, that does not go to the NTT.
inline std::size_t longest_fft(std::size_t limbs) {
  while (choose_transform(limbs / 2, limbs / 2, false) == Transform::ntt) limbs -= limbs / 32 + 1;
  return limbs;
}

// Limbs of scratch for a product of up to that many by the NTT.
inline std::size_t ntt_scratch(std::size_t limbs) {
  constexpr std::size_t kNttScratch = 4;
  // While products are small, threads take a prime each, and need a second operand each.
  constexpr std::size_t kLimbsPerThread = 1 << 20;
  return kNttScratch * limbs + std::min(2 * limbs, (thread_count() - 1) * kLimbsPerThread);
}

// The same by whichever algorithm is chosen. The FFT's include its tables of roots.
inline std::size_t product_scratch(std::size_t limbs) {
  constexpr std::size_t kFftScratch = 13;
  return std::max(ntt_scratch(limbs), kFftScratch * longest_fft(limbs));
}

}  // namespace bigmul::detail

// The sizes and operands that benchmarks share.
#pragma once

#include <bigmul/limbs.hpp>

#include <cmath>
#include <cstddef>
#include <random>
#include <vector>

namespace bigmul::bench {

// Sizes from 1 to `most` limbs, evenly spread on a logarithmic axis so that they favour no
// transform length: eight to a decade, or four where each takes seconds.
inline std::vector<std::size_t> sizes_up_to(std::size_t most) {
  std::vector<std::size_t> sizes;
  for (int step = 0;; step += step < 48 ? 1 : 2) {
    const auto size = static_cast<std::size_t>(std::llround(std::pow(10.0, step / 8.0)));
    if (size > most) return sizes;
    if (sizes.empty() || size != sizes.back()) sizes.push_back(size);
  }
}

inline std::vector<Limb> random_limbs(std::size_t size, unsigned seed) {
  std::mt19937_64 random(seed);
  std::vector<Limb> limbs(size);
  for (Limb& limb : limbs) limb = random();
  return limbs;
}

}  // namespace bigmul::bench

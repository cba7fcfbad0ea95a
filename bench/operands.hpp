// The sizes and operands that benchmarks share.
#pragma once

#include <bigmul/limbs.hpp>

#include <charconv>
#include <cmath>
#include <cstddef>
#include <cstring>
#include <optional>
#include <random>
#include <vector>

namespace bigmul::bench {

// The one optional argument, MOST_LIMBS. Nothing unless it is a positive number in plain digits.
inline std::optional<std::size_t> most_limbs_argument(int argc, char** argv,
                                                      std::size_t otherwise) {
  if (argc == 1) return otherwise;
  const char* const end = argv[1] + std::strlen(argv[1]);
  std::size_t limbs = 0;  // stays so after an error
  if (argc > 2 || std::from_chars(argv[1], end, limbs).ptr != end || limbs == 0)
    return std::nullopt;
  return limbs;
}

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

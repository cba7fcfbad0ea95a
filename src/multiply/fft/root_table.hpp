// The FFT's tables of roots, built on first use and shared.
#pragma once

#include <memory>

#include "runtime/scratch.hpp"

namespace bigmul::detail {

// A table larger than this serves one product and is not kept.
inline constexpr std::size_t kRootCacheBytes = std::size_t{32} << 20;

// Laid out as kernels/transform/fft/unit_roots.hpp says. It also serves transforms with fewer
// levels of the same parity.
struct RootTable {
  unsigned levels;
  Block roots;
};

std::shared_ptr<const RootTable> root_table(unsigned levels);

}  // namespace bigmul::detail

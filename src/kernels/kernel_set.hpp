// The table of hot loops that each instruction set exports, and the choice among the tables.
#pragma once

#include <atomic>
#include <cstddef>
#include <string_view>

#include "runtime/types.hpp"

namespace bigmul::detail {

enum class Isa { portable, avx2, avx512, neon };

// Loops over `size` limbs, which may be none. kernels/linear.hpp states their contracts.
struct LinearKernels {
  Limb (*add)(Limb* sum, const Limb* a, const Limb* b, std::size_t size);
  Limb (*subtract)(Limb* difference, const Limb* a, const Limb* b, std::size_t size);
  Limb (*multiply_limb)(Limb* product, const Limb* a, std::size_t size, Limb factor);
  Limb (*add_multiple)(Limb* sum, const Limb* a, std::size_t size, Limb factor);
  Limb (*subtract_multiple)(Limb* difference, const Limb* a, std::size_t size, Limb factor);
  Limb (*shift_left)(Limb* result, const Limb* a, std::size_t size, unsigned bits);
  Limb (*shift_right)(Limb* result, const Limb* a, std::size_t size, unsigned bits);
};

struct KernelSet {
  Isa isa;
  std::string_view name;
  LinearKernels linear;
};

extern const KernelSet kPortableKernels;

// Null until the first call of kernels().
[[gnu::visibility("hidden")]] extern constinit std::atomic<const KernelSet*> chosen_kernels;
const KernelSet& choose_kernels();

// The set in use. Throws std::invalid_argument if BIGMUL_KERNEL names one that cannot run here.
inline const KernelSet& kernels() {
  const KernelSet* const set = chosen_kernels.load(std::memory_order_relaxed);
  return set != nullptr ? *set : choose_kernels();
}

}  // namespace bigmul::detail

// The table of hot loops that each instruction set exports, and the choice among the tables.
#pragma once

#include <array>
#include <atomic>
#include <cstddef>
#include <string_view>

#include "kernels/digits/table.hpp"
#include "kernels/montgomery/table.hpp"
#include "kernels/radix/table.hpp"
#include "kernels/transform/dft/table.hpp"
#include "kernels/transform/ntt/word_modulus.hpp"
#include "kernels/transform/table.hpp"
#include "runtime/types.hpp"

namespace bigmul::detail {

// Each x86 set runs wherever a later one does. multiply/thresholds.hpp has a table in this order.
enum class Isa { portable, avx2, avx512f, avx512, neon };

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

// Schoolbook products on whole limbs. No operand is empty or overlaps the product.
struct SchoolbookKernels {
  static constexpr std::size_t kMaxFixedSize = 16;
  using FixedProduct = void (*)(Limb* product, const Limb* a, const Limb* b);
  using FixedSquare = void (*)(Limb* product, const Limb* a);

  // Indexed by each operand's size less one.
  std::array<std::array<FixedProduct, kMaxFixedSize>, kMaxFixedSize> fixed_products;
  std::array<FixedSquare, kMaxFixedSize> fixed_squares;

  // The smallest shapes again, behind the signature and checks of bigmul::multiply. At these sizes
  // the checks would be a third of the time, were the sizes not constants.
  static constexpr std::size_t kMaxCheckedSize = 8;
  using CheckedProduct = void (*)(Limbs product, ConstLimbs a, ConstLimbs b);
  using CheckedSquare = void (*)(Limbs product, ConstLimbs a);
  std::array<std::array<CheckedProduct, kMaxCheckedSize>, kMaxCheckedSize> checked_products;
  std::array<CheckedSquare, kMaxCheckedSize> checked_squares;

  // Any sizes; fastest when `a` is the longer.
  void (*multiply)(Limb* product, const Limb* a, std::size_t a_size, const Limb* b,
                   std::size_t b_size);
};

struct KernelSet {
  Isa isa;
  std::string_view name;
  LinearKernels linear;
  const SchoolbookKernels* schoolbook;
  const DigitKernels* digits;  // null if limbs are always faster
  TransformKernels fft;
  TransformKernels ntt;
  DftKernels dft;
  StoreResidues store_residues;
  RadixKernels radix;
  MontgomeryKernels montgomery = {};
  bool has_adx = false;  // and mulx, so that MulxRow can run
};

// Only those of the target architecture are defined.
extern const KernelSet kPortableKernels;
extern const KernelSet kAvx2Kernels;
extern const KernelSet kAvx2KernelsWithoutAdx;
extern const KernelSet kAvx512Kernels;
extern const KernelSet kAvx512fKernels;
extern const KernelSet kNeonKernels;

// Null until the first call of kernels().
[[gnu::visibility("hidden")]] extern constinit std::atomic<const KernelSet*> chosen_kernels;
[[gnu::cold]] const KernelSet& choose_kernels();

// The set in use. Throws std::invalid_argument if BIGMUL_KERNEL names one that cannot run here.
inline const KernelSet& kernels() {
  const KernelSet* const set = chosen_kernels.load(std::memory_order_relaxed);
  return set != nullptr ? *set : choose_kernels();
}

}  // namespace bigmul::detail

// What the Montgomery kernels export.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>

#include "runtime/types.hpp"

namespace bigmul::detail {

// For an odd m of n limbs, with minus_inverse * m = -1 modulo B: writes n limbs that equal
// whole / B^n modulo m, though they may exceed m. Destroys `whole`, which has 2 n limbs.
using LimbReduction = void (*)(Limb* result, Limb* whole, const Limb* m, Limb minus_inverse);

inline constexpr std::size_t kMaxLimbReduction = 32;

// Indexed by n - 1.
extern const std::array<LimbReduction, 8> kPlainReductions;
extern const std::array<LimbReduction, kMaxLimbReduction> kMulxReductions;  // on x86-64 only

// The method in radix 2^52. D stands for 2^52, and a block is eight digits.
//
// A product a b / R modulo m, with R = D^digits, is found without a quotient: each low digit t(i)
// of a b is replaced by t(i) times a residue of D^(i - digits), read from a table. These terms do
// not wait for one another, as the steps of the word-by-word method do. The price is headroom. The
// terms sum to less than 64 D m - m, so if R >= 2^60 m, operands below R / 2 give a result
// below R / 4 + R / 4 - m. Nothing is ever compared or subtracted, and one residue may be added.
struct MontgomeryShape {
  static constexpr std::size_t kDigitBits = 52;
  static constexpr std::size_t kBlockDigits = 8;
  static constexpr std::size_t kMaxBlocks = 40;
  static constexpr std::size_t kHeadroomBits = 60;
  static constexpr std::size_t kMaxRows = 63;          // what the headroom allows
  static constexpr std::size_t kMaxTableBlocks = 512;  // 32 KiB, to stay in the first cache
  static constexpr std::size_t kMaxModulusBits =
      kMaxBlocks * kBlockDigits * kDigitBits - kHeadroomBits;

  constexpr explicit MontgomeryShape(std::size_t modulus_bits)
      : digits(divide_up(modulus_bits + kHeadroomBits, kDigitBits)),
        blocks(divide_up(digits, kBlockDigits)),
        row_blocks(divide_up(modulus_bits, kBlockDigits * kDigitBits)),
        rows(divide_up(digits,
                       divide_up(digits, std::min(kMaxRows, kMaxTableBlocks / row_blocks)))) {}

  std::size_t digits;
  std::size_t blocks;      // of an element: row_blocks, or one more
  std::size_t row_blocks;  // of the modulus
  std::size_t rows;        // row j of the table is D^(j - rows) modulo m
};

// Elements are shape.blocks blocks, best aligned to a cache line. A result may be an operand.
struct Montgomery52Kernels {
  // From at least one limb, and no more than the modulus has.
  void (*split)(Limb* element, const Limb* limbs, std::size_t size, const MontgomeryShape& shape);

  // To just enough limbs for shape.digits digits.
  void (*join)(Limb* limbs, std::size_t size, const Limb* element, const MontgomeryShape& shape);

  // The modulus is an element, and minus_inverse * modulus = -1 modulo D.
  void (*fill_table)(Limb* table, const Limb* modulus, Limb minus_inverse,
                     const MontgomeryShape& shape);

  void (*multiply)(Limb* product, const Limb* a, const Limb* b, const Limb* table,
                   const MontgomeryShape& shape);
  void (*add)(Limb* sum, const Limb* addend, const MontgomeryShape& shape);
};

struct BatchKernels;  // in batch_table.hpp

struct MontgomeryKernels {
  std::span<const LimbReduction> limbs = kPlainReductions;
  const Montgomery52Kernels* radix52 = nullptr;  // null without IFMA
  const BatchKernels* batch = nullptr;           // null if limbs are always faster
};

}  // namespace bigmul::detail

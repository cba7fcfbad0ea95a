// The kernels that let the FFT and the NTT multiply text in its own base.
//
// A *group* is a fixed number of neighbouring digits, read as one number below the radix. Groups
// go into a transform as the fields that its binary loader reads anyway, so only the way out is
// new: it carries in the radix, and leaves one group in each limb, least significant first.
#pragma once

#include <array>
#include <cstddef>

#include "kernels/transform/ntt/primes.hpp"
#include "kernels/transform/table.hpp"
#include "runtime/types.hpp"

namespace bigmul::detail {

struct Grouping {
  static constexpr Limb kRadixLimit = Limb{1} << 47;

  unsigned base;    // 2 to 36
  unsigned digits;  // in a group
  Limb radix;       // base^digits, below kRadixLimit
};

// How an algorithm wants its groups, each in so many bytes.
enum class Fields : unsigned {
  // For the FFT, with a radix of at most 2^23. A group of half the radix or more has the radix
  // taken off, and is stored in two's complement. The loader adds each field's sign bit to the next
  // field, which gives that radix back.
  balanced = 3,
  // For the NTT, whose digits are two groups each.
  halves = 6,
  // For the algorithms that need no transform.
  limbs = 8,
};

// The NTT's constants for one radix, of at least kLeastRadix.
struct RadixWeights {
  static constexpr Limb kLeastRadix = Limb{1} << 33;
  // Garner's digit i has the weight p0 ... p(i-1), which has this many places in the radix.
  static constexpr std::array<std::size_t, kPrimes.size()> kPlaces = {1, 2, 3, 5};

  std::array<Multiplicand, kPrimes.size()> radix_residues;
  // Each weight's places, of at most half the radix in size, in two's complement.
  std::array<std::array<Limb, kPlaces.back()>, kPrimes.size()> pieces;
  // Those divided by the radix, to within 2^-54.
  std::array<std::array<double, kPlaces.back()>, kPrimes.size()> ratios;
};

// All but count_digits need a DefaultFloatEnvironment.
struct RadixKernels {
  // pack and spell take a multiple of this many groups.
  static constexpr std::size_t kStep = 8;
  // They may touch this many bytes beyond the most significant group, in the text and the fields.
  static constexpr std::size_t kOverrun = 8;

  // The length of the run of digits, in either case, that begins the text.
  std::size_t (*count_digits)(const char* text, std::size_t size, unsigned base);

  // Makes fields of the `count` groups of valid digits that end at `end`.
  void (*pack)(std::byte* fields, const char* end, std::size_t count, const Grouping&, Fields);

  // Writes `count` groups as lower-case digits that end at `end`.
  void (*spell)(char* end, const Limb* groups, std::size_t count, const Grouping&);

  // As TransformKernels::store, with groups for bytes. Spills are in units of the next group.
  void (*store_fft)(Limbs groups, Limb radix, const TransformShape&, const std::byte* columns,
                    ColumnRange, Spills);
  void (*store_ntt)(Limbs groups, Limb radix, const RadixWeights&, const TransformShape&,
                    const std::byte* columns, ColumnRange, Spills);
};

}  // namespace bigmul::detail

// Runs a plan: a product modulo B^wrap_size + 1 or - 1, blocked for the caches and spread over
// threads.
#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "multiply/fft/bound.hpp"
#include "multiply/fft/root_table.hpp"
#include "multiply/transform/plan.hpp"
#include "runtime/scratch.hpp"

namespace bigmul::detail {

// What a result holds above its wrap_size limbs, as a multiple of B^wrap_size. Under 2^120 in size.
using Overflow = SignedDoubleLimb;

// result + overflow B^wrap_size = a * b modulo the plan's modulus, for a result of wrap_size limbs.
// If a.size() + b.size() is less, the result has that size instead and is the product itself.
//
// Returns nothing, and leaves junk in the result, if the FFT cannot prove its rounding on these
// operands.
std::optional<Overflow> convolve(const Plan& plan, Limbs result, ConstLimbs a, ConstLimbs b);

// Space that several transforms use in turn, even if it is more than the pool would keep.
class TransformSpace {
 public:
  std::byte* at_least(std::size_t bytes) {
    if (bytes > bytes_) {
      *this = {};
      block_ = Block(bytes, Tenure::brief);
      bytes_ = bytes;
    }
    return block_.data();
  }

 private:
  Block block_;
  std::size_t bytes_ = 0;
};

// As convolve, but never in halves. It may use `spare`, which may overlap the result but not the
// operands. The NTT also takes operands of just wrap_size limbs.
std::optional<Overflow> convolve_whole(const Plan& plan, Limbs result, Limbs spare, ConstLimbs a,
                                       ConstLimbs b, TransformSpace& space);

// As convolve, on polynomials with a word for each coefficient, under an NTT plan for 64-bit
// digits: the first coefficients of a * b modulo x^wrap_size - 1, each reduced by the modulus.
// Before that they must be below the product of the plan's primes. The operands are not empty.
void convolve_residues(const Plan& plan, const WordModulus& modulus, Limbs result, ConstLimbs a,
                       ConstLimbs b);

// How a product of groups (kernels/radix/table.hpp) is carried, and who is told of its progress.
struct GroupCarry {
  static constexpr Limb kAllWork = Limb{1} << 50;

  Limb radix;
  const RadixWeights* weights;  // for the NTT
  // If set, any thread may call it with the share of kAllWork that it has just done.
  std::function<void(Limb)> advance = nullptr;
};

// The same on groups: result = a * b, where the operands are fields, the result is a group to a
// limb, and nothing wraps around. The operands may lie in the result. Returns false if the FFT's
// bound fails.
[[nodiscard]] bool convolve_groups(const Plan& plan, const GroupCarry& carry, Limbs result,
                                   ConstLimbs a, ConstLimbs b);

// An operand that is fully transformed. Threads may share one.
class Spectrum {
 public:
  // The operand may have just wrap_size limbs, if it is below B^wrap_size / 2.
  Spectrum(const Plan& plan, ConstLimbs operand);

  [[nodiscard]] const Plan& plan() const { return plan_; }

  // As the free functions, with this as `b`.
  std::optional<Overflow> convolve(Limbs result, ConstLimbs a) const;
  [[nodiscard]] bool convolve_groups(const GroupCarry& carry, Limbs result, ConstLimbs a) const;

 private:
  Plan plan_;
  std::shared_ptr<const RootTable> roots_;
  Block columns_;
  Limb squared_norm_ = 0;
};

// An FFT product, stopped before rounding.
struct Unrounded {
  Limb a_squared_norm;
  Limb b_squared_norm;
  Verdict verdict;
  double greatest_error;  // the distance from the nearest integer
};
std::optional<Unrounded> convolve_unrounded(const Plan& plan, ConstLimbs a, ConstLimbs b);

}  // namespace bigmul::detail

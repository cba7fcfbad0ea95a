// Where limbs live.
//
// Newton's iterations, the top of a splitting tree and the top of a conversion need only products,
// sums, shifts and slices. They are templates over a *space* that supplies those, so that one copy
// serves limbs in memory and limbs beyond it (far/space.hpp). This is the space in memory, and its
// comments are the contract for both. Spans of either kind have size, first, last and subspan.
#pragma once

#include <cassert>
#include <cstdint>

#include "kernels/parallel_linear.hpp"
#include "natural/leading_limbs.hpp"
#include "natural/reused_factor.hpp"
#include "natural/word/limb_divisor.hpp"
#include "runtime/buffer.hpp"

namespace bigmul::detail {

template <class Space>
using SpanIn = typename Space::Span;
template <class Space>
using ConstSpanIn = typename Space::ConstSpan;
template <class Space>
using NumberIn = typename Space::Number;

// What a step finds, in words and numbers that fix its meaning within the step around it.
// Checkpoints store these names, so a step that comes to mean something else needs a new one.
struct StepName {
  const char* what;
  std::uint64_t first = 0;
  std::uint64_t second = 0;
};

// A Newton residual whose top limb reaches this shows that the estimate was not what it should be.
inline constexpr Limb kResidualLimit = Limb{1} << 27;

struct NearSpace {
  using Span = Limbs;
  using ConstSpan = ConstLimbs;
  using Number = Buffer<Limb>;   // owns span(), and can be handed on
  using Scratch = ScratchLimbs;  // owns limbs(), for one scope
  using Leading = LeadingLimbs;
  using Factor = ReusedFactor;

  static constexpr bool kForks = true;  // whether operations may run side by side

  // Calls compute(), which sets the results. Another space may set them from a checkpoint instead.
  template <class Compute, class... Results>
  static void step(StepName /*name*/, const Compute& compute, Results&... /*results*/) {
    compute();
  }

  // Whether a checkpoint holds that step of the present one, or a part of it.
  static bool has_begun(StepName /*name*/) { return false; }

  static Factor factor(ConstLimbs limbs, std::size_t operand_size, std::size_t wrap_size,
                       std::size_t uses) {
    return {limbs, operand_size, wrap_size, uses};
  }

  static Limb limb(ConstLimbs a, std::size_t index) { return a[index]; }
  static void set_limb(Limbs a, std::size_t index, Limb value) { a[index] = value; }
  static ConstLimbs trimmed(ConstLimbs a) { return detail::trimmed(a); }
  static Limbs trimmed(Limbs a) { return detail::trimmed(a); }

  // As in kernels/linear.hpp, but in place and modulo B^size.
  static void assign(Limbs result, ConstLimbs a) { parallel::assign(result, a); }
  static void add(Limbs sum, ConstLimbs a) { parallel::add(sum, sum, a); }
  static void subtract(Limbs rest, ConstLimbs a) { parallel::subtract(rest, rest, a); }
  static void increment(Limbs a, Limb amount) { detail::increment(a, amount); }
  static void decrement(Limbs a, Limb amount) { detail::decrement(a, amount); }
  static bool take_sign(Limbs a) { return parallel::take_sign(a); }
  static void divide(Limbs a, Limb divisor) { divide_by_limb(a, a, divisor); }
  static Limb remainder(ConstLimbs a, Limb divisor) { return remainder_by_limb(a, divisor); }
  static Limb shift_left(Limbs result, ConstLimbs a, unsigned bits) {
    return parallel::shift_left(result, a, bits);
  }

  // As bigmul::multiply, and as in multiply/wrapped.hpp.
  static void multiply(Limbs product, ConstLimbs a, ConstLimbs b) {
    bigmul::multiply(product, a, b);
  }
  static void middle_product(Limbs window, std::size_t skip, ConstLimbs a, ConstLimbs b) {
    detail::middle_product(window, skip, a, b);
  }
  static void subtract_product(Limbs difference, ConstLimbs minuend, ConstLimbs a, ConstLimbs b) {
    detail::subtract_product(difference, minuend, a, b);
  }

  // The top limb is below kResidualLimit. A space that distrusts its hardware checks that.
  static void expect_small([[maybe_unused]] ConstLimbs residual) {
    assert(residual.back() < kResidualLimit);
  }

  // Where Newton's iterations start. Each does what approximate_reciprocal or approximate_sqrt
  // does, or returns false if the size calls for another step.
  static bool start_reciprocal(Limbs reciprocal, ConstLimbs fraction);
  static bool start_root(Limbs root, ConstLimbs fraction);
};

}  // namespace bigmul::detail

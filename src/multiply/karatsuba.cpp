// With a = a0 + a1 X and b = b0 + b1 X,
//   a b = a0 b0 + (a0 b0 + a1 b1 - (a0 - a1)(b0 - b1)) X + a1 b1 X^2.
// Differences, unlike sums, are no longer than the halves.
#include "multiply/karatsuba.hpp"

#include <bit>
#include <cassert>

#include "multiply/lopsided.hpp"
#include "multiply/operands.hpp"
#include "multiply/schoolbook.hpp"
#include "multiply/thresholds.hpp"

namespace bigmul::detail {
namespace {

// Each level keeps 2 ceil(size / 2) limbs while it works on ceil(size / 2).
std::size_t scratch_size(std::size_t size) { return 2 * size + 2 * std::bit_width(size); }

// difference = |low - high|, where `high` is no longer. Returns whether high > low.
bool distance(Limbs difference, ConstLimbs low, ConstLimbs high) {
  if (compare(low, high) >= 0) {
    subtract(difference, low, high);
    return false;
  }
  subtract(difference.first(high.size()), high, low.first(high.size()));
  assign(difference.subspan(high.size()), {});
  return true;
}

// Returns whether the product was one for the digit kernels, which convert only once.
bool split_on_digits(Limbs product, ConstLimbs a, ConstLimbs b) {
  const DigitKernels* const digits = kernels().digits;
  constexpr std::size_t kTwoBlocks = 7;  // or more, in any radix
  if (digits == nullptr || a.size() > digits->max_karatsuba_size || b.size() < kTwoBlocks) {
    return false;
  }
  call_digit_kernel(product, a, b,
                    karatsuba_levels(a.size(), crossovers(is_square(a, b)), *digits));
  return true;
}

void multiply_part(Limbs product, ConstLimbs a, ConstLimbs b, Limbs scratch);

// For a `b` that has no high half: two products and no saving at this level.
void split_longer(Limbs product, ConstLimbs a, ConstLimbs b, Limbs scratch) {
  const std::size_t half = divide_up(a.size(), 2);
  const Limbs overlap = scratch.first(b.size());
  const Limbs high = product.subspan(half);
  multiply_part(product.first(half + b.size()), a.first(half), b, scratch);
  assign(overlap, high.first(b.size()));
  multiply_part(high, a.subspan(half), b, scratch.subspan(b.size()));
  add(high, high, overlap);
}

void split(Limbs product, ConstLimbs a, ConstLimbs b, Limbs scratch) {
  const std::size_t half = divide_up(a.size(), 2);
  if (b.size() <= half) return split_longer(product, a, b, scratch);
  assert(scratch.size() >= 2 * half);

  const Limbs q0 = product.first(half);
  const Limbs q1 = product.subspan(half, half);
  const Limbs q2 = product.subspan(2 * half, half);
  const Limbs q3 = product.subspan(3 * half);
  const Limbs middle = scratch.first(2 * half);
  const Limbs rest = scratch.subspan(2 * half);

  // The differences borrow the product's space.
  const bool square = is_square(a, b);
  const bool a_negative = distance(q0, a.first(half), a.subspan(half));
  const bool b_negative = square ? a_negative : distance(q1, b.first(half), b.subspan(half));
  multiply_part(middle, q0, square ? q0 : q1, rest);
  multiply_part(product.first(2 * half), a.first(half), b.first(half), rest);
  multiply_part(product.subspan(2 * half), a.subspan(half), b.subspan(half), rest);

  // Both middle quarters need q1 + q2. The whole is computed modulo the product's size, which the
  // true value fits, so carries out of the top cancel.
  const Limb shared_carry = add(q2, q1, q2);
  const Limb low_carry = shared_carry + add(q1, q2, q0);
  const Limb high_carry = shared_carry + add(q2, q2, q3);
  increment(product.subspan(2 * half), low_carry);
  increment(q3, high_carry);
  const Limbs upper = product.subspan(half);
  if (a_negative == b_negative) {
    subtract(upper, upper, middle);
  } else {
    add(upper, upper, middle);
  }
}

void multiply_part(Limbs product, ConstLimbs a, ConstLimbs b, Limbs scratch) {
  put_longer_first(a, b);
  if (b.size() < crossovers(is_square(a, b)).karatsuba) return multiply_schoolbook(product, a, b);
  if (!split_on_digits(product, a, b)) split(product, a, b, scratch);
}

void multiply_balanced(Limbs product, ConstLimbs a, ConstLimbs b) {
  if (split_on_digits(product, a, b)) return;
  const ScratchLimbs scratch(scratch_size(a.size()));
  split(product, a, b, scratch.limbs());
}

}  // namespace

void multiply_karatsuba(Limbs product, ConstLimbs a, ConstLimbs b) {
  assert(is_ordered_product(product, a, b));
  if (b.size() == 1) return multiply_schoolbook(product, a, b);
  if (2 * a.size() <= 3 * b.size()) return multiply_balanced(product, a, b);
  multiply_in_chunks(product, a, b.size(), [b](Limbs part, ConstLimbs chunk) {
    if (chunk.size() < b.size() &&
        !reaches(&Crossovers::karatsuba, b.size(), chunk.size(), false)) {
      multiply_schoolbook(part, b, chunk);
    } else {
      multiply_karatsuba(part, b, chunk);
    }
  });
}

}  // namespace bigmul::detail

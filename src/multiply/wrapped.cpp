// Write the product as P = P0 + P1 B^k and the modulus as M = B^k + s. Then P = P0 - s P1 modulo M.
#include "multiply/wrapped.hpp"

#include <algorithm>
#include <cassert>

#include "kernels/linear.hpp"
#include "kernels/parallel_linear.hpp"
#include "kernels/signed_limbs.hpp"
#include "multiply/planner.hpp"
#include "multiply/transform/spills.hpp"

namespace bigmul::detail {
namespace {

// A wrapped transform of k limbs costs what a whole product of two halves does, and replaces one of
// a_size by b_size. `gain` is the factor, in thirds, by which that lowers the threshold.
std::optional<Transform> transform_for(std::size_t a_size, std::size_t b_size, std::size_t k,
                                       std::size_t gain) {
  const std::size_t whole = a_size + b_size;
  if (a_size == 0 || b_size == 0) return std::nullopt;
  const std::size_t scale = 16 * gain * whole / (3 * std::min(k, whole));
  if (!choose_transform(a_size * scale / 16, b_size * scale / 16, false)) return std::nullopt;
  const std::size_t half = std::min(k, whole) / 2;
  return choose_transform(half, half, false)
      .value_or(choose_transform(whole, whole, false).value_or(Transform::ntt));
}

// Calls finish(value, overflow, s), where value + overflow B^k is congruent to a * b and k is
// value.size() >= least_size. If it does not pay to wrap, that is the product itself and s is 0.
template <class Finish>
void with_wrapped_product(std::size_t least_size, ConstLimbs a, ConstLimbs b,
                          const Spectrum* b_spectrum, Finish finish) {
  const std::size_t whole = a.size() + b.size();
  least_size = std::max({least_size, a.size() + 1, b.size() + 1});
  const auto attempt = [&](const Plan& plan, auto convolve_into) {
    const ScratchLimbs value(std::min(plan.wrap_size, whole));
    const std::optional<Overflow> overflow = convolve_into(value.limbs());
    if (overflow)
      finish(value.limbs(), *overflow, whole < plan.wrap_size ? 0 : plan.modulus_sign());
    return overflow.has_value();
  };

  if (b_spectrum != nullptr && b_spectrum->plan().wrap_size >= least_size &&
      attempt(b_spectrum->plan(), [&](Limbs value) { return b_spectrum->convolve(value, a); })) {
    return;
  }
  // Cutting up a lopsided product, or making up a shortfall, saves as much as wrapping a little.
  const bool worth_wrapping = 8 * least_size <= 7 * whole;
  const auto transform =
      worth_wrapping ? transform_for(a.size(), b.size(), least_size, 3) : std::nullopt;
  for (const Digits digits : {Digits::typical, Digits::extreme}) {
    if (!transform) break;
    const auto plan = plan_wrapped({*transform, digits, a.size(), b.size()}, least_size);
    if (plan && attempt(*plan, [&](Limbs value) { return convolve(*plan, value, a, b); })) return;
  }
  const ScratchLimbs product(whole);
  multiply_unchecked(product.limbs(), a, b);
  finish(product.limbs(), 0, 0);
}

void subtract_wrapped(Limbs difference, ConstLimbs minuend, ConstLimbs a, ConstLimbs b,
                      const Spectrum* b_spectrum) {
  const std::size_t size = difference.size();
  with_wrapped_product(size + 1, a, b, b_spectrum, [&](Limbs value, Overflow overflow, int sign) {
    if (sign == 0) {
      parallel::assign(difference, minuend.first(std::min(size, minuend.size())));
      parallel::subtract(difference, difference, value.first(std::min(size, value.size())));
      return;
    }
    // Take off the minuend, k limbs at a time: B^k = -s.
    bool subtracting = true;
    for (std::size_t done = 0; done < minuend.size(); done += value.size()) {
      const ConstLimbs part = minuend.subspan(done, std::min(value.size(), minuend.size() - done));
      if (subtracting) {
        overflow -= parallel::subtract(value, value, part);
      } else {
        overflow += parallel::add(value, value, part);
      }
      if (sign > 0) subtracting = !subtracting;
    }
    // What is left is the negated difference, which is far below M in size, plus some multiple of
    // M. So that multiple is the nearest integer to what is left over B^k.
    const Overflow multiple = overflow + (is_negative(value) ? 1 : 0);
    parallel::assign(difference, value.first(size));
    add_signed(difference, -sign * multiple);
    parallel::negate(difference);
  });
}

// With k > a.size() + b.size() - skip, P1 is below B^(skip-1). After the overflow is folded in, the
// value is P0 - s P1 give or take two, which moves the window by at most one.
void middle_wrapped(Limbs window, std::size_t skip, ConstLimbs a, ConstLimbs b,
                    const Spectrum* b_spectrum) {
  assert(skip + window.size() <= a.size() + b.size());
  const std::size_t least_size = std::max(skip + window.size(), a.size() + b.size() - skip + 1);
  with_wrapped_product(least_size, a, b, b_spectrum, [&](Limbs value, Overflow overflow, int sign) {
    add_signed(value, -sign * overflow);
    parallel::assign(window, value.subspan(skip, window.size()));
  });
}

}  // namespace

void subtract_product(Limbs difference, ConstLimbs minuend, ConstLimbs a, ConstLimbs b) {
  subtract_wrapped(difference, minuend, a, b, nullptr);
}

void middle_product(Limbs window, std::size_t skip, ConstLimbs a, ConstLimbs b) {
  middle_wrapped(window, skip, a, b, nullptr);
}

WrappedFactor::WrappedFactor(ConstLimbs factor, std::size_t operand_size, std::size_t wrap_size)
    : factor_(factor), operand_size_(operand_size) {
  const std::size_t least_size = std::max({wrap_size, operand_size, factor.size()}) + 1;
  const auto transform = transform_for(operand_size, factor.size(), least_size, 4);
  if (!transform) return;
  const PlanRequest request{*transform, Digits::typical, operand_size, factor.size()};
  if (const auto plan = plan_wrapped(request, least_size)) spectrum_.emplace(*plan, factor);
}

// A short operand costs less on its own than through a long transform.
const Spectrum* WrappedFactor::spectrum_for(ConstLimbs operand) const {
  const bool suits = operand.size() <= operand_size_ && 16 * operand.size() >= operand_size_;
  return spectrum_ && suits ? &*spectrum_ : nullptr;
}

void WrappedFactor::subtract_product(Limbs difference, ConstLimbs minuend,
                                     ConstLimbs operand) const {
  subtract_wrapped(difference, minuend, operand, factor_, spectrum_for(operand));
}

void WrappedFactor::middle_product(Limbs window, std::size_t skip, ConstLimbs operand) const {
  middle_wrapped(window, skip, operand, factor_, spectrum_for(operand));
}

}  // namespace bigmul::detail

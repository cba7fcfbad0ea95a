#include "far/space.hpp"

#include "far/damage.hpp"
#include "far/linear.hpp"
#include "far/product/product.hpp"
#include "natural/newton.hpp"
#include "natural/root.hpp"

namespace bigmul::detail {
namespace {

// result = iterate(fraction), by one task.
void iterate_in_memory(Runner& runner, const FarSpan& result, const FarSpan& fraction,
                       void (*iterate)(Limbs, ConstLimbs)) {
  const std::size_t size = result.size();
  const auto input = [&](std::size_t) { return fraction.rope(); };
  const auto compute = [&](std::size_t, const Buffer<Limb>& limbs) {
    TaskOutput output{Buffer<Limb>(size), size};
    iterate(output.storage.span(), limbs.span());
    return output;
  };
  result.store(runner
                   .run({1, Footprint::whole, fraction.size(), size, 2 * product_work(size, size),
                         input, compute})
                   .limbs);
}

}  // namespace

Limb FarSpace::limb(const FarSpan& a, std::size_t index) const {
  return runner_->read(a.subspan(index, 1).rope())[0];
}

void FarSpace::set_limb(const FarSpan& a, std::size_t index, Limb value) {
  a.subspan(index, 1).store(Rope::filled(1, value));
}

FarSpan FarSpace::trimmed(const FarSpan& a) const {
  return a.first(detail::trimmed(*runner_, a.rope()).size());
}

// Only a rehearsal, which must guess at lengths, has an addend that is too long.
void FarSpace::add(const FarSpan& sum, const FarSpan& a) const {
  assert(a.size() <= sum.size() || runner_->is_rehearsal());
  sum.store(plus(*runner_, sum.rope(), a.first(std::min(a.size(), sum.size())).rope()));
}

void FarSpace::subtract(const FarSpan& rest, const FarSpan& a) const {
  rest.store(minus(*runner_, rest.rope(), a.rope()));
}

void FarSpace::increment(const FarSpan& a, SignedDoubleLimb amount) const {
  Rope limbs = a.rope();
  add_amount(*runner_, limbs, amount);
  a.store(limbs);
}

bool FarSpace::is_negative(const FarSpan& a) const {
  return limb(a, a.size() - 1) >> (kLimbBits - 1) != 0;
}

bool FarSpace::take_sign(const FarSpan& a) const {
  const bool negative = is_negative(a);
  if (negative) a.store(minus(*runner_, Rope::filled(a.size()), a.rope()));
  return negative;
}

void FarSpace::divide(const FarSpan& a, Limb divisor) const {
  a.store(quotient_by_limb(*runner_, a.rope(), divisor));
}

Limb FarSpace::remainder(const FarSpan& a, Limb divisor) const {
  return remainder_by_limb(*runner_, a.rope(), divisor);
}

Limb FarSpace::shift_left(const FarSpan& result, const FarSpan& a, unsigned bits) const {
  const Rope shifted = shifted_left(*runner_, a.rope(), bits);
  result.store(shifted);
  return runner_->limb(shifted, a.size());
}

void FarSpace::middle_product(const FarSpan& window, std::size_t skip, const FarSpan& a,
                              const FarSpan& b) const {
  window.store({});
  window.store(product_window(*runner_, {a.rope(), b.rope(), skip, window.size()}));
}

void FarSpace::subtract_product(const FarSpan& difference, const FarSpan& minuend, const FarSpan& a,
                                const FarSpan& b) const {
  difference.store(minus_product(*runner_, minuend.rope(), a.rope(), b.rope(), difference.size()));
}

void FarSpace::expect_small(const FarSpan& residual) const {
  require_sound(runner_->is_rehearsal() || limb(residual, residual.size() - 1) < kResidualLimit,
                "a step of Newton's iteration");
}

bool FarSpace::suits_one_task(std::size_t size) const {
  constexpr std::size_t kShortest = 8;
  const Budget& budget = runner_->budget();
  const std::size_t most = budget.ranks == 1 ? budget.grain : 2 * budget.least_share;
  return size <= std::max(kShortest, std::min(most, budget.product_limbs / 2));
}

bool FarSpace::start_reciprocal(const FarSpan& reciprocal, const FarSpan& fraction) const {
  if (!suits_one_task(reciprocal.size())) return false;
  iterate_in_memory(*runner_, reciprocal, fraction, [](Limbs result, ConstLimbs divisor) {
    approximate_reciprocal(NearSpace(), result, divisor);
  });
  return true;
}

bool FarSpace::start_root(const FarSpan& root, const FarSpan& fraction) const {
  if (!suits_one_task(root.size())) return false;
  iterate_in_memory(*runner_, root, fraction, approximate_sqrt);
  return true;
}

}  // namespace bigmul::detail

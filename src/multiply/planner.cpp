#include "multiply/planner.hpp"

#include <cassert>
#include <stdexcept>
#include <string>

#include "kernels/linear.hpp"
#include "multiply/fft/product.hpp"
#include "multiply/karatsuba.hpp"
#include "multiply/ntt/product.hpp"
#include "multiply/operands.hpp"
#include "multiply/schoolbook.hpp"
#include "multiply/thresholds.hpp"

namespace bigmul::detail {
namespace {

// Sizes are in order. Inlined, since small products feel every call.
[[gnu::always_inline]] inline Algorithm choose(std::size_t a_size, std::size_t b_size,
                                               bool square) {
  if (b_size <= kMaxUnplannedSize) return Algorithm::schoolbook;
  if (reaches(&Crossovers::fft, a_size, b_size, square)) {
    return reaches(&Crossovers::ntt, a_size, b_size, square) ? Algorithm::ntt : Algorithm::fft;
  }
  return reaches(&Crossovers::karatsuba, a_size, b_size, square) ? Algorithm::karatsuba
                                                                 : Algorithm::schoolbook;
}

}  // namespace

void reject_algorithm(Algorithm algorithm) {
  throw std::invalid_argument("no algorithm has the number " +
                              std::to_string(static_cast<int>(algorithm)));
}

Algorithm choose_algorithm(std::size_t a_size, std::size_t b_size, bool square) {
  return choose(std::max(a_size, b_size), std::min(a_size, b_size), square);
}

std::optional<Transform> choose_transform(std::size_t a_size, std::size_t b_size, bool square) {
  const Algorithm algorithm = choose_algorithm(a_size, b_size, square);
  if (algorithm == Algorithm::fft) return Transform::fft;
  if (algorithm == Algorithm::ntt) return Transform::ntt;
  return std::nullopt;
}

// Where the choice ends in a single kernel, this jumps there. The way through each algorithm's own
// checks takes a fifth of the time at 12 limbs.
void multiply_equal(Limbs product, ConstLimbs a, ConstLimbs b) {
  assert(a.size() == b.size() && !a.empty());
  if (const KernelSet* const set = chosen_kernels.load(std::memory_order_relaxed)) {
    const std::size_t size = a.size();
    const bool square = a.data() == b.data();
    const Crossovers& from = square ? tuning(set->isa).square : tuning(set->isa).product;
    if (size < from.digits) {
      if (size <= SchoolbookKernels::kMaxFixedSize) return multiply_fixed(product, a, b, *set);
    } else if (size < from.fft && size <= set->digits->max_karatsuba_size) {
      const unsigned levels =
          size < from.karatsuba ? 0 : karatsuba_levels(size, from, *set->digits);
      return call_digit_kernel(product, a, b, levels, *set);
    }
  }
  multiply_planned(product, a, b);
}

[[gnu::noinline]] void multiply_planned(Limbs product, ConstLimbs a, ConstLimbs b) {
  multiply_unchecked(product, a, b, Algorithm::automatic);
}

void multiply_unchecked(Limbs product, ConstLimbs a, ConstLimbs b, Algorithm algorithm) {
  put_longer_first(a, b);
  if (b.empty()) return assign(product, {});
  if (algorithm == Algorithm::automatic) algorithm = choose(a.size(), b.size(), is_square(a, b));
  switch (algorithm) {
    case Algorithm::schoolbook:
      return multiply_schoolbook(product, a, b);
    case Algorithm::karatsuba:
      return multiply_karatsuba(product, a, b);
    case Algorithm::fft:
      return multiply_fft(product, a, b);
    case Algorithm::ntt:
      return multiply_ntt(product, a, b);
    default:
      reject_algorithm(algorithm);
  }
}

}  // namespace bigmul::detail

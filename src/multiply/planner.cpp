#include "multiply/planner.hpp"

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

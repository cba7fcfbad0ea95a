// Prints, as CSV, the FFT's greatest rounding error in each n x n limb product beside the bound
// that was proven for it. Usage: fft_error_bench [MOST_LIMBS]
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <vector>

#include "multiply/fft/measured_error.hpp"
#include "operands.hpp"

namespace bigmul::bench {
namespace {

constexpr std::size_t kMostLimbs = 1'000'000;  // far past where the NTT takes over

// Squares the number whose digits of this width all equal `digit`, so that nothing cancels.
detail::FftError measure_level_digits(std::size_t size, unsigned width, Limb digit) {
  std::vector<Limb> limbs(size);
  for (std::size_t bit = 0; bit < 64 * size; ++bit) {
    limbs[bit / 64] |= (digit >> bit % width & 1) << bit % 64;
  }
  return detail::measure_fft_error(limbs, std::vector(limbs));
}

// Level digits as great as the bound alone admits at this width; greater ones might bring narrower
// digits. The bound grows with the square of the digit, so one trial finds them.
detail::FftError measure_extreme(std::size_t size, unsigned width) {
  constexpr double kNearLimit = 0.49;
  const Limb trial = Limb{1} << (width - 3);
  const double scale = std::sqrt(kNearLimit / measure_level_digits(size, width, trial).bound);
  const auto admitted = static_cast<Limb>(static_cast<double>(trial) * scale);
  return measure_level_digits(size, width, std::min(admitted, (Limb{1} << (width - 1)) - 1));
}

void print_row(std::size_t size) {
  const detail::FftError random =
      detail::measure_fft_error(random_limbs(size, 1), random_limbs(size, 2));
  const detail::FftError extreme = measure_extreme(size, random.digit_bits);
  std::printf("%zu", size);
  for (const detail::FftError& error : {random, extreme}) {
    std::printf(",%zu,%u,%.4g,%.4g", error.points, error.digit_bits, error.observed, error.bound);
  }
  std::puts("");
}

}  // namespace
}  // namespace bigmul::bench

int main(int argc, char** argv) {
  using bigmul::bench::kMostLimbs;
  const auto most_limbs = bigmul::bench::most_limbs_argument(argc, argv, kMostLimbs);
  if (!most_limbs) {
    std::fputs("Usage: fft_error_bench [MOST_LIMBS]\n", stderr);
    return 2;
  }
  std::puts(
      "limbs,points,digit_bits,observed,bound,"
      "extreme_points,extreme_digit_bits,extreme_observed,extreme_bound");
  for (const std::size_t size : bigmul::bench::sizes_up_to(std::min(*most_limbs, kMostLimbs))) {
    bigmul::bench::print_row(size);
  }
}

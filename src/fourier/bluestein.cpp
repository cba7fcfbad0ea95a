// Bluestein's algorithm. Since 2 j k = j^2 + k^2 - (k - j)^2, a transform of any length n is
//
//   X[k] = c[k] * sum over j of (x[j] c[j]) conj(c[k - j]),   where c[j] = exp(-pi i j^2 / n),
//
// and that sum is a convolution, which may be padded to a power of two.
#include "fourier/bluestein.hpp"

#include <algorithm>
#include <bit>

#include "fourier/length_cache.hpp"

namespace bigmul::detail {
namespace {

// k - j takes 2n - 1 values, but c is even, so the two extremes can share a place.
std::size_t padded_size(std::size_t size) { return std::bit_ceil(2 * size - 2); }

}  // namespace

struct BluesteinDft::Chirp {
  explicit Chirp(std::size_t n) : length(n), values(n), spectrum(padded_size(n)) {
    const Points c = values.span();
    const Points filter = spectrum.span();
    std::ranges::fill(filter, Complex());
    std::size_t square = 0;  // j^2 modulo 2n, so that no angle loses precision
    for (std::size_t j = 0; j < n; ++j) {
      // (n - j)^2 = j^2 + n^2 modulo 2n
      c[j] = 2 * j <= n ? clockwise_root(square, 2 * n) : n % 2 == 0 ? c[n - j] : -c[n - j];
      filter[j] = filter[j == 0 ? 0 : filter.size() - j] = std::conj(c[j]);
      square += 2 * j + 1;
      if (square >= 2 * n) square -= 2 * n;
    }
    PowerOfTwoDft(filter.size())
        .run(filter, filter, Exponent::negative, 1 / static_cast<double>(filter.size()));
  }

  std::size_t length;
  Buffer<Complex> values;
  Buffer<Complex> spectrum;  // of their conjugates, divided by its size
};

namespace {
constinit LengthCache<BluesteinDft::Chirp> chirps;
}

BluesteinDft::BluesteinDft(std::size_t size)
    : chirp_(chirps.get(size)), dft_(padded_size(size)), padded_(padded_size(size)) {}

void BluesteinDft::run(Points output, ConstPoints input, Exponent exponent, double scale) const {
  const Points padded = padded_.span();
  multiply_points(padded.first(input.size()), input, chirp_->values.span());
  std::ranges::fill(padded.subspan(input.size()), Complex());
  dft_.run(padded, padded, Exponent::negative, 1);
  multiply_points(padded, padded, chirp_->spectrum.span());
  dft_.run(padded, padded, Exponent::positive, scale);
  multiply_points(output, padded, chirp_->values.span());
  if (exponent == Exponent::positive) negate_frequencies(output);
}

}  // namespace bigmul::detail

// An even number n of real values, read in pairs, are h = n / 2 complex points. In their transform
// Z, the even values contribute (Z[k] + conj(Z[h - k])) / 2 and the odd ones the rest, so one more
// level of butterflies untangles the two and completes the transform. An odd number of values are
// transformed as complex ones.
#include "fourier/real_dft.hpp"

#include <algorithm>
#include <cassert>

#include "fourier/length_cache.hpp"

namespace bigmul::detail {

struct RealDft::Roots {
  explicit Roots(std::size_t n) : length(n), values(n / 4 + 1) {
    for (std::size_t k = 0; k <= n / 4; ++k) values.span()[k] = clockwise_root(4 * k + n, 4 * n);
  }

  std::size_t length;
  Buffer<Complex> values;  // -i exp(-2 pi i k / n)
};

namespace {
constinit LengthCache<RealDft::Roots> untangling_roots;
}

RealDft::RealDft(std::size_t size)
    : roots_(size % 2 == 0 ? untangling_roots.get(size) : nullptr),
      widened_(roots_ ? Buffer<Complex>() : Buffer<Complex>(size)),
      dft_(roots_ ? size / 2 : size) {}

void RealDft::forward(Points spectrum, std::span<const double> values, double scale) const {
  assert(spectrum.size() == half_spectrum_size(values.size()));
  if (!roots_) {
    const Points x = widened_.span();
    std::ranges::copy(values, x.begin());
    dft_.run(x, x, Exponent::negative, scale);
    std::ranges::copy(x.first(spectrum.size()), spectrum.begin());
    spectrum[0].imag(0);
    return;
  }
  const std::size_t half = values.size() / 2;
  const ConstPoints pairs(reinterpret_cast<const Complex*>(values.data()), half);
  dft_.run(spectrum.first(half), pairs, Exponent::negative, 1);
  const Complex sums = spectrum[0];
  spectrum[0] = (sums.real() + sums.imag()) * scale;
  spectrum[half] = (sums.real() - sums.imag()) * scale;
  kernels().dft.untangle(parts(spectrum), parts(spectrum), parts(roots_->values.span()), half,
                         Exponent::negative, scale / 2);
}

void RealDft::inverse(std::span<double> values, ConstPoints spectrum, double scale) const {
  assert(spectrum.size() == half_spectrum_size(values.size()));
  if (!roots_) {
    const Points x = widened_.span();
    x[0] = spectrum[0].real();
    for (std::size_t k = 1; k < spectrum.size(); ++k) {
      x[k] = spectrum[k];
      x[x.size() - k] = std::conj(spectrum[k]);
    }
    dft_.run(x, x, Exponent::positive, scale);
    for (std::size_t j = 0; j < x.size(); ++j) values[j] = x[j].real();
    return;
  }
  const std::size_t half = values.size() / 2;
  values[0] = spectrum[0].real() + spectrum[half].real();
  values[1] = spectrum[0].real() - spectrum[half].real();
  kernels().dft.untangle(values.data(), parts(spectrum), parts(roots_->values.span()), half,
                         Exponent::positive, 1);
  const Points pairs(reinterpret_cast<Complex*>(values.data()), half);
  dft_.run(pairs, pairs, Exponent::positive, scale);
}

}  // namespace bigmul::detail

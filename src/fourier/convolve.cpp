// Convolution and correlation: transform both operands, multiply point by point, transform back.
#include <bigmul/fourier.hpp>

#include <algorithm>
#include <bit>
#include <stdexcept>
#include <string>

#include "fourier/real_dft.hpp"
#include "runtime/float_environment.hpp"

namespace bigmul::detail {
namespace {

using fourier::Mode;

// Up to here in the shorter operand, direct sums are about as fast, and are exact on small
// integers.
constexpr std::size_t kMostDirectTerms = 16;
// A long operand goes through in blocks, with transforms of about this many times the shorter one's
// length. Longer ones would waste less on the overlap, but cost more for each point.
constexpr std::size_t kBlockRatio = 8;
constexpr std::size_t kLeastBlock = 2048;

// Multiplies by one operand, which it transforms once, modulo x^size - 1.
template <class T>
class CyclicFilter {
  static constexpr bool kReal = std::is_same_v<T, double>;

 public:
  CyclicFilter(std::span<const T> taps, std::size_t size)
      : values_(size),
        response_(kReal ? half_spectrum_size(size) : size),
        spectrum_(response_.span().size()),
        dft_(size) {
    transform(response_.span(), taps, 1 / static_cast<double>(size));
  }

  // The result lasts until the next call.
  [[nodiscard]] std::span<const T> apply(std::span<const T> x) const {
    const Points spectrum = spectrum_.span();
    transform(spectrum, x, 1);
    multiply_points(spectrum, spectrum, response_.span());
    if constexpr (kReal) {
      dft_.inverse(values_.span(), spectrum, 1);
    } else {
      dft_.run(values_.span(), spectrum, Exponent::positive, 1);
    }
    return values_.span();
  }

 private:
  void transform(Points spectrum, std::span<const T> x, double scale) const {
    const std::span<T> padded = values_.span();
    std::fill(std::ranges::copy(x, padded.begin()).out, padded.end(), T());
    if constexpr (kReal) {
      dft_.forward(spectrum, padded, scale);
    } else {
      dft_.run(spectrum, padded, Exponent::negative, scale);
    }
  }

  Buffer<T> values_;
  Buffer<Complex> response_;
  Buffer<Complex> spectrum_;
  std::conditional_t<kReal, RealDft, ComplexDft> dft_;
};

double product(double x, double y) { return x * y; }
Complex product(Complex x, Complex y) { return times(x, y); }

// Neither operand is empty.
template <class T>
std::vector<T> convolve_fully(std::span<const T> a, std::span<const T> b) {
  if (a.size() < b.size()) std::swap(a, b);
  std::vector<T> result(a.size() + b.size() - 1);
  if (b.size() <= kMostDirectTerms) {
    for (std::size_t first = 0; first < a.size(); first += kLeastBlock) {
      const std::size_t end = std::min(first + kLeastBlock, a.size());
      for (std::size_t j = 0; j < b.size(); ++j) {
        const T tap = b[j];
        for (std::size_t i = first; i < end; ++i) result[i + j] += product(a[i], tap);
      }
    }
    return result;
  }
  const std::size_t size =
      std::bit_ceil(std::min(result.size(), std::max(kBlockRatio * b.size(), kLeastBlock)));
  const CyclicFilter<T> filter(b, size);
  const std::size_t step = size - (b.size() - 1);
  for (std::size_t first = 0; first < a.size(); first += step) {
    const std::span<const T> block = a.subspan(first, std::min(step, a.size() - first));
    const std::span<const T> part = filter.apply(block);
    for (std::size_t i = 0; i < block.size() + b.size() - 1; ++i) result[first + i] += part[i];
  }
  return result;
}

template <class T>
std::vector<T> convolve_linear(std::span<const T> a, std::span<const T> b, Mode mode) {
  if (a.empty() || b.empty()) return {};
  const DefaultFloatEnvironment environment;
  std::vector<T> full = convolve_fully(a, b);
  if (mode == Mode::full) return full;
  const std::size_t size =
      mode == Mode::same ? a.size() : full.size() - 2 * (std::min(a.size(), b.size()) - 1);
  const std::span<const T> middle = std::span(full).subspan((full.size() - size) / 2, size);
  return {middle.begin(), middle.end()};
}

template <class T>
std::vector<T> convolve_wrapped(std::span<const T> a, std::span<const T> b) {
  const std::size_t n = a.size();
  if (b.size() != n) {
    throw std::invalid_argument("cyclic operands must have the same length, not " +
                                std::to_string(n) + " and " + std::to_string(b.size()));
  }
  if (n == 0) return {};
  const DefaultFloatEnvironment environment;
  if (n > kMostDirectTerms && std::has_single_bit(n)) {
    const CyclicFilter<T> filter(b, n);
    const std::span<const T> result = filter.apply(a);
    return {result.begin(), result.end()};
  }
  // At any other length, padding reaches the kernels, which only powers of two run on.
  std::vector<T> result = convolve_fully(a, b);
  for (std::size_t k = n; k < result.size(); ++k) result[k - n] += result[k];
  result.resize(n);
  return result;
}

// To correlate with b is to convolve with this.
template <class T>
std::vector<T> reflected(std::span<const T> b) {
  std::vector<T> result(b.rbegin(), b.rend());
  if constexpr (std::is_same_v<T, Complex>) {
    for (Complex& x : result) x = std::conj(x);
  }
  return result;
}

template <class T>
std::vector<T> correlate_wrapped(std::span<const T> a, std::span<const T> b) {
  std::vector<T> taps = reflected(b);
  if (!taps.empty()) std::rotate(taps.begin(), taps.end() - 1, taps.end());  // about index 0
  return convolve_wrapped<T>(a, taps);
}

}  // namespace
}  // namespace bigmul::detail

namespace bigmul::fourier {

using detail::Complex;

std::vector<double> convolve(std::span<const double> a, std::span<const double> b, Mode mode) {
  return detail::convolve_linear(a, b, mode);
}

std::vector<Complex> convolve(std::span<const Complex> a, std::span<const Complex> b, Mode mode) {
  return detail::convolve_linear(a, b, mode);
}

std::vector<double> correlate(std::span<const double> a, std::span<const double> b, Mode mode) {
  return convolve(a, detail::reflected(b), mode);
}

std::vector<Complex> correlate(std::span<const Complex> a, std::span<const Complex> b, Mode mode) {
  return convolve(a, detail::reflected(b), mode);
}

std::vector<double> convolve_cyclic(std::span<const double> a, std::span<const double> b) {
  return detail::convolve_wrapped(a, b);
}

std::vector<Complex> convolve_cyclic(std::span<const Complex> a, std::span<const Complex> b) {
  return detail::convolve_wrapped(a, b);
}

std::vector<double> correlate_cyclic(std::span<const double> a, std::span<const double> b) {
  return detail::correlate_wrapped(a, b);
}

std::vector<Complex> correlate_cyclic(std::span<const Complex> a, std::span<const Complex> b) {
  return detail::correlate_wrapped(a, b);
}

}  // namespace bigmul::fourier

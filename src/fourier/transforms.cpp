// The public Fourier transforms, in one dimension and two.
#include <bigmul/fourier.hpp>

#include <algorithm>
#include <stdexcept>
#include <string>

#include "fourier/real_dft.hpp"
#include "runtime/float_environment.hpp"

namespace bigmul::detail {
namespace {

using fourier::Norm;

void check_shape(const char* what, std::size_t size, std::size_t rows, std::size_t columns) {
  if (DoubleLimb{rows} * columns == size) return;
  throw std::invalid_argument(std::string(what) + " has " + std::to_string(size) +
                              " elements, but its shape is " + std::to_string(rows) + " x " +
                              std::to_string(columns));
}

// Transforms the columns of a matrix, copying out enough at a time to use whole cache lines.
class ColumnDft {
 public:
  ColumnDft(std::size_t rows, std::size_t columns)
      : rows_(rows), columns_(columns), strip_(std::min(kStrip, columns) * pitch()), dft_(rows) {}

  // The output may be the input.
  void run(Points output, ConstPoints input, Exponent exponent) const {
    const Points strip = strip_.span();
    for (std::size_t first = 0; first < columns_; first += kStrip) {
      const std::size_t count = std::min(kStrip, columns_ - first);
      for (std::size_t row = 0; row < rows_; ++row) {
        const ConstPoints from = input.subspan(row * columns_ + first, count);
        for (std::size_t i = 0; i < count; ++i) strip[i * pitch() + row] = from[i];
      }
      for (std::size_t i = 0; i < count; ++i) {
        const Points column = strip.subspan(i * pitch(), rows_);
        dft_.run(column, column, exponent, 1);
      }
      for (std::size_t row = 0; row < rows_; ++row) {
        const Points to = output.subspan(row * columns_ + first, count);
        for (std::size_t i = 0; i < count; ++i) to[i] = strip[i * pitch() + row];
      }
    }
  }

 private:
  static constexpr std::size_t kStrip = 16;

  // The extra line keeps the columns out of each other's cache sets.
  [[nodiscard]] std::size_t pitch() const { return rows_ + kCacheLine / sizeof(Complex); }

  std::size_t rows_;
  std::size_t columns_;
  Buffer<Complex> strip_;
  ComplexDft dft_;
};

void transform(Points x, Exponent exponent, Norm norm) {
  if (x.size() <= 1) return;
  const DefaultFloatEnvironment environment;
  const ComplexDft dft(x.size());
  dft.run(x, x, exponent, scale_for(norm, exponent, x.size()));
}

void transform(Points x, std::size_t rows, std::size_t columns, Exponent exponent, Norm norm) {
  check_shape("the matrix", x.size(), rows, columns);
  if (rows <= 1 || columns <= 1) return transform(x, exponent, norm);
  const DefaultFloatEnvironment environment;
  const ComplexDft across(columns);
  const ColumnDft down(rows, columns);
  const double scale = scale_for(norm, exponent, x.size());
  for (std::size_t row = 0; row < rows; ++row) {
    const Points line = x.subspan(row * columns, columns);
    across.run(line, line, exponent, scale);
  }
  down.run(x, x, exponent);
}

}  // namespace
}  // namespace bigmul::detail

namespace bigmul::fourier {

using detail::Complex;
using detail::Exponent;

void fft(std::span<Complex> x, Norm norm) { detail::transform(x, Exponent::negative, norm); }

void ifft(std::span<Complex> x, Norm norm) { detail::transform(x, Exponent::positive, norm); }

void fft2(std::span<Complex> x, std::size_t rows, std::size_t columns, Norm norm) {
  detail::transform(x, rows, columns, Exponent::negative, norm);
}

void ifft2(std::span<Complex> x, std::size_t rows, std::size_t columns, Norm norm) {
  detail::transform(x, rows, columns, Exponent::positive, norm);
}

std::vector<Complex> rfft(std::span<const double> x, Norm norm) {
  return rfft2(x, 1, x.size(), norm);
}

std::vector<double> irfft(std::span<const Complex> spectrum, std::size_t n, Norm norm) {
  if (spectrum.size() != detail::half_spectrum_size(n)) {
    throw std::invalid_argument("the spectrum of " + std::to_string(n) + " real values has " +
                                std::to_string(detail::half_spectrum_size(n)) + " terms, not " +
                                std::to_string(spectrum.size()));
  }
  return irfft2(spectrum, 1, n, norm);
}

std::vector<Complex> rfft2(std::span<const double> x, std::size_t rows, std::size_t columns,
                           Norm norm) {
  detail::check_shape("the matrix", x.size(), rows, columns);
  if (x.empty()) return {};
  const detail::DefaultFloatEnvironment environment;
  const std::size_t width = detail::half_spectrum_size(columns);
  std::vector<Complex> spectrum(rows * width);
  const detail::RealDft across(columns);
  const double scale = detail::scale_for(norm, Exponent::negative, x.size());
  for (std::size_t row = 0; row < rows; ++row) {
    across.forward(std::span(spectrum).subspan(row * width, width),
                   x.subspan(row * columns, columns), scale);
  }
  if (rows > 1) detail::ColumnDft(rows, width).run(spectrum, spectrum, Exponent::negative);
  return spectrum;
}

std::vector<double> irfft2(std::span<const Complex> spectrum, std::size_t rows, std::size_t columns,
                           Norm norm) {
  const std::size_t width = detail::half_spectrum_size(columns);
  detail::check_shape("the half spectrum", spectrum.size(), rows, width);
  if (spectrum.empty()) return {};
  const detail::DefaultFloatEnvironment environment;
  detail::Buffer<Complex> row_spectra;
  if (rows > 1) {
    row_spectra = detail::Buffer<Complex>(spectrum.size());
    detail::ColumnDft(rows, width).run(row_spectra.span(), spectrum, Exponent::positive);
    spectrum = row_spectra.span();
  }
  std::vector<double> x(rows * columns);
  const detail::RealDft across(columns);
  const double scale = detail::scale_for(norm, Exponent::positive, x.size());
  for (std::size_t row = 0; row < rows; ++row) {
    across.inverse(std::span(x).subspan(row * columns, columns),
                   spectrum.subspan(row * width, width), scale);
  }
  return x;
}

}  // namespace bigmul::fourier

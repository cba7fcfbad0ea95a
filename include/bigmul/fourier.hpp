// Discrete Fourier transforms and convolutions in double precision, with the conventions of NumPy
// and SciPy.
//
// Every length takes O(n log n) time, and powers of two take least. Data are in natural order and
// need no alignment. The transform of nothing is nothing. A function that throws leaves its
// arguments unchanged.
#pragma once

#include <bigmul/api.h>

#include <complex>
#include <cstddef>
#include <span>
#include <vector>

namespace bigmul::fourier {

// The direction that divides by the length n. With `ortho`, both divide by its square root.
enum class Norm { backward, ortho, forward };

// In place, x[k] becomes the sum of x[j] exp(-2 pi i j k / n); for ifft, exp(+2 pi i j k / n).
BIGMUL_API void fft(std::span<std::complex<double>> x, Norm norm = Norm::backward);
BIGMUL_API void ifft(std::span<std::complex<double>> x, Norm norm = Norm::backward);

// The first n / 2 + 1 terms of the transform of real data. The others are their conjugates.
[[nodiscard]] BIGMUL_API std::vector<std::complex<double>> rfft(std::span<const double> x,
                                                                Norm norm = Norm::backward);

// The n real values that have this rfft. It ignores the imaginary part of term 0, and for even n
// of term n / 2. Throws std::invalid_argument unless the spectrum has the size that rfft gives it.
[[nodiscard]] BIGMUL_API std::vector<double> irfft(std::span<const std::complex<double>> spectrum,
                                                   std::size_t n, Norm norm = Norm::backward);

// The same in two dimensions, on matrices stored row after row. A real matrix of rows x columns has
// a spectrum of rows x (columns / 2 + 1). Each throws std::invalid_argument unless the data have
// the size that the shape implies.
BIGMUL_API void fft2(std::span<std::complex<double>> x, std::size_t rows, std::size_t columns,
                     Norm norm = Norm::backward);
BIGMUL_API void ifft2(std::span<std::complex<double>> x, std::size_t rows, std::size_t columns,
                      Norm norm = Norm::backward);
[[nodiscard]] BIGMUL_API std::vector<std::complex<double>> rfft2(std::span<const double> x,
                                                                 std::size_t rows,
                                                                 std::size_t columns,
                                                                 Norm norm = Norm::backward);
[[nodiscard]] BIGMUL_API std::vector<double> irfft2(std::span<const std::complex<double>> spectrum,
                                                    std::size_t rows, std::size_t columns,
                                                    Norm norm = Norm::backward);

enum class Type { i = 1, ii, iii };

// Cosine and sine transforms in place, and their inverses, as scipy.fft defines them. With
// Norm::ortho they are orthogonal. The cosine transform of type I has no meaning for one point, and
// throws std::invalid_argument.
BIGMUL_API void dct(std::span<double> x, Type type = Type::ii, Norm norm = Norm::backward);
BIGMUL_API void idct(std::span<double> x, Type type = Type::ii, Norm norm = Norm::backward);
BIGMUL_API void dst(std::span<double> x, Type type = Type::ii, Norm norm = Norm::backward);
BIGMUL_API void idst(std::span<double> x, Type type = Type::ii, Norm norm = Norm::backward);

// The part of a linear convolution or correlation to return, as in scipy.signal.
enum class Mode {
  full,   // all a.size() + b.size() - 1 terms
  same,   // the middle a.size()
  valid,  // those where the shorter operand lies wholly within the longer
};

// Term k of the full result is the sum of a[j] b[k - j]. It is empty if either operand is.
[[nodiscard]] BIGMUL_API std::vector<double> convolve(std::span<const double> a,
                                                      std::span<const double> b,
                                                      Mode mode = Mode::full);
[[nodiscard]] BIGMUL_API std::vector<std::complex<double>> convolve(
    std::span<const std::complex<double>> a, std::span<const std::complex<double>> b,
    Mode mode = Mode::full);

// Term k of the full result is the sum of a[j + lag] conj(b[j]), for lag = k - (b.size() - 1).
[[nodiscard]] BIGMUL_API std::vector<double> correlate(std::span<const double> a,
                                                       std::span<const double> b,
                                                       Mode mode = Mode::full);
[[nodiscard]] BIGMUL_API std::vector<std::complex<double>> correlate(
    std::span<const std::complex<double>> a, std::span<const std::complex<double>> b,
    Mode mode = Mode::full);

// The same with indices modulo the length; term k of a correlation has the lag k. Each throws
// std::invalid_argument unless the operands have the same length.
[[nodiscard]] BIGMUL_API std::vector<double> convolve_cyclic(std::span<const double> a,
                                                             std::span<const double> b);
[[nodiscard]] BIGMUL_API std::vector<std::complex<double>> convolve_cyclic(
    std::span<const std::complex<double>> a, std::span<const std::complex<double>> b);
[[nodiscard]] BIGMUL_API std::vector<double> correlate_cyclic(std::span<const double> a,
                                                              std::span<const double> b);
[[nodiscard]] BIGMUL_API std::vector<std::complex<double>> correlate_cyclic(
    std::span<const std::complex<double>> a, std::span<const std::complex<double>> b);

}  // namespace bigmul::fourier

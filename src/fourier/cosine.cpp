// Cosine and sine transforms. Each is the Fourier transform of the data extended symmetrically to a
// period of about twice their length.
//
// Type I transforms that extension. Types II and III need only a real transform of the data's own
// length (Makhoul, 1980): with the even terms in order and then the odd ones in reverse, term k of
// the spectrum, turned by exp(-pi i k / 2n), has the halves of cosine terms k and n - k as its real
// and negated imaginary parts. The sine transform of type II is the cosine transform with every
// second value negated and the terms in reverse, and type III undoes type II.
#include <bigmul/fourier.hpp>

#include <algorithm>
#include <numbers>
#include <stdexcept>
#include <string>

#include "fourier/length_cache.hpp"
#include "fourier/real_dft.hpp"
#include "runtime/float_environment.hpp"

namespace bigmul::detail {
namespace {

using fourier::Norm;
using fourier::Type;

enum class Wave { cosine, sine };

struct HalfSampleShifts {
  explicit HalfSampleShifts(std::size_t n) : length(n), values(half_spectrum_size(n)) {
    for (std::size_t k = 0; k <= n / 2; ++k) values.span()[k] = clockwise_root(k, 4 * n);
  }

  std::size_t length;
  Buffer<Complex> values;
};

constinit LengthCache<HalfSampleShifts> half_sample_shifts;

// A real transform with room for both its sides.
struct Workspace {
  explicit Workspace(std::size_t size)
      : value_buffer(size), spectrum_buffer(half_spectrum_size(size)), dft(size) {}

  Buffer<double> value_buffer;
  Buffer<Complex> spectrum_buffer;
  RealDft dft;
  std::span<double> values = value_buffer.span();
  Points spectrum = spectrum_buffer.span();
};

// A value on an axis of symmetry occurs once in the period, and the others twice. An orthogonal
// transform makes up for that with this weight.
double axis_weight(Norm norm) { return norm == Norm::ortho ? std::numbers::sqrt2 : 1; }

void cosine_i(std::span<double> x, Exponent direction, Norm norm) {
  if (x.size() == 1) {
    throw std::invalid_argument("a cosine transform of type I needs at least two points");
  }
  const std::size_t last = x.size() - 1;
  const Workspace work(2 * last);
  for (std::size_t j = 1; j < last; ++j) work.values[j] = work.values[2 * last - j] = x[j];
  work.values[0] = x[0] * axis_weight(norm);
  work.values[last] = x[last] * axis_weight(norm);
  work.dft.forward(work.spectrum, work.values, scale_for(norm, direction, 2 * last));
  for (std::size_t k = 0; k <= last; ++k) x[k] = work.spectrum[k].real();
  x[0] /= axis_weight(norm);
  x[last] /= axis_weight(norm);
}

void sine_i(std::span<double> x, Exponent direction, Norm norm) {
  const std::size_t period = 2 * (x.size() + 1);
  const Workspace work(period);
  work.values[0] = work.values[period / 2] = 0;
  for (std::size_t j = 0; j < x.size(); ++j) {
    work.values[j + 1] = -x[j];
    work.values[period - 1 - j] = x[j];
  }
  work.dft.forward(work.spectrum, work.values, scale_for(norm, direction, period));
  for (std::size_t k = 0; k < x.size(); ++k) x[k] = work.spectrum[k + 1].imag();
}

void type_ii(std::span<double> x, Wave wave, Exponent direction, Norm norm) {
  const std::size_t n = x.size();
  const auto shifts = half_sample_shifts.get(n);
  const Workspace work(n);
  const double odd_sign = wave == Wave::sine ? -1 : 1;
  for (std::size_t j = 0; 2 * j < n; ++j) work.values[j] = x[2 * j];
  for (std::size_t j = 0; j < n / 2; ++j) work.values[n - 1 - j] = odd_sign * x[2 * j + 1];
  work.dft.forward(work.spectrum, work.values, 2 * scale_for(norm, direction, 2 * n));
  multiply_points(work.spectrum, work.spectrum, shifts->values.span());
  x[0] = work.spectrum[0].real() / axis_weight(norm);
  for (std::size_t k = 1; k <= n / 2; ++k) {
    x[n - k] = -work.spectrum[k].imag();
    x[k] = work.spectrum[k].real();
  }
  if (wave == Wave::sine) std::ranges::reverse(x);
}

void type_iii(std::span<double> x, Wave wave, Exponent direction, Norm norm) {
  const std::size_t n = x.size();
  const auto shifts = half_sample_shifts.get(n);
  const Workspace work(n);
  const auto term = [&](std::size_t k) { return x[wave == Wave::sine ? n - 1 - k : k]; };
  work.spectrum[0] = term(0) * axis_weight(norm);
  for (std::size_t k = 1; k <= n / 2; ++k) {
    work.spectrum[k] = std::conj(times({term(k), term(n - k)}, shifts->values.span()[k]));
  }
  work.dft.inverse(work.values, work.spectrum, scale_for(norm, direction, 2 * n));
  const double odd_sign = wave == Wave::sine ? -1 : 1;
  for (std::size_t j = 0; 2 * j < n; ++j) x[2 * j] = work.values[j];
  for (std::size_t j = 0; j < n / 2; ++j) x[2 * j + 1] = odd_sign * work.values[n - 1 - j];
}

// As for the Fourier transform, a positive exponent stands for the inverse.
void transform(std::span<double> x, Wave wave, Type type, Exponent direction, Norm norm) {
  if (type < Type::i || type > Type::iii) {
    throw std::invalid_argument("the transform's type must be 1, 2 or 3, not " +
                                std::to_string(static_cast<int>(type)));
  }
  if (x.empty()) return;
  const DefaultFloatEnvironment environment;
  if (type == Type::i) return (wave == Wave::cosine ? cosine_i : sine_i)(x, direction, norm);
  const bool second = (type == Type::ii) == (direction == Exponent::negative);
  (second ? type_ii : type_iii)(x, wave, direction, norm);
}

}  // namespace
}  // namespace bigmul::detail

namespace bigmul::fourier {

using detail::Exponent;
using detail::Wave;

void dct(std::span<double> x, Type type, Norm norm) {
  detail::transform(x, Wave::cosine, type, Exponent::negative, norm);
}

void idct(std::span<double> x, Type type, Norm norm) {
  detail::transform(x, Wave::cosine, type, Exponent::positive, norm);
}

void dst(std::span<double> x, Type type, Norm norm) {
  detail::transform(x, Wave::sine, type, Exponent::negative, norm);
}

void idst(std::span<double> x, Type type, Norm norm) {
  detail::transform(x, Wave::sine, type, Exponent::positive, norm);
}

}  // namespace bigmul::fourier

#include <gtest/gtest.h>

#include <algorithm>
#include <bigmul/fourier.hpp>
#include <bigmul/runtime.hpp>
#include <bit>
#include <cfenv>
#include <cmath>
#include <numbers>
#include <stdexcept>

#include "support/operands.hpp"
#include "support/pi.hpp"

namespace bigmul::test {
namespace {

using namespace fourier;
using Complex = std::complex<double>;
using Points = std::vector<Complex>;
using Reals = std::vector<double>;
using Precise = std::vector<std::complex<long double>>;

constexpr std::array kNorms = {Norm::backward, Norm::ortho, Norm::forward};

Reals random_reals(Random& random, std::size_t size) {
  Reals x(size);
  for (double& value : x) value = std::uniform_real_distribution(-1.0, 1.0)(random);
  return x;
}

Points random_points(Random& random, std::size_t size) {
  const Reals parts = random_reals(random, 2 * size);
  Points x(size);
  for (std::size_t i = 0; i < size; ++i) x[i] = {parts[2 * i], parts[2 * i + 1]};
  return x;
}

template <class Vector>
Precise precise(const Vector& x) {
  return {x.begin(), x.end()};
}

// Whether the relative error, in the 2-norm, is that of a transform of `size` points: a few units
// of 2^-53 times the square root of its logarithm.
testing::AssertionResult is_near(const Precise& x, const Precise& expected, std::size_t size) {
  if (x.size() != expected.size()) return testing::AssertionFailure() << "size " << x.size();
  long double error = 0;
  long double norm = 0;
  for (std::size_t i = 0; i < x.size(); ++i) {
    error += std::norm(x[i] - expected[i]);
    norm += std::norm(expected[i]);
  }
  const long double units = std::sqrt(error / norm) * 0x1p53L;
  if (error == 0 || units <= 3 * std::sqrt(std::bit_width(size) + 2)) {
    return testing::AssertionSuccess();
  }
  return testing::AssertionFailure() << "an error of " << units << " units at size " << size;
}

template <class Actual, class Expected>
testing::AssertionResult is_near(const Actual& x, const Expected& expected) {
  return is_near(precise(x), precise(expected), expected.size());
}

long double forward_scale(Norm norm, std::size_t n) {
  const auto size = static_cast<long double>(n);
  return norm == Norm::backward ? 1 : 1 / (norm == Norm::ortho ? std::sqrt(size) : size);
}

Precise unit_roots(std::size_t n) {
  Precise roots(n);
  for (std::size_t k = 0; k < n; ++k) roots[k] = std::polar(1.0L, -2 * kPi * k / n);
  return roots;
}

// By the definition, for a matrix of the given number of rows.
Precise direct_dft(const Precise& x, Norm norm, std::size_t rows = 1) {
  const std::size_t n = x.size();
  const std::size_t columns = n / rows;
  const Precise roots = unit_roots(n);
  Precise y(n);
  for (std::size_t k = 0; k < n; ++k) {
    for (std::size_t j = 0; j < n; ++j) {
      y[k] += x[j] * roots[(j / columns * (k / columns) * columns + j * k % columns * rows) % n];
    }
    y[k] *= forward_scale(norm, n);
  }
  return y;
}

std::vector<std::size_t> short_lengths() {
  std::vector<std::size_t> lengths = {48,  63,  64,  65,  66,  96,  97,  121, 128,
                                      129, 130, 169, 192, 255, 256, 360, 512};
  for (std::size_t n = 1; n <= 40; ++n) lengths.push_back(n);
  return lengths;
}

TEST(Fourier, KnownInverse) {
  Points x = {21, {-5, -10}, 1, {-5, 10}};
  ifft(x);
  EXPECT_EQ(x, (Points{3, 10, 8, 0}));
}

TEST(Fourier, FindsTwoTones) {
  Reals samples(8193);
  for (std::size_t i = 0; i < samples.size(); ++i) {
    const double phase = 2 * std::numbers::pi * static_cast<double>(i) / 8192;
    samples[i] = std::cos(100 * phase) + 2 * std::sin(200 * phase);
  }
  const Points spectrum = rfft(samples);
  EXPECT_NEAR(std::abs(spectrum[200]) / std::abs(spectrum[100]), 2, 0.01);
  for (std::size_t k = 0; k < spectrum.size(); ++k) {
    EXPECT_EQ(std::abs(spectrum[k]) > 400, k == 100 || k == 200) << k;
  }
}

TEST(Fourier, MatchesTheDefinition) {
  Random random(1);
  for (const std::size_t n : short_lengths()) {
    for (const Norm norm : kNorms) {
      if (n > 66 && norm != kNorms[n % 3]) continue;
      const Points original = random_points(random, n);
      Points x = original;
      fft(x, norm);
      EXPECT_TRUE(is_near(x, direct_dft(precise(original), norm)));
      ifft(x, norm);
      EXPECT_TRUE(is_near(x, original));

      const Reals values = random_reals(random, n);
      Precise expected = direct_dft(precise(values), norm);
      expected.resize(n / 2 + 1);
      Points spectrum = rfft(values, norm);
      EXPECT_TRUE(is_near(spectrum, expected));
      spectrum.front().imag(5);
      if (n % 2 == 0) spectrum.back().imag(7);
      EXPECT_TRUE(is_near(irfft(spectrum, n, norm), values));
    }
  }
}

TEST(Fourier, LongTransformsKeepEnergyAndComeBack) {
  Random random(2);
  for (const std::size_t n : {1000U, 1024U, 1536U, 2048U, 4096U, 8192U, 8193U, 10'007U, 15'015U,
                              16'384U, 32'768U, 44'100U, 49'152U, 65'537U, 72'000U, 131'072U}) {
    const Points original = random_points(random, n);
    Points x = original;
    fft(x, Norm::ortho);
    long double energy_ratio = 0;
    long double energy = 0;
    for (const Complex point : x) energy_ratio += std::norm(point);
    for (const Complex point : original) energy += std::norm(point);
    EXPECT_NEAR(static_cast<double>(energy_ratio / energy), 1, 2e-15) << n;

    const Precise roots = unit_roots(n);
    for (int sample = 0; sample < 3; ++sample) {
      const std::size_t k = random() % n;
      std::complex<long double> sum;
      for (std::size_t j = 0; j < n; ++j) {
        sum += std::complex<long double>(original[j]) * roots[j * k % n];
      }
      EXPECT_LT(std::abs(Complex(sum * forward_scale(Norm::ortho, n)) - x[k]), 3e-15) << n;
    }
    ifft(x, Norm::ortho);
    EXPECT_TRUE(is_near(x, original));

    // An impulse gives every frequency a different value, so this checks their whole order.
    Reals impulse(n);
    impulse[1] = 1;
    EXPECT_TRUE(is_near(rfft(impulse), std::span(roots).first(n / 2 + 1)));
  }
}

TEST(Fourier, IgnoresThreadsRoundingModeAlignmentAndCaches) {
  Random random(3);
  // The last three share out leaves of butterflies, leaves of kernels, and the inside of each leaf.
  for (const std::size_t n : {100U, 101U, 65'536U, 78'125U, 72'000U, 196'608U}) {
    Points x = random_points(random, n + 1);
    Points expected(x.begin() + 1, x.end());
    fft(expected, Norm::ortho);
    release_memory();
    set_threads(3);
    std::fesetround(FE_DOWNWARD);
    fft(std::span(x).subspan(1), Norm::ortho);
    EXPECT_EQ(std::fegetround(), FE_DOWNWARD);
    std::fesetround(FE_TONEAREST);
    set_threads(1);
    EXPECT_TRUE(std::ranges::equal(std::span(x).subspan(1), expected));
  }
}

TEST(Fourier, TwoDimensions) {
  Random random(4);
  constexpr std::array<std::array<std::size_t, 2>, 8> kShapes = {
      {{1, 1}, {1, 6}, {5, 1}, {2, 2}, {3, 5}, {4, 37}, {64, 3}, {6, 32}}};
  for (const auto [rows, columns] : kShapes) {
    const Norm norm = kNorms[(rows + columns) % 3];
    const Points original = random_points(random, rows * columns);
    Points x = original;
    fft2(x, rows, columns, norm);
    EXPECT_TRUE(is_near(x, direct_dft(precise(original), norm, rows)));
    ifft2(x, rows, columns, norm);
    EXPECT_TRUE(is_near(x, original));

    const Reals values = random_reals(random, rows * columns);
    const Precise whole = direct_dft(precise(values), norm, rows);
    Precise half;
    for (std::size_t k = 0; k < whole.size(); ++k) {
      if (k % columns <= columns / 2) half.push_back(whole[k]);
    }
    const Points spectrum = rfft2(values, rows, columns, norm);
    EXPECT_TRUE(is_near(spectrum, half));
    EXPECT_TRUE(is_near(irfft2(spectrum, rows, columns, norm), values));
  }
}

// SciPy's definitions: sums of 2 x[j] cos or sin(2 pi (j + a)(k + b) / period). A value on an axis
// of symmetry counts once, and not twice.
Precise direct_trigonometric(const Reals& x, bool sine, Type type, Norm norm) {
  const std::size_t n = x.size();
  const std::size_t period = type != Type::i ? 2 * n : sine ? 2 * n + 2 : 2 * n - 2;
  const std::size_t twice_a = type == Type::ii ? 1 : sine ? 2 : 0;
  const std::size_t twice_b = type == Type::iii ? 1 : sine ? 2 : 0;
  const long double axis = norm == Norm::ortho ? std::sqrt(0.5L) : 1;
  const Precise roots = unit_roots(4 * period);
  Precise y(n);
  for (std::size_t k = 0; k < n; ++k) {
    for (std::size_t j = 0; j < n; ++j) {
      const auto root = roots[(2 * j + twice_a) * (2 * k + twice_b) % roots.size()];
      const long double weight = (2 * j + twice_a) % period == 0 ? 1 / axis : 2;
      y[k] += weight * x[j] * (sine ? -root.imag() : root.real());
    }
    y[k] *= forward_scale(norm, period) * ((2 * k + twice_b) % period == 0 ? axis : 1);
  }
  return y;
}

TEST(Fourier, CosineAndSineTransforms) {
  Reals known = {4, 3, 5, 10};
  dct(known, Type::i);
  EXPECT_TRUE(is_near(known, Reals{30, -8, 6, -2}));

  Random random(5);
  for (const std::size_t n : {1U, 2U, 3U, 4U, 5U, 8U, 15U, 16U, 17U, 50U, 128U}) {
    for (const bool sine : {false, true}) {
      for (const Type type : {Type::i, Type::ii, Type::iii}) {
        if (n == 1 && !sine && type == Type::i) continue;
        for (const Norm norm : kNorms) {
          const Reals original = random_reals(random, n);
          Reals x = original;
          (sine ? dst : dct)(x, type, norm);
          EXPECT_TRUE(is_near(x, direct_trigonometric(original, sine, type, norm)))
              << (sine ? "sine " : "cosine ") << static_cast<int>(type);
          (sine ? idst : idct)(x, type, norm);
          EXPECT_TRUE(is_near(x, original));
        }
      }
    }
  }
}

template <class Vector>
void check_convolutions(const Vector& a, const Vector& b) {
  const Precise x = precise(a);
  const Precise y = precise(b);
  const std::size_t n = a.size();
  Precise convolution(n + b.size() - 1);
  Precise correlation(convolution.size());
  Precise cyclic_convolution(n);
  Precise cyclic_correlation(n);
  for (std::size_t i = 0; i < n; ++i) {
    for (std::size_t j = 0; j < b.size(); ++j) {
      convolution[i + j] += x[i] * y[j];
      correlation[i + b.size() - 1 - j] += x[i] * std::conj(y[j]);
      if (n != b.size()) continue;
      cyclic_convolution[(i + j) % n] += x[i] * y[j];
      cyclic_correlation[(i + n - j) % n] += x[i] * std::conj(y[j]);
    }
  }
  EXPECT_TRUE(is_near(convolve(a, b), convolution));
  EXPECT_TRUE(is_near(correlate(a, b), correlation));
  if (n != b.size()) return;
  EXPECT_TRUE(is_near(convolve_cyclic(a, b), cyclic_convolution));
  EXPECT_TRUE(is_near(correlate_cyclic(a, b), cyclic_correlation));
}

TEST(Fourier, ConvolutionsAndCorrelations) {
  Random random(6);
  constexpr std::array<std::array<std::size_t, 2>, 10> kSizes = {{{1, 1},
                                                                  {5, 5},
                                                                  {16, 16},
                                                                  {17, 17},
                                                                  {64, 64},
                                                                  {100, 100},
                                                                  {33, 32},
                                                                  {3, 2500},
                                                                  {4500, 17},
                                                                  {20, 2029}}};
  for (const auto [a_size, b_size] : kSizes) {
    check_convolutions(random_reals(random, a_size), random_reals(random, b_size));
    check_convolutions(random_points(random, a_size), random_points(random, b_size));
  }
}

TEST(Fourier, ModesOfConvolution) {
  const Reals a = {1, 2, 3, 4};
  const Reals b = {1, 10};
  EXPECT_EQ(convolve(a, b), (Reals{1, 12, 23, 34, 40}));
  EXPECT_EQ(convolve(a, b, Mode::same), (Reals{1, 12, 23, 34}));
  EXPECT_EQ(convolve(b, a, Mode::same), (Reals{12, 23}));
  EXPECT_EQ(convolve(b, a, Mode::valid), (Reals{12, 23, 34}));
  EXPECT_EQ(correlate(a, b, Mode::valid), (Reals{21, 32, 43}));
}

TEST(Fourier, EmptyInputsAndErrors) {
  Points points(6, 1);
  Reals one = {2};
  Reals none;
  fft({});
  ifft2({}, 0, 3);
  dct(none, Type::i);
  EXPECT_TRUE(rfft(none).empty());
  EXPECT_TRUE(irfft({}, 0).empty());
  EXPECT_TRUE(irfft2({}, 4, 0).empty());
  EXPECT_TRUE(convolve(one, none, Mode::same).empty());
  EXPECT_TRUE(correlate_cyclic(none, none).empty());
  EXPECT_THROW(fft2(points, 2, 2), std::invalid_argument);
  EXPECT_THROW(fft2(points, 2, (std::size_t{1} << 63) + 3), std::invalid_argument);
  EXPECT_THROW((void)rfft2(one, 0, 1), std::invalid_argument);
  EXPECT_THROW((void)irfft(points, 12), std::invalid_argument);
  EXPECT_THROW((void)irfft2(points, 2, 3), std::invalid_argument);
  EXPECT_THROW((void)convolve_cyclic(one, none), std::invalid_argument);
  EXPECT_THROW(dct(one, Type::i), std::invalid_argument);
  EXPECT_THROW(dst(one, Type{4}), std::invalid_argument);
  EXPECT_EQ(points, Points(6, 1));
  EXPECT_EQ(one, Reals{2});
}

}  // namespace
}  // namespace bigmul::test

// Multiplies two numbers as docs/transforms.md does: digits, polynomials, transforms, carries.
#include <bigmul/bigmul.hpp>
#include <cmath>
#include <complex>
#include <iostream>
#include <numbers>
#include <span>
#include <vector>

namespace {

using bigmul::Integer;
using Complex = std::complex<double>;
namespace fourier = bigmul::fourier;
namespace poly = bigmul::poly;

// From a polynomial modulo x^n - r to its values at the n roots of that, in the tree's order.
void descend(std::span<Complex> a, double angle_of_r) {
  if (a.size() == 1) return;
  const std::size_t half = a.size() / 2;
  const Complex s = std::polar(1.0, angle_of_r / 2);
  for (std::size_t j = 0; j < half; ++j) {
    const Complex turned = s * a[half + j];
    a[half + j] = a[j] - turned;
    a[j] += turned;
  }
  descend(a.first(half), angle_of_r / 2);
  descend(a.last(half), angle_of_r / 2 + std::numbers::pi);
}

// The way back.
void ascend(std::span<Complex> a, double angle_of_r) {
  if (a.size() == 1) return;
  const std::size_t half = a.size() / 2;
  ascend(a.first(half), angle_of_r / 2);
  ascend(a.last(half), angle_of_r / 2 + std::numbers::pi);
  const Complex s = std::polar(1.0, angle_of_r / 2);
  for (std::size_t j = 0; j < half; ++j) {
    const Complex difference = a[j] - a[half + j];
    a[j] = (a[j] + a[half + j]) / 2.0;
    a[half + j] = difference / (2.0 * s);
  }
}

// Evaluate, multiply the values, interpolate, round.
template <class Evaluate, class Interpolate>
std::vector<Integer> product(std::vector<Complex> a, std::vector<Complex> b, Evaluate evaluate,
                             Interpolate interpolate) {
  evaluate(a);
  evaluate(b);
  for (std::size_t k = 0; k < a.size(); ++k) a[k] *= b[k];
  interpolate(a);
  std::vector<Integer> coefficients;
  for (const Complex c : a) coefficients.emplace_back(std::lround(c.real()));
  return coefficients;
}

// Putting 10 for x does the carrying.
bool report(const char* method, const std::vector<Integer>& coefficients) {
  const Integer value = poly::evaluate(coefficients, 10);
  std::cout << method;
  for (const Integer& c : coefficients) std::cout << ' ' << c;
  std::cout << " -> " << value << '\n';
  return value == 43 * 21;
}

}  // namespace

int main() {
  const std::vector<Complex> a = {3, 4, 0, 0};  // 43
  const std::vector<Complex> b = {1, 2, 0, 0};  // 21
  const auto by_dft = product(
      a, b, [](auto& x) { fourier::fft(x); }, [](auto& x) { fourier::ifft(x); });
  const auto by_tree = product(
      a, b, [](auto& x) { descend(x, 0); }, [](auto& x) { ascend(x, 0); });
  const auto exact = poly::multiply(std::vector<Integer>{3, 4}, std::vector<Integer>{1, 2});

  const bool right =
      report("dft:  ", by_dft) && report("tree: ", by_tree) && report("exact:", exact);
  return right ? 0 : 1;
}

// Measures where each algorithm gives way to the next on the kernel set in use, and prints that
// set's rows of src/multiply/thresholds.hpp. Later crossovers depend on earlier ones, so after a
// large change, rebuild with the new rows and run it again.
#include <bigmul/bigmul.hpp>

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <functional>
#include <iostream>
#include <random>
#include <string>
#include <vector>

#include "multiply/schoolbook.hpp"
#include "multiply/thresholds.hpp"

namespace bigmul::detail {
namespace {

enum class Shape { equal, square, lopsided };
constexpr std::size_t kLopsidedRatio = 24;

using Method = std::function<void(Limbs product, ConstLimbs a, ConstLimbs b)>;

double seconds(const Method& method, std::size_t repeats, Limbs product, ConstLimbs a,
               ConstLimbs b) {
  const auto start = std::chrono::steady_clock::now();
  for (std::size_t i = 0; i < repeats; ++i) method(product, a, b);
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

// The logarithm of old's time over new's: the median of alternating bursts, so that noise hits
// both.
double advantage(const Method& old_method, const Method& new_method, std::size_t size,
                 Shape shape) {
  std::mt19937_64 random(size);
  const std::size_t a_size = shape == Shape::lopsided ? kLopsidedRatio * size : size;
  std::vector<Limb> limbs(a_size + size);
  std::generate(limbs.begin(), limbs.end(), std::ref(random));
  std::vector<Limb> product(a_size + size);
  const ConstLimbs a = std::span(limbs).first(a_size);
  const ConstLimbs b = shape == Shape::square ? a : std::span(limbs).last(size);

  new_method(product, a, b);
  old_method(product, a, b);
  std::size_t repeats = 1;
  while (seconds(old_method, repeats, product, a, b) < 1e-4) repeats *= 2;
  std::vector<double> ratios(a_size < 20'000 ? 9 : 3);
  for (double& ratio : ratios) {
    ratio =
        seconds(old_method, repeats, product, a, b) / seconds(new_method, repeats, product, a, b);
  }
  std::sort(ratios.begin(), ratios.end());
  return std::log(ratios[ratios.size() / 2]);
}

// The size in [least, most] from which using the new method loses least over the whole range.
std::size_t crossover(const Method& old_method, const Method& new_method, std::size_t least,
                      std::size_t most, Shape shape) {
  std::size_t best_size = kNever;
  double best_gain = 0;
  double gain = 0;
  for (std::size_t size = most; size >= least; size -= 1 + size / (size < 2000 ? 24 : 5)) {
    gain += advantage(old_method, new_method, size, shape);
    if (gain > best_gain) {
      best_gain = gain;
      best_size = size;
    }
  }
  return best_size;
}

Method forced(Algorithm algorithm) {
  return [=](Limbs product, ConstLimbs a, ConstLimbs b) { multiply(product, a, b, algorithm); };
}

Method on_digits(unsigned levels) {
  return
      [=](Limbs product, ConstLimbs a, ConstLimbs b) { call_digit_kernel(product, a, b, levels); };
}

Crossovers measure(Shape shape) {
  Crossovers from{kNever, kNever, kNever, kNever, kNever};
  const Method schoolbook = forced(Algorithm::schoolbook);
  const Method karatsuba = forced(Algorithm::karatsuba);
  const DigitKernels* const digits = kernels().digits;
  if (digits == nullptr) {
    from.karatsuba = crossover(schoolbook, karatsuba, 9, 100, shape);
  } else if (shape == Shape::lopsided) {
    from.digits = crossover(multiply_on_limbs, on_digits(0), 2, 16, shape);
    from.karatsuba = crossover(schoolbook, karatsuba, 30, 300, shape);
  } else {
    const std::size_t most = digits->max_short_size;  // a larger size needs a level
    from.digits = crossover(multiply_on_limbs, on_digits(0), kLeastDigitSize, 32, shape);
    from.karatsuba = std::min(most + 1, crossover(on_digits(0), on_digits(1), 20, most, shape));
    if (digits->max_levels > 1) {
      from.karatsuba2 = crossover(on_digits(1), on_digits(digits->max_levels), 40,
                                  digits->max_karatsuba_size, shape);
    }
  }
  const Method direct = [&](Limbs product, ConstLimbs a, ConstLimbs b) {
    (b.size() < from.karatsuba ? schoolbook : karatsuba)(product, a, b);
  };
  from.fft = crossover(direct, forced(Algorithm::fft), 20, 600, shape);
  // From here the FFT needs ten times the product in scratch, so it gives way even if it is level.
  const std::size_t most = shape == Shape::lopsided ? 62'500 : 1'000'000;
  from.ntt =
      std::min(most, crossover(forced(Algorithm::fft), forced(Algorithm::ntt), 300, most, shape));
  return from;
}

void print(const char* label, const Crossovers& from) {
  std::cout << label << " {";
  const char* separator = "";
  for (const std::size_t size :
       {from.digits, from.karatsuba, from.karatsuba2, from.fft, from.ntt}) {
    std::cout << separator << (size == kNever ? "kNever" : std::to_string(size));
    separator = ", ";
  }
  std::cout << "}" << std::endl;
}

}  // namespace
}  // namespace bigmul::detail

int main() {
  std::cout << bigmul::kernel_name() << ": digits, karatsuba, karatsuba2, fft, ntt\n";
  using namespace bigmul::detail;
  print("product ", measure(Shape::equal));
  print("square  ", measure(Shape::square));
  print("lopsided", measure(Shape::lopsided));
}

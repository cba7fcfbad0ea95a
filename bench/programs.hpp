// Small programs as people write them: once over the integer type, with plain operators and no
// regard for temporaries. Their values have 1 to 100 limbs. Each returns a value that depends on
// all its work.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <map>
#include <utility>
#include <vector>

namespace bigmul::bench {

template <class Int>
struct Programs {
  // Bernoulli numbers by the Akiyama-Tanigawa triangle, in fractions kept in lowest terms.
  static Int rationals() {
    struct Fraction {
      Int top;
      Int bottom;
    };
    std::vector<Fraction> row;
    for (int m = 1; m <= 70; ++m) {
      row.push_back({1, m});
      for (std::size_t j = row.size() - 1; j > 0; --j) {
        const Int top = j * (row[j - 1].top * row[j].bottom - row[j].top * row[j - 1].bottom);
        const Int bottom = row[j - 1].bottom * row[j].bottom;
        const Int common = gcd(top, bottom);
        row[j - 1] = {top / common, bottom / common};
      }
    }
    return row[1].top + row[1].bottom;
  }

  // The convergents of e, and then the last one's continued fraction again.
  static Int continued_fraction() {
    Int top = 2, bottom = 1, last_top = 1, last_bottom = 0;
    for (int i = 2; i < 800; ++i) {
      const int term = i % 3 == 0 ? 2 * i / 3 : 1;
      last_top = std::exchange(top, Int(term * top + last_top));
      last_bottom = std::exchange(bottom, Int(term * bottom + last_bottom));
    }
    Int total = top;
    while (bottom != 0) {
      total += top / bottom;
      top = std::exchange(bottom, Int(top % bottom));
    }
    return total;
  }

  static Int digit_sums() {
    Int total = 0;
    Int power = 1;
    for (int i = 0; i < 30; ++i) {
      power *= 1'234'567'891;
      for (Int rest = power; rest > 0; rest /= 10) total += rest % 10;
    }
    return total;
  }

  // Rows of binomials, each from the one before, and one from factorials.
  static Int binomials() {
    Int total = 0;
    for (int n = 100; n <= 2000; n += 380) {
      Int binomial = 1;
      for (int k = 1; k <= n; ++k) total += binomial = binomial * (n - k + 1) / k;
    }
    std::vector<Int> factorials = {Int(1)};
    for (unsigned n = 1; n <= 300; ++n) factorials.push_back(factorials.back() * n);
    for (unsigned k = 0; k <= 300; ++k) {
      total += factorials[300] / (factorials[k] * factorials[300 - k]);
    }
    return total;
  }

  static Int matrix_powers() {
    constexpr std::size_t kSide = 4;
    using Matrix = std::array<std::array<Int, kSide>, kSide>;
    const auto times = [](const Matrix& a, const Matrix& b) {
      Matrix c;
      for (std::size_t i = 0; i < kSide; ++i) {
        for (std::size_t j = 0; j < kSide; ++j) {
          for (std::size_t k = 0; k < kSide; ++k) c[i][j] += a[i][k] * b[k][j];
        }
      }
      return c;
    };
    Matrix base;
    for (int i = 0; auto& row : base) {
      for (Int& entry : row) entry = (i += 5) % 7 - 2;
    }
    Int total = 0;
    for (unsigned exponent = 300; exponent < 1000; exponent += 111) {
      Matrix power = base;
      Matrix square = base;
      for (unsigned rest = exponent; rest != 0; rest /= 2) {
        if (rest % 2 != 0) power = times(power, square);
        if (rest > 1) square = times(square, square);
      }
      total += power[0][0];
    }
    return total;
  }

  // Expands (x - 1) (x - 2) ... (x - 60), and evaluates it by Horner's rule.
  static Int polynomial() {
    std::vector<Int> coefficients = {Int(1)};
    for (int root = 1; root <= 60; ++root) {
      coefficients.emplace_back(0);
      for (std::size_t i = coefficients.size() - 1; i > 0; --i) {
        coefficients[i] -= root * coefficients[i - 1];
      }
    }
    Int total = 0;
    for (Int x = -7; abs(x) < Int(1) << 100; x = 1 - 3 * x) {
      Int value = 0;
      for (const Int& coefficient : coefficients) value = value * x + coefficient;
      total += value;
    }
    return total;
  }

  // A power by squaring, modulo a number of about kBits.
  template <unsigned kBits>
  static Int modular() {
    const Int modulus = (Int(1) << kBits) / 11 * 10 + 1;
    Int result = 1;
    Int square = modulus / 1009;
    for (Int rest = (Int(1) << 400) / 7; rest != 0; rest >>= 1) {
      if (rest % 2 == 1) result = result * square % modulus;
      square = square * square % modulus;
    }
    return result;
  }

  // The Lucas-Lehmer test of 2^1279 - 1, which reduces by masks and shifts.
  static Int mersenne() {
    constexpr unsigned kExponent = 1279;
    const Int mask = (Int(1) << kExponent) - 1;
    Int s = 4;
    for (unsigned i = 2; i < kExponent; ++i) {
      s = s * s - 2;
      while (s > mask) s = (s & mask) + (s >> kExponent);
    }
    return s;
  }

  // Iterates z^2 + c in fixed point.
  static Int mandelbrot() {
    constexpr unsigned kPoint = 320;
    const Int real = -(Int(3) << kPoint) / 4;
    const Int imaginary = (Int(1) << kPoint) / 1000;
    Int x = 0, y = 0;
    for (int i = 0; i < 2000; ++i) {
      const Int next = ((x * x - y * y) >> kPoint) + real;
      y = ((2 * x * y) >> kPoint) + imaginary;
      x = next;
    }
    return x;
  }

  // Square roots by Heron's method.
  static Int heron() {
    Int total = 0;
    for (unsigned bits = 50; bits < 3000; bits += bits / 8) {
      const Int square = Int(bits) << 2 * bits;
      Int root = Int(bits) << bits;
      for (Int next = root - 1; next < root; next = (root + square / root) / 2) root = next;
      total += root;
    }
    return total;
  }

  // Pi to 1500 digits by Machin's formula.
  static Int series() {
    const auto arccot = [](int x) {
      Int power = (Int(1) << 5000) / x;
      Int sum = 0;
      for (int k = 1; power != 0; k += 2, power /= -x * x) sum += power / k;
      return sum;
    };
    return 16 * arccot(5) - 4 * arccot(239);
  }

  // Partition numbers by Euler's pentagonal recurrence, which is all sums of a limb or three.
  static Int partitions() {
    std::vector<Int> counts = {Int(1)};
    for (std::size_t n = 1; n <= 1500; ++n) {
      Int count = 0;
      for (std::size_t k = 1, step = 1; step <= n; step += 3 * k++ + 1) {
        const Int pair = step + k <= n ? counts[n - step] + counts[n - step - k] : counts[n - step];
        count = k % 2 != 0 ? Int(count + pair) : Int(count - pair);
      }
      counts.push_back(count);
    }
    return counts.back();
  }

  static Int sorting() {
    std::vector<Int> values;
    std::map<Int, int> counts;
    for (int base = 2; base < 40; ++base) {
      Int power = base;
      for (int i = 0; i < 100; ++i) {
        values.push_back(power *= base);
        ++counts[power];
      }
    }
    std::sort(values.begin(), values.end());
    return values[values.size() / 2] + counts.size();
  }

  // Rule 30 on a ring of cells.
  static Int automaton() {
    constexpr unsigned kCells = 900;
    const Int all = (Int(1) << kCells) - 1;
    Int cells = 1;
    for (int i = 0; i < 3000; ++i) {
      const Int left = (cells >> 1) | ((cells & 1) << (kCells - 1));
      const Int right = ((cells << 1) & all) | (cells >> (kCells - 1));
      cells = left ^ (cells | right);
    }
    return cells;
  }

  // Values that would nearly fit a built-in type.
  static Int words() {
    Int state = 1;
    Int total = 0;
    for (int i = 0; i < 5000; ++i) {
      state = (state * 6'364'136'223'846'793'005 + i) % 9'223'372'036'854'775'783;
      if (state % 3 == 0 || 1000 > state % 4096) total += state / 1000 - 5;
    }
    return total;
  }

  struct Entry {
    const char* name;
    Int (*run)();
  };
  static constexpr std::array kAll = {Entry{"rationals", rationals},
                                      Entry{"continued_fraction", continued_fraction},
                                      Entry{"digit_sums", digit_sums},
                                      Entry{"binomials", binomials},
                                      Entry{"matrix_powers", matrix_powers},
                                      Entry{"polynomial", polynomial},
                                      Entry{"modular_192", modular<192>},
                                      Entry{"modular_768", modular<768>},
                                      Entry{"modular_3072", modular<3072>},
                                      Entry{"mersenne", mersenne},
                                      Entry{"mandelbrot", mandelbrot},
                                      Entry{"heron", heron},
                                      Entry{"series", series},
                                      Entry{"partitions", partitions},
                                      Entry{"sorting", sorting},
                                      Entry{"automaton", automaton},
                                      Entry{"words", words}};
};

}  // namespace bigmul::bench

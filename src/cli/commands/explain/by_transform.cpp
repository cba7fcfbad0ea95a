// The FFT and the NTT: one algorithm, over the complex numbers or modulo a prime.
#include <algorithm>
#include <bigmul/number_theory.hpp>
#include <bit>
#include <cmath>
#include <complex>
#include <cstdint>
#include <numbers>

#include "cli/commands/explain/textbook.hpp"
#include "cli/system/quantity.hpp"

namespace bigmul::cli::explain {
namespace {

using Coefficients = std::vector<std::int64_t>;  // lowest degree first

// A field gives the powers of a root of unity w of order `length`, and arithmetic.
struct ComplexField {
  using Element = std::complex<double>;

  std::size_t length;

  // w = exp(-2 pi i / length). Whole quarter turns are taken apart, so that they are exact.
  [[nodiscard]] Element root(std::size_t k) const {
    const std::size_t quarters = 4 * (k % length);
    const long double angle = std::numbers::pi_v<long double> / 2 * (quarters % length) / length;
    Element w(std::polar(1.0L, -angle));
    for (std::size_t turn = 0; turn < quarters / length; ++turn) w = {w.imag(), -w.real()};
    return w;
  }

  static Element from(std::int64_t n) { return static_cast<double>(n); }
  static Element reduce(Element z) { return z; }
  [[nodiscard]] Element scale() const { return 1 / static_cast<double>(length); }

  // To three decimals, without the parts that are then zero.
  static std::string written(Element z) {
    const auto part = [](double x) {
      std::string text = format_real("%.3f", x);
      text.erase(text.find_last_not_of('0') + 1);
      if (text.back() == '.') text.pop_back();
      return text == "-0" ? "0" : text;
    };
    std::string real = part(z.real());
    std::string imaginary = part(z.imag());
    if (imaginary == "0") return real;
    if (imaginary == "1" || imaginary == "-1") imaginary.pop_back();
    if (real == "0") return imaginary + "i";
    return join(real, imaginary.starts_with('-') ? "" : "+", imaginary, "i");
  }
};

struct PrimeField {
  using Element = std::int64_t;

  // With the least prime above `bound` that has a root of this order, a power of two from 2 up.
  PrimeField(std::size_t order, std::int64_t bound) : length(order) {
    const auto n = static_cast<std::int64_t>(order);
    prime = (bound + n - 1) / n * n + 1;
    while (!is_probable_prime(prime)) prime += n;
    while (power(w, length / 2) != prime - 1) ++w;
  }

  std::size_t length;
  Element prime;
  Element w = 1;

  [[nodiscard]] Element power(Element x, const Integer& e) const {
    return pow_mod(x, e, prime).to<Element>();
  }
  [[nodiscard]] Element root(std::size_t k) const { return power(w, k); }
  [[nodiscard]] Element from(std::int64_t n) const { return reduce(n); }
  [[nodiscard]] Element reduce(Element x) const { return (x % prime + prime) % prime; }
  [[nodiscard]] Element scale() const { return power(static_cast<Element>(length), -1); }
  static std::string written(Element x) { return std::to_string(x); }
};

template <class Field>
using Elements = std::vector<typename Field::Element>;

// The polynomial's values at the powers of w^step, whose order is its size. With f(x) = even(x^2) +
// x odd(x^2), the values at x and -x share both halves.
template <class Field>
Elements<Field> evaluate(const Field& field, const Elements<Field>& f, std::size_t step) {
  if (f.size() == 1) return f;
  Elements<Field> even;
  Elements<Field> odd;
  for (std::size_t j = 0; j < f.size(); ++j) (j % 2 == 0 ? even : odd).push_back(f[j]);
  even = evaluate(field, even, 2 * step);
  odd = evaluate(field, odd, 2 * step);
  Elements<Field> values(f.size());
  for (std::size_t k = 0; k < odd.size(); ++k) {
    const auto turned = field.root(k * step) * odd[k];
    values[k] = field.reduce(even[k] + turned);
    values[k + odd.size()] = field.reduce(even[k] - turned);
  }
  return values;
}

template <class Field>
Elements<Field> interpolate(const Field& field, const Elements<Field>& values) {
  Elements<Field> f = evaluate(field, values, field.length - 1);  // at the powers of 1 / w
  for (auto& coefficient : f) coefficient = field.reduce(coefficient * field.scale());
  return f;
}

Coefficients digits_of(Integer n, int base) {
  Coefficients digits;
  do {
    digits.push_back((n % base).to<std::int64_t>());
  } while (n /= base);
  return digits;
}

std::string polynomial(const Coefficients& f) {
  std::string text;
  for (std::size_t j = 0; j < f.size(); ++j) {
    if (f[j] == 0) continue;
    text += join(text.empty() ? "" : " + ", f[j] == 1 && j != 0 ? "" : join(f[j]),
                 j == 0 ? "" : "x", j <= 1 ? "" : join("^", j));
  }
  return text.empty() ? "0" : text;
}

// The items with commas between, if they are few enough for a line. The table above has them all.
template <class Item, class Write>
void show_list(Page& page, const char* label, const std::vector<Item>& items, const Write& write) {
  constexpr std::size_t kLongest = 60;
  std::string text;
  for (const Item& item : items) text += join(text.empty() ? "" : ", ", write(item));
  if (text.size() <= kLongest) page.line("\n   ", label, ": ", text);
}

struct Polynomials {
  Coefficients a;
  Coefficients b;

  [[nodiscard]] std::size_t product_size() const { return a.size() + b.size() - 1; }
  [[nodiscard]] std::size_t length() const {
    return std::bit_ceil(std::max<std::size_t>(product_size(), 2));
  }
};

Polynomials show_digits(Page& page, const Problem& problem) {
  Polynomials digits = {digits_of(problem.a, problem.base), digits_of(problem.b, problem.base)};
  page.step("Take the digits as the coefficients of polynomials, which give the numbers back at x",
            " = ", problem.base, ".", problem.base == 10 ? "" : " The working is in decimal.",
            " Their product C = A B has degree at most ", digits.product_size() - 1,
            ", so N = ", digits.length(), " of its values determine it.");
  page.line("   A(x) = ", polynomial(digits.a));
  page.line("   B(x) = ", polynomial(digits.b));
  return digits;
}

// Returns the product's values.
template <class Field>
Elements<Field> show_values(Page& page, const Field& field, const Polynomials& digits) {
  const auto values_of = [&](const Coefficients& f) {
    Elements<Field> padded(field.length);
    std::ranges::transform(f, padded.begin(),
                           [&](std::int64_t digit) { return field.from(digit); });
    return evaluate(field, padded, 1);
  };
  const Elements<Field> a = values_of(digits.a);
  const Elements<Field> b = values_of(digits.b);
  Elements<Field> c;
  std::vector<Row> values = {{"k", "w^k", "A(w^k)", "B(w^k)"}};
  std::vector<Row> products = {{"k", "A(w^k) B(w^k)", "C(w^k)"}};
  const auto factor = [](const std::string& text) {
    return text.find_first_of("+-") == std::string::npos ? text : join("(", text, ")");
  };
  for (std::size_t k = 0; k < field.length; ++k) {
    c.push_back(field.reduce(a[k] * b[k]));
    const std::string a_text = Field::written(a[k]);
    const std::string b_text = Field::written(b[k]);
    values.push_back({join(k), Field::written(field.root(k)), a_text, b_text});
    products.push_back(
        {join(k), join(factor(a_text), " * ", factor(b_text)), Field::written(c[k])});
  }
  page.table(values);
  page.step("Multiply point by point, which gives the values of C.");
  page.table(products);
  show_list(page, "Values", c, Field::written);
  return c;
}

Integer show_carries(Page& page, Coefficients c, const Polynomials& digits, int base) {
  c.resize(digits.product_size());
  show_list(page, "Coefficients", c, [](std::int64_t coefficient) { return coefficient; });
  page.line("\n   C(x) = ", polynomial(c));
  page.step("Set x = ", base, " by carrying. The digits of the product come out lowest first.");
  std::vector<Row> rows = {{"j", "c_j", "carry in", "total", "digit", "carry out"}};
  std::string product;
  std::int64_t carry = 0;
  for (std::size_t j = 0; j < c.size() || carry != 0; ++j) {
    const std::int64_t coefficient = j < c.size() ? c[j] : 0;
    const std::int64_t total = coefficient + carry;
    const std::string digit = Integer(total % base).to_string(base);
    rows.push_back(
        {join(j), join(coefficient), join(carry), join(total), digit, join(total / base)});
    product.insert(0, digit);
    carry = total / base;
  }
  page.table(rows);
  return Integer::parse(product, base);
}

}  // namespace

Integer show_fft(Page& page, const Problem& problem) {
  page.line(problem.title("the fast Fourier transform"));
  const Polynomials digits = show_digits(page, problem);
  const ComplexField field{digits.length()};
  page.step("Transform: with the root of unity w = exp(-2 pi i / ", field.length,
            "), evaluate A and B at each power of w. The values are doubles, shown to at most "
            "three decimals.");
  const Elements<ComplexField> computed = interpolate(field, show_values(page, field, digits));

  page.step("Transform back: coefficient c_j is the mean of C(w^k) w^(-jk) over all k. It is an ",
            "integer, so rounding recovers it as long as the error is below 1/2.");
  std::vector<Row> rows = {{"j", "real part", "imaginary part", "c_j", "error"}};
  Coefficients c;
  double worst = 0;
  for (const std::complex<double> z : computed) {
    const std::int64_t rounded = std::llround(z.real());
    const double error = std::abs(z - ComplexField::from(rounded));
    // Adding zero turns -0 into 0.
    rows.push_back({join(c.size()), format_real("%.17g", z.real() + 0.0),
                    format_real("%.2g", z.imag() + 0.0), join(rounded),
                    format_real("%.2g", error)});
    c.push_back(rounded);
    worst = std::max(worst, error);
  }
  page.table(rows);
  page.line("\n   The greatest error is ", format_real("%.2g", worst), ".");
  return show_carries(page, c, digits, problem.base);
}

Integer show_ntt(Page& page, const Problem& problem) {
  page.line(problem.title("the number-theoretic transform"));
  const Polynomials digits = show_digits(page, problem);
  const auto terms = std::min(std::ssize(digits.a), std::ssize(digits.b));
  const std::int64_t top_digit = problem.base - 1;
  const std::int64_t bound = terms * top_digit * top_digit;
  const PrimeField field(digits.length(), bound);
  page.step("Choose a prime p above every coefficient of C, such that N divides p - 1. There is ",
            "then a root of unity w of order N modulo p.");
  page.line("   No coefficient exceeds ", terms, " * ", top_digit, "^2 = ", bound, ".");
  page.line("   p = ", field.prime);
  page.line("   w = ", field.w, ", for which w^", field.length / 2, " = -1 modulo p");

  page.step("Transform: evaluate A and B at the powers of w. All arithmetic is modulo ",
            field.prime, ".");
  const Coefficients c = interpolate(field, show_values(page, field, digits));

  page.step("Transform back: coefficient c_j is the sum of C(w^k) w^(-jk) over all k, divided by ",
            "N. It is below p, so its residue is exact and nothing is rounded.");
  page.line("   1/w = ", field.root(field.length - 1), " and 1/N = ", field.scale(), " modulo p\n");
  std::vector<Row> rows = {{"j", "c_j"}};
  for (std::size_t j = 0; j < c.size(); ++j) rows.push_back({join(j), join(c[j])});
  page.table(rows);
  return show_carries(page, c, digits, problem.base);
}

}  // namespace bigmul::cli::explain

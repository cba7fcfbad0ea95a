// Exact expressions, each kept both as written and multiplied out.
#pragma once

#include <gmpxx.h>

#include <algorithm>
#include <map>
#include <string>
#include <vector>

namespace bigmul::proof {

// Coefficients have only powers of two below the line, as sums and products of doubles do.
using Monomial = std::vector<std::string>;  // its atoms, in order
using Polynomial = std::map<Monomial, mpq_class>;

// In Gappa's notation, where 3b-2 is 3/4.
inline std::string literal(const mpq_class& x) {
  return x.get_num().get_str() + "b-" + std::to_string(mpz_scan1(x.get_den_mpz_t(), 0));
}

inline void add_to(Polynomial& sum, const Monomial& monomial, const mpq_class& coefficient) {
  if ((sum[monomial] += coefficient) == 0) sum.erase(monomial);
}

struct Term {
  std::string text;
  Polynomial expansion;

  Term(std::string written, Polynomial expanded)
      : text(std::move(written)), expansion(std::move(expanded)) {}
  Term(const mpq_class& x) : text("(" + literal(x) + ")") { add_to(expansion, {}, x); }
  Term(double x = 0) : Term(mpq_class(x)) {}

  static Term atom(const std::string& name) { return {name, {{{name}, 1}}}; }

  [[nodiscard]] mpq_class constant_part() const {
    return expansion.contains({}) ? expansion.at({}) : 0;
  }

  [[nodiscard]] std::string expanded_text() const {
    std::string sum;
    for (const auto& [monomial, coefficient] : expansion) {
      sum += (sum.empty() ? "" : " + ") + Term(coefficient).text;
      for (const std::string& atom : monomial) sum += " * " + atom;
    }
    return sum.empty() ? "0" : sum;
  }

  // Gappa does not see that a sum with a literal zero is an integer.
  friend Term operator+(const Term& x, const Term& y) {
    return x.text == Term().text ? y : combine(x, " + ", y, 1);
  }
  friend Term operator-(const Term& x, const Term& y) { return combine(x, " - ", y, -1); }
  friend Term operator*(const Term& x, const Term& y) {
    Polynomial product;
    for (const auto& [x_atoms, x_coefficient] : x.expansion) {
      for (const auto& [y_atoms, y_coefficient] : y.expansion) {
        Monomial atoms;
        std::ranges::merge(x_atoms, y_atoms, std::back_inserter(atoms));
        add_to(product, atoms, x_coefficient * y_coefficient);
      }
    }
    return {"(" + x.text + " * " + y.text + ")", product};
  }

 private:
  static Term combine(const Term& x, const char* symbol, const Term& y, int sign) {
    Polynomial sum = x.expansion;
    for (const auto& [atoms, coefficient] : y.expansion) add_to(sum, atoms, sign * coefficient);
    return {"(" + x.text + symbol + y.text + ")", sum};
  }
};

}  // namespace bigmul::proof

// The public functions on polynomials over the integers.
#include <bigmul/polynomial.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <limits>

#include "polynomial/kronecker.hpp"
#include "polynomial/wrap.hpp"
#include "runtime/types.hpp"

namespace bigmul::detail {
namespace {

using Polynomial = std::vector<Integer>;

constexpr std::size_t kAnySize = std::numeric_limits<std::size_t>::max();

// The terms whose sizes, in limbs, are above `floor` and at most `ceiling`.
struct Census {
  Census(Coefficients a, std::size_t floor, std::size_t ceiling) : length(a.size()) {
    for (const Integer& x : a) {
      const std::size_t size = x.limbs().size();
      if (size <= floor || size > ceiling) continue;
      ++terms;
      limbs += size;
      widest = std::max(widest, size);
    }
  }

  // Few terms can be much wider than this.
  [[nodiscard]] std::size_t usual_size() const { return 4 * (limbs / length + 1); }

  std::size_t length;
  std::size_t terms = 0;
  std::size_t limbs = 0;
  std::size_t widest = 0;
};

// Rough costs, in limbs of a large product.
DoubleLimb termwise_cost(const Census& a, const Census& b) {
  return DoubleLimb{a.terms} * b.terms + DoubleLimb{a.limbs} * b.terms +
         DoubleLimb{b.limbs} * a.terms;
}

DoubleLimb kronecker_cost(const Census& a, const Census& b) {
  return DoubleLimb{a.length + b.length} * (a.widest + b.widest + 2) * 2;
}

// Adds the products of b with each term of `a` that has more than `floor` limbs.
void add_termwise(Polynomial& sum, Coefficients a, std::size_t floor, Coefficients b) {
  std::vector<std::size_t> degrees;
  for (std::size_t j = 0; j < b.size(); ++j) {
    if (!b[j].is_zero()) degrees.push_back(j);
  }
  for (std::size_t i = 0; i < a.size(); ++i) {
    if (a[i].limbs().size() <= floor) continue;
    for (const std::size_t j : degrees) sum[i + j] += a[i] * b[j];
  }
}

// Kronecker substitution pads each coefficient to the widest. So short and sparse operands go term
// by term instead, and so do a few coefficients that are far wider than the rest.
Polynomial multiply_whole(Coefficients a, Coefficients b) {
  if (a.empty() || b.empty()) return {};
  Census all_a(a, 0, kAnySize);
  Census all_b(b, 0, kAnySize);
  if (all_a.widest / all_a.usual_size() < all_b.widest / all_b.usual_size()) {
    std::swap(a, b);
    std::swap(all_a, all_b);
  }
  const DoubleLimb packed_cost = kronecker_cost(all_a, all_b);
  if (termwise_cost(all_a, all_b) <= packed_cost) {
    Polynomial product(product_size(a.size(), b.size()));
    add_termwise(product, a, 0, b);
    return product;
  }
  const std::size_t cut = all_a.usual_size();
  if (all_a.widest > cut && termwise_cost(Census(a, cut, kAnySize), all_b) <= packed_cost) {
    Polynomial narrow(a.size());
    for (std::size_t i = 0; i < a.size(); ++i) {
      if (a[i].limbs().size() <= cut) narrow[i] = a[i];
    }
    Polynomial product = multiply_whole(narrow, b);
    add_termwise(product, a, cut, b);
    return product;
  }
  return multiply_by_kronecker(a, b);
}

void wrap_integers(Polynomial& a, std::size_t n, Wrap wrap) {
  wrap_around(a, n, wrap, [](Integer& sum, const Integer& term, bool negate) {
    negate ? sum -= term : sum += term;
  });
}

// `a` in at most n coefficients, which `storage` holds if need be.
Coefficients shortened(Coefficients a, Polynomial& storage, std::size_t n, Wrap wrap) {
  if (a.size() <= n) return a;
  storage.assign(a.begin(), a.end());
  wrap_integers(storage, n, wrap);
  return storage;
}

Polynomial multiply_wrapped(Coefficients a, Coefficients b, std::size_t n, Wrap wrap) {
  check_wrap_size(n);
  std::array<Polynomial, 2> storage;
  Polynomial product =
      multiply_whole(shortened(a, storage[0], n, wrap), shortened(b, storage[1], n, wrap));
  wrap_integers(product, n, wrap);
  return product;
}

// squares[i] is x^(2^i). Halving keeps each product's operands alike in size, where Horner's rule
// alone would take quadratic time.
Integer evaluate_by_halves(Coefficients a, Coefficients squares) {
  constexpr std::size_t kMostHornerTerms = 4;
  if (a.size() <= kMostHornerTerms) {
    Integer value;
    for (std::size_t i = a.size(); i-- != 0;) value = std::move(value) * squares[0] + a[i];
    return value;
  }
  const std::size_t half = std::bit_floor(a.size() - 1);
  const Integer& power = squares[static_cast<std::size_t>(std::countr_zero(half))];
  return evaluate_by_halves(a.subspan(half), squares) * power +
         evaluate_by_halves(a.first(half), squares);
}

}  // namespace
}  // namespace bigmul::detail

namespace bigmul::poly {

std::vector<Integer> multiply(std::span<const Integer> a, std::span<const Integer> b) {
  return detail::multiply_whole(a, b);
}

std::vector<Integer> multiply_cyclic(std::span<const Integer> a, std::span<const Integer> b,
                                     std::size_t n) {
  return detail::multiply_wrapped(a, b, n, detail::Wrap::cyclic);
}

std::vector<Integer> multiply_negacyclic(std::span<const Integer> a, std::span<const Integer> b,
                                         std::size_t n) {
  return detail::multiply_wrapped(a, b, n, detail::Wrap::negacyclic);
}

Integer evaluate(std::span<const Integer> a, const Integer& x) {
  while (!a.empty() && a.back().is_zero()) a = a.first(a.size() - 1);
  std::vector<Integer> squares = {x};
  while (std::size_t{1} << squares.size() < a.size()) {
    squares.push_back(squares.back() * squares.back());
  }
  return detail::evaluate_by_halves(a, squares);
}

}  // namespace bigmul::poly

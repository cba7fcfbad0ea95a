// A lane type that computes nothing, but writes each operation into a Gappa script. All of its
// lanes hold the same value.
#pragma once

#include <bit>
#include <cmath>
#include <optional>

#include "proof/gappa/script.hpp"
#include "proof/violation.hpp"
#include "runtime/types.hpp"

namespace bigmul::proof {

// What the kernel under proof has done so far.
struct Trace {
  Script script;
  std::vector<std::pair<Term, Term>> products;
  std::vector<Term> disguised;  // doubles that are being kept in words

  // Doubles whose bits were read as a count of `unit`s above a constant.
  struct Reading {
    Term count;
    double unit;
  };
  std::vector<Reading> readings;

  // So that an induction can begin midway: a constant whose last place is one of these units is
  // moved by that count of them.
  std::map<double, Term> head_starts;
};
inline Trace trace;

struct TracedReal {
  Term value;

  TracedReal(double x = 0) : value(x) {}
  explicit TracedReal(Term x) : value(std::move(x)) {}

  static TracedReal rounded(const Term& exact) { return TracedReal(trace.script.rounded(exact)); }
  static Term exact_product(const TracedReal& x, const TracedReal& y) {
    trace.products.emplace_back(x.value, y.value);
    return x.value * y.value;
  }

  TracedReal& operator+=(const TracedReal& y) { return *this = *this + y; }
  friend TracedReal operator+(const TracedReal& x, const TracedReal& y) {
    return rounded(x.value + y.value);
  }
  friend TracedReal operator-(const TracedReal& x, const TracedReal& y) {
    return rounded(x.value - y.value);
  }
  friend TracedReal operator*(const TracedReal& x, const TracedReal& y) {
    return rounded(exact_product(x, y));
  }
};

// A known word plus an unknown integer, modulo 2^64.
struct TracedWord {
  Limb known = 0;
  std::optional<Term> unknown;

  TracedWord(Limb x = 0, std::optional<Term> rest = {}) : known(x), unknown(std::move(rest)) {}

  // The integer, once the constants have come off.
  [[nodiscard]] Term value() const {
    if (known != 0) throw Violation("a word still holds a constant");
    return unknown.value();
  }

  TracedWord& operator+=(const TracedWord& y) { return *this = *this + y; }
  friend TracedWord operator+(const TracedWord& x, const TracedWord& y) {
    if (x.unknown && y.unknown) return {x.known + y.known, *x.unknown + *y.unknown};
    return {x.known + y.known, x.unknown ? x.unknown : y.unknown};
  }
  friend TracedWord operator-(const TracedWord& x, const TracedWord& y) {
    if (y.unknown) return {x.known - y.known, x.unknown.value_or(0) - *y.unknown};
    return {x.known - y.known, x.unknown};
  }

  // These may only join or part a known top and an unknown bottom.
  friend TracedWord operator|(const TracedWord& x, Limb top) {
    trace.script.claim_between(x.value(), 0, (top & -top) - 1);
    return x + top;
  }
  friend TracedWord operator&(const TracedWord& x, Limb mask) {
    if (!std::has_single_bit(mask + 1)) throw Violation("a mask is not of the low bits");
    TracedWord bottom{x.known & mask, x.unknown};
    trace.script.claim_between(bottom.value(), 0, mask);
    return bottom;
  }
};

template <std::size_t Width>
struct TracingLanes {
  using Reals = TracedReal;
  using Words = TracedWord;
  static constexpr std::size_t kWidth = Width;
  static constexpr bool kFused = true;

  static Words splat(Limb x) { return x; }
  static Reals splat_real(double x) {
    const auto start = trace.head_starts.find(x > 0 ? unit_at(x) : 0);
    return start == trace.head_starts.end() ? Reals(x) : Reals(x + start->second * start->first);
  }

  template <std::size_t Count>
  static Words shift_in(const Words& x, const Words& /*below*/) {
    return x;
  }

  static void settle(auto& /*x*/) {}
  static Reals multiply_add(const Reals& a, const Reals& b, const Reals& c) {
    return Reals::rounded(c.value + Reals::exact_product(a, b));
  }
  static Reals multiply_subtract(const Reals& a, const Reals& b, const Reals& c) {
    return Reals::rounded(c.value - Reals::exact_product(a, b));
  }

  // From one power of two to the next, inclusive, the bits of a double count its last place. Each
  // conversion adds the goal that its double stays there.
  static Reals from_bits(const Words& x) {
    if (x.known >= kDisguise) return Reals(trace.disguised.at(x.known - kDisguise));
    const auto base = std::bit_cast<double>(x.known);
    if (!x.unknown) return base;
    const Term value = base + *x.unknown * unit_at(base);
    claim_same_binade(value, base);
    return Reals(value);
  }

  static Words bits_of(const Reals& x) {
    const double near = x.value.constant_part().get_d();
    if (near <= 0) {  // no constant pins its exponent, so it can only be turned back
      trace.disguised.push_back(x.value);
      return kDisguise + trace.disguised.size() - 1;
    }
    const Limb bits = std::bit_cast<Limb>(near) >> 51 << 51;  // of 1 or 1.5 times a power of two
    const auto base = std::bit_cast<double>(bits);
    claim_same_binade(x.value, base);
    const Term count = (x.value - base) * (1 / unit_at(base));
    trace.readings.push_back({count, unit_at(base)});
    return {bits, count};
  }

 private:
  static constexpr Limb kDisguise = 0xfff8'0000'0000'0000;  // a NaN

  static double unit_at(double x) { return std::ldexp(1, std::ilogb(x) - 52); }

  static void claim_same_binade(const Term& x, double base) {
    if (base <= 0) throw Violation("bits are counted from a constant that is not positive");
    trace.script.claim_between(x, unit_at(base) * 0x1p52, unit_at(base) * 0x1p53);
  }
};

}  // namespace bigmul::proof

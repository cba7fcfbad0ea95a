// A field (see kernels/transform/ntt/field.hpp) whose residues are intervals.
//
// Each operation throws unless all of its operand's interval is allowed, and returns all that the
// contract lets it return. No kernel branches on a residue, so one run stands for every operand.
//
// A kernel that fails to compile here uses an operation that the contract lacks. State it in
// field.hpp, model it here, and prove it in gappa_scripts.cpp.
#pragma once

#include <sstream>

#include "kernels/lanes.hpp"
#include "kernels/transform/ntt/field.hpp"
#include "proof/field_contract.hpp"
#include "proof/violation.hpp"

namespace bigmul::proof {

using namespace detail;

// What every lane of a vector lies within. It takes as much room as the vector, so that the
// library's own driver can allocate for it.
template <std::size_t Width>
struct alignas(Width * sizeof(Limb)) Interval {
  static constexpr int kPrime = 64;  // the ends count in 64ths of the prime
  // Doubles hold integers up to 2^53, which is more than this.
  static constexpr int kLimit = 32 * kPrime;

  std::int16_t low = 0;
  std::int16_t high = 0;
  bool is_word = false;  // a plain non-negative integer, with no junk in its upper bits

  static Interval between(int low, int high, bool is_word = false) {
    const Interval x{static_cast<std::int16_t>(low), static_cast<std::int16_t>(high), is_word};
    x.require(low >= -kLimit && high <= kLimit, "a sum");
    return x;
  }

  void require(bool allowed, const char* role) const {
    if (!allowed) reject(role);
  }
  [[noreturn]] void reject(const char* role) const {
    std::ostringstream text;
    text << role << " may be anywhere in [" << 1.0 * low / kPrime << "p, " << 1.0 * high / kPrime
         << "p]";
    throw Violation(text.str());
  }

  [[nodiscard]] int magnitude() const { return std::max<int>(-low, high); }

  Interval operator+(const Interval& y) const { return between(low + y.low, high + y.high); }
  Interval operator-(const Interval& y) const { return between(low - y.high, high - y.low); }
  Interval& operator+=(const Interval& y) { return *this = *this + y; }
  Interval& operator-=(const Interval& y) { return *this = *this - y; }
};

// Words are real ones. kFused only lets FloatField be named.
template <std::size_t Width>
struct IntervalLanes : VectorLanes<IntervalLanes<Width>, Width> {
  static constexpr bool kFused = true;

  using VectorLanes<IntervalLanes, Width>::transpose;
  static void transpose(std::array<Interval<Width>, Width>& rows) {
    Interval<Width> hull = rows[0];
    for (const Interval<Width>& row : rows) {
      hull = {std::min(hull.low, row.low), std::max(hull.high, row.high),
              hull.is_word && row.is_word};
    }
    rows.fill(hull);
  }
};

// Stands for RealField on `Width` lanes, whose constants it takes.
template <template <class> class RealField, std::size_t Width>
class IntervalField {
 public:
  using Lanes = IntervalLanes<Width>;
  using Words = typename Lanes::Words;
  using Residue = Interval<Width>;
  struct Twiddle {};
  struct Root {};
  struct Sum {
    int terms;
    int magnitude;  // in squares of an interval's unit
  };

  static constexpr unsigned kSplitBits = RealField<Lanes>::kSplitBits;
  static constexpr bool kDividesSums = RealField<Lanes>::kDividesSums;
  static constexpr bool kLongProducts = RealField<Lanes>::kLongProducts;

  explicit IntervalField(const PrimeConstants& /*constants*/) {}

  // The operands are all ones, so no other has a bit here that this one lacks.
  static Residue from_words(Words x) {
    Limb bits = 0;
    for (std::size_t i = 0; i < Width; ++i) bits |= Lanes::lane(x, i);
    if (bits >> kPrimeBits != 0) throw Violation("from_words takes a word that is too wide");
    return word_up_to(std::bit_ceil(bits + 1) - 1);
  }
  static Words to_words(const Residue& x) {
    x.require(x.is_word && x.high <= any_word().high, "the operand of to_words");
    return Words{};
  }
  [[nodiscard]] Residue lift(const Residue& x) const { return x + of_size(Form::lifted, 0); }

  template <Form Result>
  [[nodiscard]] Residue multiply(const Residue& x, Twiddle /*w*/) const {
    x.require(fits(x, Form::lifted, kMaxMultiplicand), "a multiplicand");
    return of_size(Result, kProductSize);
  }

  template <Form Result>
  [[nodiscard]] Residue reduce(const Residue& x) const {
    x.require(fits(x, Form::lifted, kMaxMultiplicand), "the operand of reduce");
    return of_size(Result, kProductSize);
  }

  void butterfly(Residue& x, Residue& y, Twiddle w) const {
    const Residue turned = multiply<Form::centred>(y, w);
    y = x - turned;
    x += turned;
  }

  // Garner's algorithm carries the result to the other primes.
  [[nodiscard]] Residue canonical(const Residue& x) const {
    x.require(fits(x, Form::positive, kProductSize), "the operand of canonical");
    return any_word();
  }

  static Sum empty_sum() { return {0, 0}; }

  static void add_product(Sum& sum, const Residue& x, const Residue& y) {
    for (const Residue* factor : {&x, &y}) {
      factor->require(factor->is_word || fits(*factor, Form::lifted, kMaxMultiplicand), "a factor");
    }
    sum.magnitude += x.magnitude() * y.magnitude();
    if (++sum.terms > kMaxSumTerms) throw Violation("a sum has too many products");
    if (kSigned) require_small(sum);
  }

  [[nodiscard]] Residue reduce_sum(Sum sum) const {
    require_small(sum);
    return of_size(Form::centred, kReducedSumSize);
  }

  static Residue split_factor(Limb x) {
    if (x >> kSplitBits != 0) throw Violation("split_factor takes a word that is too wide");
    return word_up_to(x);
  }
  static Words high_half(Sum /*sum*/) { return Words{}; }
  static Words low_half(Sum /*sum*/, unsigned /*shift*/) { return Words{}; }

  [[nodiscard]] Twiddle constant(Multiplicand /*w*/) const { return {}; }
  [[nodiscard]] Root root_from(Words /*w*/, const PrimeConstants& /*constants*/) const {
    return {};
  }
  [[nodiscard]] Root next_root(Root /*root*/, Twiddle /*step*/) const { return {}; }
  [[nodiscard]] Twiddle twiddle(Root /*root*/) const { return {}; }
  [[nodiscard]] Twiddle negated(Twiddle /*w*/) const { return {}; }

  // So the kernels' assertions, too, are checked for every operand.
  [[nodiscard]] bool has_size(const Residue& x, Form form, Limb size) const {
    x.require(fits(x, form, size), "a value whose size is asserted");
    return true;
  }

 private:
  static constexpr bool kSigned = !std::is_same_v<typename RealField<Lanes>::Residue, Words>;
  static constexpr int kPrime = Residue::kPrime;

  static constexpr int centre(Form form) { return kSigned ? 0 : static_cast<int>(form) * kPrime; }

  static Residue of_size(Form form, int size) {
    return Residue::between(centre(form) - size * kPrime, centre(form) + size * kPrime);
  }

  static bool fits(const Residue& x, Form form, Limb size) {
    const int reach = static_cast<int>(size) * kPrime;
    return x.low >= centre(form) - reach && x.high <= centre(form) + reach;
  }

  // Measured by the least prime, and so true of each.
  static Residue word_up_to(Limb most) {
    constexpr Limb kLeastPrime = std::ranges::min(kPrimes);
    return Residue::between(0, static_cast<int>(divide_up(most * kPrime, kLeastPrime)), true);
  }
  static Residue any_word() { return word_up_to(low_mask(kPrimeBits)); }

  static void require_small(Sum sum) {
    constexpr int kFactor = centre(Form::positive) + kProductSize * kPrime;
    if (sum.magnitude > kMaxSumTerms * kFactor * kFactor) {
      throw Violation("a sum of products is too large");
    }
  }
};

}  // namespace bigmul::proof

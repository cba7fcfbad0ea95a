// A lane type whose Reals count the errors on the longest path that leads to them.
//
// The costs are those of "Single operations" in docs/exactness.md, in quarters of the unit
// roundoff. An operation that has no cost there throws, or does not compile.
#pragma once

#include "kernels/lanes.hpp"
#include "proof/violation.hpp"

namespace bigmul::proof {

using namespace detail;

// It takes as much room as a vector, and any vector of numbers reads as a stored root. So the
// library's own driver and tables of roots serve it unchanged.
template <std::size_t Width>
class alignas(Width * sizeof(double)) Counted {
 public:
  static constexpr Limb kRounding = 4;
  static constexpr Limb kRoot = 3;
  // Products that are rounded apart and then added err by sqrt(2) roundings in all, not by one.
  static constexpr Limb kRoundedApart = 2;

  Counted() = default;  // zero
  Counted(double x) : Counted(constant(std::bit_cast<Limb>(x))) {}

  static Counted root() { return {Kind{}, 0}; }
  static Counted constant(Limb bits) { return {Kind::constant, bits}; }
  // A coefficient of zero, once `rounder` has been added. What follows is exact, and not counted.
  static Counted integer(const Counted& rounder) { return {Kind::integer, rounder.bits()}; }

  [[nodiscard]] bool is_constant() const { return kind_ == Kind::constant; }
  [[nodiscard]] bool is_power_of_two() const { return is_constant() && payload_ << 12 == 0; }
  [[nodiscard]] Limb bits() const {
    if (!is_constant() && !is_integer()) throw Violation("an unrounded value's bits are read");
    return payload_;
  }

  [[nodiscard]] Limb error() const {
    if (is_constant() || is_integer()) throw Violation("the proof has no step that takes this");
    return kind_ == Kind::sum || kind_ == Kind::product ? payload_ : kRoot;
  }

  Counted operator-() const { return *this; }
  Counted& operator+=(const Counted& y) { return *this = *this + y; }

  friend Counted operator+(const Counted& x, const Counted& y) {
    if (x.is_integer()) return x;
    return {Kind::sum, std::max(x.error_as_term(), y.error_as_term()) + kRounding};
  }
  friend Counted operator-(const Counted& x, const Counted& y) { return x + y; }
  friend Counted operator*(const Counted& x, const Counted& y) {
    if (x.is_integer()) return x;
    return {Kind::product, x.error() + y.error() + kRounding};
  }
  static Counted fused(const Counted& x, const Counted& y, const Counted& addend) {
    return {Kind::sum, std::max(x.error() + y.error(), addend.error()) + kRounding};
  }

 private:
  // As doubles these are NaNs, which no root is.
  enum class Kind : Limb {
    sum = ~Limb{0},
    product = ~Limb{1},
    constant = ~Limb{2},
    integer = ~Limb{3}
  };

  Counted(Kind kind, Limb payload) : kind_(kind), payload_(payload) {}

  [[nodiscard]] bool is_integer() const { return kind_ == Kind::integer; }
  [[nodiscard]] Limb error_as_term() const {
    return error() + (kind_ == Kind::product ? kRoundedApart : 0);
  }

  Kind kind_ = Kind::sum;
  Limb payload_ = 0;  // the error, or else the bits
};

template <std::size_t Width, bool Fused>
struct CountingLanes : VectorLanes<CountingLanes<Width, Fused>, Width> {
  using Base = VectorLanes<CountingLanes, Width>;
  using Words = typename Base::Words;
  using Reals = Counted<Width>;
  static constexpr bool kFused = Fused;

  // The greatest error of any coefficient that has been rounded to an integer.
  static inline Limb worst_error = 0;

  static Reals splat_real(double x) { return __builtin_fabs(x) <= 1 ? Reals::root() : Reals(x); }
  static Reals load_as_reals(const std::int32_t* /*from*/) { return {}; }  // which is exact
  static Reals from_bits(Words x) { return Reals::constant(x[0]); }
  static Words bits_of(const Reals& x) { return Base::splat(x.bits()); }

  // Every coefficient comes out as zero, and so does every norm.
  using Base::lane;
  static double lane(const Reals& /*x*/, std::size_t /*index*/) { return 0; }

  static Reals multiply_add(const Reals& a, const Reals& b, const Reals& c) {
    if (b.is_power_of_two() && c.is_constant()) {  // scales exactly, and rounds to an integer
      worst_error = std::max(worst_error, a.error());
      return Reals::integer(c);
    }
    return Fused ? Reals::fused(a, b, c) : c + a * b;
  }
  static Reals multiply_subtract(const Reals& a, const Reals& b, const Reals& c) {
    return multiply_add(-a, b, c);
  }

  using Base::transpose;
  static void transpose(std::array<Reals, Width>& rows) {
    rows.fill(Reals(*std::ranges::max_element(rows, {}, &Reals::error)));
  }
};

}  // namespace bigmul::proof

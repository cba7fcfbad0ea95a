// Arithmetic on Montgomery's curves (1987), b y^2 = x^3 + a x^2 + x, with one curve in each lane.
//
// A point is known only up to sign, by x = X / Z. That is enough to double it, and to add two
// points whose difference is known. The point at infinity has Z = 0, so a Z with no inverse modulo
// n is a point that has reached infinity modulo a factor.
#pragma once

#include <bigmul/number_theory.hpp>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>

#include "kernels/linear.hpp"
#include "number_theory/batch_ring.hpp"
#include "number_theory/ring.hpp"

namespace bigmul::detail {

// A view of two elements.
struct CurvePoint {
  Limbs x;
  Limbs z;
};

// Uninitialised points for one scope.
class CurvePoints {
 public:
  CurvePoints(const BatchRing& ring, std::size_t count) : elements_(ring, 2 * count) {}

  CurvePoint operator[](std::size_t i) const { return {elements_[2 * i], elements_[2 * i + 1]}; }

 private:
  Elements elements_;
};

inline void assign(CurvePoint to, CurvePoint from) {
  assign(to.x, from.x);
  assign(to.z, from.z);
}

// For one thread at a time.
class Curves {
 public:
  static constexpr std::uint64_t kProductsForEachBit = 10;
  static constexpr std::uint64_t kProductsToAdd = 6;
  static constexpr std::uint64_t kProductsToNormalize = 4;

  // Suyama's curves, whose orders are multiples of 12, for his parameter from first + 6 up.
  Curves(const BatchRing& ring, std::uint64_t first) : ring_(ring), elements_(ring, 9) {
    const CurvePoints fractions(ring, 2);
    for (std::size_t lane = 0; lane < ring.lanes(); ++lane) {
      const Integer sigma = first + lane + 6;
      const Integer u = sigma * sigma - 5;
      const Integer v = 4 * sigma;
      ring.enter(fractions[0].x, lane, pow(u, 3));
      ring.enter(fractions[0].z, lane, pow(v, 3));
      ring.enter(fractions[1].x, lane, pow(u - v, 3) * (3 * u + v) * (ring.modulus() - 1));
      ring.enter(fractions[1].z, lane, 16 * pow(u, 3) * v);
      ring.enter(one_, lane, 1);
    }
    normalize(fractions, 2);
    assign(base_, fractions[0].x);
    assign(a24_, fractions[1].x);
  }

  // A proper divisor of the modulus, once a Z has shown one.
  [[nodiscard]] const std::optional<Integer>& divisor() const { return divisor_; }

  // Notes any such divisor that the element shares with the modulus.
  void examine(ConstLimbs element) {
    if (divisor_) return;
    Integer common = ring_.common_divisor(element);
    if (common != 1 && common != ring_.modulus()) divisor_ = std::move(common);
  }

  // Each curve's chosen point, P.
  [[nodiscard]] CurvePoint base() const { return {base_, one_}; }

  // P = k P, for k > 0.
  void multiply_base(const Integer& k) {
    const CurvePoints multiple(ring_, 1);
    multiply(multiple[0], k);
    normalize(multiple, 1);
    assign(base_, multiple[0].x);
  }

  // result = k P, for k > 0. The ladder keeps j P and (j + 1) P for the leading bits j of k.
  void multiply(CurvePoint result, const Integer& k) {
    const CurvePoints spare(ring_, 1);
    const CurvePoint next = spare[0];
    assign(result, base());
    twice(next, result);
    for (std::uint64_t bit = k.bit_length() - 1; bit-- != 0;) {
      const bool set = (k.limbs()[bit / kLimbBits] >> bit % kLimbBits & 1) != 0;
      const CurvePoint doubled = set ? next : result;
      const CurvePoint summed = set ? result : next;
      spread(doubled);
      add_spread(summed, summed);
      double_spread(doubled);
      ring_.multiply(summed.z, summed.z, base_);
    }
  }

  // The result may be p.
  void twice(CurvePoint result, CurvePoint p) {
    spread(p);
    double_spread(result);
  }

  // Replaces p - q by p + q.
  void add(CurvePoint difference, CurvePoint p, CurvePoint q) {
    spread(p);
    add_spread({t_, u_}, q);
    ring_.multiply(u_, u_, difference.x);
    ring_.multiply(difference.x, t_, difference.z);
    assign(difference.z, u_);
  }

  // Replaces each X by X / Z, with one inversion for all. X / Z is X times the earlier Zs, over
  // those and its own. A lane that has no inverse is left meaningless, which can do no harm.
  void normalize(const CurvePoints& points, std::size_t count) {
    assign(t_, points[0].z);
    for (std::size_t i = 1; i < count; ++i) {
      ring_.multiply(points[i].x, points[i].x, t_);
      ring_.multiply(t_, t_, points[i].z);
    }
    for (std::size_t lane = 0; lane < ring_.lanes(); ++lane) {
      const std::optional<Integer> inverse = invert_mod(ring_.leave(t_, lane), ring_.modulus());
      if (inverse) {
        ring_.enter(t_, lane, *inverse);
      } else {
        examine(t_);
      }
    }
    for (std::size_t i = count; i-- != 0;) {
      ring_.multiply(points[i].x, points[i].x, t_);
      if (i != 0) ring_.multiply(t_, t_, points[i].z);
    }
  }

 private:
  // Both formulas begin with X + Z and X - Z.
  void spread(CurvePoint p) {
    ring_.add(plus_, p.x, p.z);
    ring_.subtract(minus_, p.x, p.z);
  }

  // The sum of the spread point and q, but for the factors that their difference gives: its Z for
  // the X, and its X for the Z.
  void add_spread(CurvePoint result, CurvePoint q) {
    ring_.add(v_, q.x, q.z);
    ring_.subtract(w_, q.x, q.z);
    ring_.multiply(v_, v_, minus_);
    ring_.multiply(w_, w_, plus_);
    ring_.add(result.x, v_, w_);
    ring_.subtract(result.z, v_, w_);
    ring_.multiply(result.x, result.x, result.x);
    ring_.multiply(result.z, result.z, result.z);
  }

  void double_spread(CurvePoint result) {
    ring_.multiply(plus_, plus_, plus_);
    ring_.multiply(minus_, minus_, minus_);
    ring_.subtract(t_, plus_, minus_);  // 4 X Z
    ring_.multiply(u_, t_, a24_);
    ring_.multiply(result.x, plus_, minus_);
    ring_.add(u_, u_, minus_);
    ring_.multiply(result.z, t_, u_);
  }

  const BatchRing& ring_;
  Elements elements_;
  Limbs one_ = elements_[0];
  Limbs a24_ = elements_[1];   // (a + 2) / 4
  Limbs base_ = elements_[2];  // the x of P
  Limbs plus_ = elements_[3];
  Limbs minus_ = elements_[4];
  Limbs t_ = elements_[5];
  Limbs u_ = elements_[6];
  Limbs v_ = elements_[7];
  Limbs w_ = elements_[8];
  std::optional<Integer> divisor_;
};

}  // namespace bigmul::detail

// The error bounds of Newton's iterations.
#include <gtest/gtest.h>

#include "integer/access.hpp"
#include "natural/divide.hpp"
#include "natural/hard_values.hpp"
#include "natural/newton.hpp"
#include "natural/root.hpp"
#include "natural/root_factor.hpp"

namespace bigmul::test {
namespace {

using detail::Limbs;
using detail::make_integer;

TEST(Newton, QuotientIsAtMostOneOff) {
  Random random(6);
  for (int i = 0; i < 300; ++i) {
    const Integer a = hard_values(random, 1 + random() % 400)[random() % 6];
    const Integer b = hard_values(random, 1 + random() % 400)[random() % 6];
    const std::size_t scale = random() % 400;
    if (a.limbs().size() + scale < b.limbs().size()) continue;
    const std::size_t size = a.limbs().size() + scale - b.limbs().size() + 1;
    const Integer quotient = make_integer(size, false, [&](Limbs out) {
      detail::approximate_quotient(out, a.limbs(), b.limbs(), scale);
    });
    ASSERT_LE(abs(quotient - gmp(mpz_tdiv_q, a << 64 * scale, b)), 1);
  }
}

TEST(Newton, ReciprocalAndRootKeepTheirBounds) {
  Random random(7);
  for (const std::size_t n : telling_sizes()) {
    for (const std::size_t size : {std::size_t{1}, n, n + 1, 2 * n + 3}) {
      for (const Integer& value : hard_values(random, size)) {
        const Integer d = normalised(value);
        const Integer x = make_integer(n + 1, false, [&](Limbs out) {
          detail::approximate_reciprocal(detail::NearSpace(), out, d.limbs());
        });
        ASSERT_LT(abs(x * d - limb_power(n + size)), 2 * d);

        const Integer a = d >> random() % 2;
        const Integer s =
            make_integer(n, false, [&](Limbs out) { detail::approximate_sqrt(out, a.limbs()); });
        ASSERT_LT(pow(s - 2, 2) << 64 * size, a << 128 * n);
        ASSERT_GT(pow(s + 2, 2) << 64 * size, a << 128 * n);
      }
    }
  }
}

TEST(Newton, QuotientOfFractionsKeepsItsBound) {
  Random random(8);
  for (const std::size_t n : telling_sizes()) {
    for (const Integer& value : hard_values(random, n + 2 + random() % 2)) {
      const Integer d = normalised(value);
      for (const Integer& other : hard_values(random, n + 2)) {
        const Integer u = normalised(other) >> (random() % 2 == 0 ? 40 : 63);
        const Integer q = make_integer(n + 1, false, [&](Limbs out) {
          detail::quotient_of_fractions(detail::NearSpace(), out, u.limbs(), d.limbs());
        });
        ASSERT_LT(abs(q * d - (u << 64 * (d.limbs().size() - 1))), 2 * d) << n;
      }
    }
  }
}

TEST(Newton, ProductByARootKeepsItsBound) {
  Random random(9);
  for (const std::size_t n : telling_sizes()) {
    for (const Limb radicand : {Limb{1} << 62, ~Limb{0} >> 1, random() >> 2 | Limb{1} << 62}) {
      const detail::RootFactor root(detail::NearSpace(), radicand, n);
      for (const Integer& value : hard_values(random, 1 + random() % (2 * n))) {
        const Integer f = normalised(value) >> (random() % 2 == 0 ? 40 : 63);
        const Integer x =
            make_integer(n + 1, false, [&](Limbs out) { root.multiply(out, f.limbs()); });
        const Integer square = f * f * radicand << 128 * n;
        const std::size_t point = 128 * (f.limbs().size() - 1) + 64;
        ASSERT_LT(pow(x - 4, 2) << point, square) << n;
        ASSERT_GT(pow(x + 4, 2) << point, square) << n;
      }
    }
  }
}

}  // namespace
}  // namespace bigmul::test

// The error bounds of Newton's iterations.
#include <gtest/gtest.h>

#include "integer/access.hpp"
#include "natural/divide.hpp"
#include "natural/divide/newton.hpp"
#include "natural/hard_values.hpp"
#include "natural/root.hpp"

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
        const Integer x = make_integer(
            n + 1, false, [&](Limbs out) { detail::approximate_reciprocal(out, d.limbs()); });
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

}  // namespace
}  // namespace bigmul::test

// Shifts and single bits.
#include <gtest/gtest.h>

#include <stdexcept>

#include "integer/edge_values.hpp"

namespace bigmul::test {
namespace {

TEST(Bits, ShiftsMatchGmp) {
  for (const Integer& a : edge_values()) {
    for (const unsigned count :
         {0U, 1U, 63U, 64U, 65U, 127U, 128U, 191U, 320U, 383U, 384U, 9000U}) {
      for (const Integer& b : {a, gmp(mpz_mul_2exp, a, 64U), gmp(mpz_mul_2exp, a, 64U) - 1}) {
        ASSERT_EQ(b << count, gmp(mpz_mul_2exp, b, count));
        ASSERT_EQ(roomy(b) << count, gmp(mpz_mul_2exp, b, count));
        ASSERT_EQ(b >> count, gmp(mpz_fdiv_q_2exp, b, count));
        ASSERT_EQ(roomy(b) >> count, gmp(mpz_fdiv_q_2exp, b, count));
      }
    }
    EXPECT_EQ(a >> pow(10, 30), a.is_negative() ? -1 : 0);
    EXPECT_THROW(a << -1, std::invalid_argument);
    EXPECT_THROW(a >> -1, std::invalid_argument);
  }
  Integer both = 70;
  EXPECT_EQ(both <<= both, 70 * pow(2, 70));
}

TEST(Bits, QueriesAndSetBitMatchGmp) {
  for (const Integer& a : edge_values()) {
    const Mpz size(abs(a));
    EXPECT_EQ(a.bit_length(), a.is_zero() ? 0 : mpz_sizeinbase(size, 2));
    EXPECT_EQ(a.popcount(), mpz_popcount(size));
    EXPECT_EQ(a.trailing_zeros(), a.is_zero() ? 0 : mpz_scan1(size, 0));
    EXPECT_EQ(a.test_bit(kAbsurd), a.is_negative());
    for (const unsigned index : {0U, 1U, 62U, 63U, 64U, 127U, 128U, 255U, 256U, 383U, 999U}) {
      Mpz twin(a);
      ASSERT_EQ(a.test_bit(index), mpz_tstbit(twin, index) != 0);
      mpz_setbit(twin, index);
      ASSERT_EQ(Integer(a).set_bit(index), twin.integer());
      mpz_clrbit(twin, index);
      ASSERT_EQ(Integer(a).set_bit(index, false), twin.integer());
    }
  }
}

}  // namespace
}  // namespace bigmul::test

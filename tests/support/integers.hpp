// Integers to and from GMP's, and seeded Integers for property tests.
#pragma once

#include <gmp.h>

#include <bigmul/integer.hpp>

#include "support/operands.hpp"

namespace bigmul::test {

// An mpz_t that frees itself, and converts to what GMP's functions take.
class Mpz {
 public:
  Mpz() { mpz_init(&value_); }
  Mpz(const Integer& value) : Mpz() {  // NOLINT(google-explicit-constructor)
    mpz_import(&value_, value.limbs().size(), -1, sizeof(Limb), 0, 0, value.limbs().data());
    if (value.is_negative()) mpz_neg(&value_, &value_);
  }
  Mpz(const Mpz&) = delete;
  Mpz& operator=(const Mpz&) = delete;
  ~Mpz() { mpz_clear(&value_); }

  operator mpz_ptr() { return &value_; }             // NOLINT(google-explicit-constructor)
  operator mpz_srcptr() const { return &value_; }    // NOLINT(google-explicit-constructor)
  mpz_srcptr operator->() const { return &value_; }  // for GMP's macros, such as mpz_sgn

  [[nodiscard]] Integer integer() const {
    return Integer::from_limbs({mpz_limbs_read(&value_), mpz_size(&value_)}, mpz_sgn(&value_) < 0);
  }

 private:
  __mpz_struct value_{};
};

// The result of a GMP function that writes its first argument: gmp(mpz_gcd, a, b). Integers are
// converted, and other arguments are passed as they are.
template <class Function, class... Arguments>
Integer gmp(Function function, const Arguments&... arguments) {
  Mpz result;
  function(result,
           std::conditional_t<std::is_same_v<Arguments, Integer>, Mpz, Arguments>(arguments)...);
  return result.integer();
}

// A positive value of exactly `size` limbs (zero for none): random limbs or long runs of bits,
// under a top limb of any length.
inline Integer random_positive(Random& random, std::size_t size) {
  LimbVector limbs = random() % 2 == 0 ? random_limbs(random, size) : runs_of_bits(random, size);
  if (size != 0 && random() % 2 == 0) limbs.back() >>= random() % 64;
  if (size != 0 && limbs.back() == 0) limbs.back() = 1;
  return Integer::from_limbs(limbs);
}

// The same with either sign.
inline Integer random_integer(Random& random, std::size_t size) {
  Integer value = random_positive(random, size);
  if (random() % 2 == 0) value.negate();
  return value;
}

}  // namespace bigmul::test

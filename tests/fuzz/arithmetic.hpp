// The fuzz target for arithmetic, against GMP. A few bytes choose an operation, and the size and
// pattern of each operand, so that a short input reaches the transforms.
#pragma once

#include <bigmul/number_theory.hpp>
#include <bigmul/text.hpp>

#include <array>
#include <string>
#include <string_view>

#include "fuzz/check.hpp"
#include "support/integers.hpp"

namespace bigmul::fuzz {

using test::gmp;
using test::LimbVector;
using test::Mpz;

// Reads choices from an input, and zeros after its end.
class Choices {
 public:
  explicit Choices(std::string_view bytes) : bytes_(bytes) {}

  // For a bound of at most 256.
  unsigned below(std::size_t bound) { return static_cast<unsigned>(take(1) % bound); }

  int nudge() { return static_cast<int>(below(3)) - 1; }

  // Below 2^octaves, and as likely in each octave as in any other.
  std::size_t size(unsigned octaves) {
    const std::size_t least = (std::size_t{1} << below(octaves + 1)) / 2;
    return least + (least * take(2) >> 16);
  }

  LimbVector limbs(unsigned octaves) {
    LimbVector limbs(size(octaves));
    const unsigned pattern = below(6);
    const Limb word = take(8);
    test::Random random(word);
    if (pattern == 0) return test::random_limbs(random, limbs.size());
    if (pattern == 1) return test::runs_of_bits(random, limbs.size());
    if (pattern == 2) return test::all_ones(limbs.size());
    if (pattern == 3) limbs.assign(limbs.size(), word);
    if (pattern == 4) {  // the largest balanced digits of some width
      const std::size_t width = 8 + word % 57;
      for (std::size_t bit = width - 1; bit < 64 * limbs.size(); bit += width) {
        limbs[bit / 64] |= Limb{1} << bit % 64;
      }
    }
    if (pattern == 5 && !limbs.empty()) limbs.front() = limbs.back() = word;
    return limbs;
  }

  Integer natural(unsigned octaves) {
    const Integer value = Integer::from_limbs(limbs(octaves));
    return value >> below(64);
  }

  Integer integer(unsigned octaves) {
    const Integer value = natural(octaves);
    return below(2) == 0 ? value : -value;
  }

 private:
  Limb take(unsigned count) {
    Limb value = 0;
    for (; count != 0 && !bytes_.empty(); --count) {
      value = value << 8 | static_cast<unsigned char>(bytes_.front());
      bytes_.remove_prefix(1);
    }
    return value;
  }

  std::string_view bytes_;
};

inline void products(Choices& choose) {
  const auto algorithm = static_cast<Algorithm>(choose.below(5));
  const bool slow = algorithm == Algorithm::schoolbook || algorithm == Algorithm::karatsuba;
  const unsigned octaves = slow ? 10 : 16;
  const LimbVector a = choose.limbs(octaves);
  const LimbVector b = choose.limbs(octaves);
  LimbVector product(a.size() + b.size(), 0xdead'beef);
  multiply(product, a, b, algorithm);
  check(product == test::gmp_product(a, b), "multiply");
  product.assign(2 * b.size(), 0xdead'beef);
  square(product, b, algorithm);
  check(product == test::gmp_product(b, b), "square");
}

inline void prepared_products(Choices& choose) {
  const LimbVector factor = choose.limbs(13);
  const LimbVector operand = choose.limbs(13);
  const Multiplier multiplier(factor, choose.below(2) == 0 ? operand.size() : choose.size(13));
  LimbVector product(factor.size() + operand.size(), 0xdead'beef);
  multiplier.multiply(product, operand);
  check(product == test::gmp_product(factor, operand), "Multiplier");
}

// Estimates of quotients and roots go wrong, if at all, next to exact ones.
inline void quotients(Choices& choose) {
  const Integer b = choose.integer(13);
  if (b.is_zero()) return;
  const Integer quotient = choose.integer(13);
  const Integer multiple = gmp(mpz_mul, quotient, b);
  check(divide_exact(multiple, b) == quotient, "divide_exact");
  const Integer a = choose.below(2) == 0 ? multiple + choose.nudge() : choose.integer(14);
  const DivMod result = divmod(a, b);
  check(result.quotient == gmp(mpz_tdiv_q, a, b) && a / b == result.quotient, "quotient");
  check(result.remainder == gmp(mpz_tdiv_r, a, b), "remainder");
  check(floor_divmod(a, b).remainder == gmp(mpz_fdiv_r, a, b), "floor_divmod");
}

inline void roots(Choices& choose) {
  const unsigned long degree = choose.below(2) == 0 ? 2 : 2 + choose.below(30);
  Integer a = choose.natural(degree == 2 ? 13 : 8);
  if (choose.below(4) != 0) a = gmp(mpz_pow_ui, a, degree);
  a = abs(a + choose.nudge());
  const Integer root = gmp(mpz_sqrt, a);
  check(isqrt(a) == root, "isqrt");
  check(isqrt_rem(a).remainder == a - gmp(mpz_mul, root, root), "isqrt_rem");
  check(iroot(a, degree) == gmp(mpz_root, a, degree), "iroot");
}

// A power of the base gives long runs of the least and the greatest digit.
inline Integer near_power(Choices& choose, unsigned base, unsigned octaves) {
  Integer a = choose.integer(octaves);
  if (choose.below(2) == 0) a *= gmp(mpz_ui_pow_ui, base, choose.size(octaves + 3));
  return a + choose.nudge();
}

inline std::string gmp_text(const Integer& a, int base) {
  std::string text(mpz_sizeinbase(Mpz(a), base) + 2, '\0');
  return mpz_get_str(text.data(), base, Mpz(a));
}

inline void conversions(Choices& choose) {
  const auto base = static_cast<int>(choose.below(2) == 0 ? 10 : 2 + choose.below(35));
  const Integer a = near_power(choose, base, 13);
  const std::string text = gmp_text(a, base);
  check(a.to_string(base) == text, "to_string");
  check(Integer::parse(text, base) == a, "parse");
}

inline void text_products(Choices& choose) {
  const auto algorithm = static_cast<Algorithm>(choose.below(5));
  const bool slow = algorithm == Algorithm::schoolbook || algorithm == Algorithm::karatsuba;
  const auto base = static_cast<int>(choose.below(2) == 0 ? 10 : 2 + choose.below(35));
  const Integer a = near_power(choose, base, slow ? 9 : 13);
  const Integer b = near_power(choose, base, slow ? 9 : 13);
  check(multiply_text(gmp_text(a, base), gmp_text(b, base), base, algorithm) ==
            gmp_text(gmp(mpz_mul, a, b), base),
        "multiply_text");
}

inline void divisors(Choices& choose) {
  const Integer common = choose.natural(8) + 1;
  const Integer a = common * choose.integer(11);
  const Integer b = choose.below(4) == 0 ? a + choose.integer(11) : common * choose.integer(11);
  const ExtendedGcd result = extended_gcd(a, b);
  check(result.gcd == gmp(mpz_gcd, a, b) && gcd(a, b) == result.gcd, "gcd");
  check(gmp(mpz_mul, a, result.x) + gmp(mpz_mul, b, result.y) == result.gcd, "extended_gcd");
  const Integer odd = abs(b) | 1;
  check(jacobi(a, odd) == mpz_jacobi(Mpz(a), Mpz(odd)), "jacobi");
}

inline void residues(Choices& choose) {
  Integer m = choose.natural(10) + 2;
  if (choose.below(4) == 0) m <<= choose.size(12);
  const Integer a = choose.integer(11);
  const Integer exponent = choose.natural(m.limbs().size() < 20 ? 4 : 1);
  check(pow_mod(a, exponent, m) == gmp(mpz_powm, a, exponent, m), "pow_mod");
  check(Modulus(m).multiply(a, a) == gmp(mpz_powm_ui, a, 2UL, m), "Modulus::multiply");
  Mpz inverse;
  const bool invertible = mpz_invert(inverse, Mpz(a), Mpz(m)) != 0;
  check(invertible ? invert_mod(a, m) == inverse.integer() : !invert_mod(a, m), "invert_mod");
}

inline void linear_operations(Choices& choose) {
  const Integer a = choose.integer(7);
  const Integer b = choose.integer(7);
  const std::size_t shift = choose.size(12);
  check(a + b == gmp(mpz_add, a, b) && a - b == gmp(mpz_sub, a, b), "+ and -");
  check((a & b) == gmp(mpz_and, a, b) && (a | b) == gmp(mpz_ior, a, b), "& and |");
  check((a ^ b) == gmp(mpz_xor, a, b), "^");
  check(a << shift == gmp(mpz_mul_2exp, a, shift), "<<");
  check(a >> shift == gmp(mpz_fdiv_q_2exp, a, shift), ">>");
}

inline void fuzz_arithmetic(std::string_view bytes) {
  constexpr std::array kOperations = {products, prepared_products, quotients,
                                      roots,    conversions,       divisors,
                                      residues, linear_operations, text_products};
  Choices choose(bytes);
  kOperations[choose.below(kOperations.size())](choose);
}

}  // namespace bigmul::fuzz

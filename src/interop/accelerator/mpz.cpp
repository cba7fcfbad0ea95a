// The arithmetic of GMP's mpz layer. Taking it over here reaches a GMP that binds its own calls,
// and brings in bigmul's algorithms above the product as well. The _sec functions are left alone,
// since nothing of ours is constant-time.
#include <algorithm>
#include <bigmul/number_theory.hpp>
#include <cstdint>
#include <optional>
#include <stdexcept>

#include "interop/accelerator/gmp_integer.hpp"
#include "natural/word.hpp"
#include "runtime/scratch.hpp"

namespace bigmul::detail::accelerator {
namespace {

GmpSize shorter(const Mpz* a, const Mpz* b) { return std::min(a->size(), b->size()); }

// Factors of two cost GMP next to nothing in a power, a gcd or a modulus, so sizes leave them out.
ConstLimbs above_low_zeros(ConstLimbs limbs) {
  return {std::ranges::find_if(limbs, [](Limb limb) { return limb != 0; }), limbs.end()};
}

GmpSize odd_size(const Mpz* a) { return std::ssize(above_low_zeros(a->magnitude())); }

// Products are worth taking from a few limbs, so they are made where the operands lie.

Job product_job(const Mpz* a, const Mpz* b) { return a == b ? Job::square : Job::product; }

// a * b in `limbs`, which are as many as both have. Neither is zero.
Mpz product_in(Limbs limbs, const Mpz* a, const Mpz* b) {
  if (std::ssize(limbs) > Mpz::kMaxSize) throw std::length_error("too long for GMP");
  if (a == b) {
    square(limbs, a->magnitude());
  } else {
    multiply(limbs, a->magnitude(), b->magnitude());
  }
  Mpz product = {static_cast<int>(limbs.size()), 0, limbs.data()};
  product.set_shape(product.capacity - (limbs.back() == 0 ? 1 : 0),
                    a->is_negative() != b->is_negative());
  return product;
}

// Hands a * b, made in scratch, to GMP's function(result, operands..., product).
template <Symbol kSymbol, class... Operands>
void pass_product(Mpz* result, const Mpz* a, const Mpz* b, Operands... operands) {
  const ScratchLimbs scratch(static_cast<std::size_t>(a->size() + b->size()));
  const Mpz product = product_in(scratch.limbs(), a, b);
  call_gmp<kSymbol>(result, operands..., &product);
}

void set_product(Mpz* result, const Mpz* a, const Mpz* b) {
  if (result->limbs == a->limbs || result->limbs == b->limbs) {
    return pass_product<"__gmpz_set">(result, a, b);
  }
  const GmpSize size = a->size() + b->size();
  result->reserve(size);
  result->signed_size = 0;  // a valid value, whatever a failure leaves in the limbs
  result->signed_size = product_in(view(result->limbs, size), a, b).signed_size;
}

// Zero if there is nothing to multiply, or if GMP cannot hold the power and must say so.
GmpSize power_size(ConstLimbs base, unsigned long exponent) {
  if (base.empty() || exponent < 2) return 0;
  const auto log2 = [](ConstLimbs a) {
    return DoubleLimb{kLimbBits * a.size() - 1 - leading_zeros(a.back())};
  };
  if ((log2(base) + 1) * exponent / kLimbBits >= Mpz::kMaxSize) return 0;
  const ConstLimbs odd = above_low_zeros(base);
  return static_cast<GmpSize>((log2(odd) - trailing_zeros(odd[0])) * exponent / kLimbBits);
}

// Under a short exponent, the products may never grow as long as the modulus.
GmpSize short_power_size(const Mpz* base, Limb exponent, const Mpz* modulus) {
  if (exponent < 2) return 0;
  const auto most = static_cast<GmpSize>(std::min<Limb>(exponent, Mpz::kMaxSize)) * base->size();
  return std::min(most, odd_size(modulus));
}

// A power that is no longer than the modulus does not repay preparing it.
Integer modular_power(const Integer& base, const Integer& exponent, const Integer& m) {
  if (exponent.is_negative() || exponent > m.bit_length() / (base.bit_length() + 1)) {
    return pow_mod(base, exponent, m);
  }
  return mod(pow(base, exponent.to<std::uint64_t>()), m);
}

GmpSize division_size(const Mpz* dividend, const Mpz* divisor) {
  return std::min(divisor->size(), dividend->size() - divisor->size() + 1);
}

enum class Round { toward_zero, down, up };

template <Round kRound>
DivMod rounded_divmod(const Integer& a, const Integer& b) {
  if constexpr (kRound == Round::toward_zero) return divmod(a, b);
  if constexpr (kRound == Round::down) return floor_divmod(a, b);
  DivMod result = floor_divmod(a, -b);
  result.quotient.negate();
  return result;
}

// A quotient that is rounded toward zero is found sooner without its remainder.
template <Round kRound>
Integer rounded_quotient(const Integer& a, const Integer& b) {
  const Round by_truncation = a.is_negative() == b.is_negative() ? Round::down : Round::up;
  if (kRound == Round::toward_zero || kRound == by_truncation) return a / b;
  return rounded_divmod<kRound>(a, b).quotient;
}

template <Round kRound>
Integer rounded_remainder(const Integer& a, const Integer& b) {
  return rounded_divmod<kRound>(a, b).remainder;
}

GmpSize gcd_size(const Mpz* a, const Mpz* b) { return std::min(odd_size(a), odd_size(b)); }

// Neither is zero. Euclid's algorithm alone would be as slow over low zeros as over other bits.
Integer gcd_by_odd_parts(const Integer& a, const Integer& b) {
  const std::uint64_t a_twos = a.trailing_zeros();
  const std::uint64_t b_twos = b.trailing_zeros();
  if (std::max(a_twos, b_twos) < kLimbBits) return gcd(a, b);
  return gcd(a >> a_twos, b >> b_twos) << std::min(a_twos, b_twos);
}

Integer lcm_by_odd_parts(const Integer& a, const Integer& b) {
  if (a.limbs().size() > b.limbs().size()) return lcm_by_odd_parts(b, a);
  return abs(divide_exact(a, gcd_by_odd_parts(a, b)) * b);
}

// GMP's function(result, a, b), where result = kOperation(a, b).
template <Symbol kSymbol, Integer kOperation(const Integer&, const Integer&)>
[[gnu::always_inline]] inline void take_binary(Job job, GmpSize size, Mpz* result, const Mpz* a,
                                               const Mpz* b) {
  const auto ours = [](Mpz* z, const Mpz* x, const Mpz* y) {
    store(z, kOperation(x->value(), y->value()));
  };
  take_over<kSymbol>(job, size, ours, result, a, b);
}

template <Symbol kSymbol, Integer kOperation(const Integer&, const Integer&)>
[[gnu::always_inline]] inline void take_division(Mpz* result, const Mpz* a, const Mpz* b) {
  take_binary<kSymbol, kOperation>(Job::division, division_size(a, b), result, a, b);
}

template <Symbol kSymbol, Round kRound>
[[gnu::always_inline]] inline void take_divmod(Mpz* quotient, Mpz* remainder, const Mpz* a,
                                               const Mpz* b) {
  const auto ours = [](Mpz* q, Mpz* r, const Mpz* x, const Mpz* y) {
    const DivMod result = rounded_divmod<kRound>(x->value(), y->value());
    store({{q, result.quotient}, {r, result.remainder}});
  };
  take_over<kSymbol>(Job::division, division_size(a, b), ours, quotient, remainder, a, b);
}

}  // namespace

extern "C" {

void __gmpz_mul(Mpz* result, const Mpz* a, const Mpz* b) {
  const auto ours = [](Mpz* z, const Mpz* x, const Mpz* y) { set_product(z, x, y); };
  take_over<"__gmpz_mul">(product_job(a, b), shorter(a, b), ours, result, a, b);
}

void __gmpz_addmul(Mpz* result, const Mpz* a, const Mpz* b) {
  const auto ours = [](Mpz* z, const Mpz* x, const Mpz* y) {
    pass_product<"__gmpz_add", const Mpz*>(z, x, y, z);
  };
  take_over<"__gmpz_addmul">(product_job(a, b), shorter(a, b), ours, result, a, b);
}

void __gmpz_submul(Mpz* result, const Mpz* a, const Mpz* b) {
  const auto ours = [](Mpz* z, const Mpz* x, const Mpz* y) {
    pass_product<"__gmpz_sub", const Mpz*>(z, x, y, z);
  };
  take_over<"__gmpz_submul">(product_job(a, b), shorter(a, b), ours, result, a, b);
}

void __gmpz_pow_ui(Mpz* result, const Mpz* base, unsigned long exponent) {
  const auto ours = [](Mpz* z, const Mpz* x, unsigned long e) { store(z, pow(x->value(), e)); };
  take_over<"__gmpz_pow_ui">(Job::power, power_size(base->magnitude(), exponent), ours, result,
                             base, exponent);
}

void __gmpz_ui_pow_ui(Mpz* result, unsigned long base, unsigned long exponent) {
  const auto ours = [](Mpz* z, unsigned long x, unsigned long e) { store(z, pow(Integer(x), e)); };
  const GmpSize size = power_size(Integer(base).limbs(), exponent);
  take_over<"__gmpz_ui_pow_ui">(Job::power, size, ours, result, base, exponent);
}

void __gmpz_tdiv_q(Mpz* quotient, const Mpz* a, const Mpz* b) {
  take_division<"__gmpz_tdiv_q", rounded_quotient<Round::toward_zero>>(quotient, a, b);
}
void __gmpz_tdiv_r(Mpz* remainder, const Mpz* a, const Mpz* b) {
  take_division<"__gmpz_tdiv_r", rounded_remainder<Round::toward_zero>>(remainder, a, b);
}
void __gmpz_tdiv_qr(Mpz* quotient, Mpz* remainder, const Mpz* a, const Mpz* b) {
  take_divmod<"__gmpz_tdiv_qr", Round::toward_zero>(quotient, remainder, a, b);
}

void __gmpz_fdiv_q(Mpz* quotient, const Mpz* a, const Mpz* b) {
  take_division<"__gmpz_fdiv_q", rounded_quotient<Round::down>>(quotient, a, b);
}
void __gmpz_fdiv_r(Mpz* remainder, const Mpz* a, const Mpz* b) {
  take_division<"__gmpz_fdiv_r", rounded_remainder<Round::down>>(remainder, a, b);
}
void __gmpz_fdiv_qr(Mpz* quotient, Mpz* remainder, const Mpz* a, const Mpz* b) {
  take_divmod<"__gmpz_fdiv_qr", Round::down>(quotient, remainder, a, b);
}

void __gmpz_cdiv_q(Mpz* quotient, const Mpz* a, const Mpz* b) {
  take_division<"__gmpz_cdiv_q", rounded_quotient<Round::up>>(quotient, a, b);
}
void __gmpz_cdiv_r(Mpz* remainder, const Mpz* a, const Mpz* b) {
  take_division<"__gmpz_cdiv_r", rounded_remainder<Round::up>>(remainder, a, b);
}
void __gmpz_cdiv_qr(Mpz* quotient, Mpz* remainder, const Mpz* a, const Mpz* b) {
  take_divmod<"__gmpz_cdiv_qr", Round::up>(quotient, remainder, a, b);
}

void __gmpz_mod(Mpz* remainder, const Mpz* a, const Mpz* b) {
  take_division<"__gmpz_mod", mod>(remainder, a, b);
}

void __gmpz_divexact(Mpz* quotient, const Mpz* a, const Mpz* b) {
  take_binary<"__gmpz_divexact", divide_exact>(Job::exact_division, division_size(a, b), quotient,
                                               a, b);
}

void __gmpz_sqrt(Mpz* root, const Mpz* a) {
  const auto ours = [](Mpz* z, const Mpz* x) { store(z, isqrt(x->value())); };
  take_over<"__gmpz_sqrt">(Job::root, a->size(), ours, root, a);
}

void __gmpz_sqrtrem(Mpz* root, Mpz* remainder, const Mpz* a) {
  const auto ours = [](Mpz* z, Mpz* r, const Mpz* x) {
    const RootRem result = isqrt_rem(x->value());
    store({{z, result.root}, {r, result.remainder}});
  };
  take_over<"__gmpz_sqrtrem">(Job::root, a->size(), ours, root, remainder, a);
}

void __gmpz_gcd(Mpz* result, const Mpz* a, const Mpz* b) {
  take_binary<"__gmpz_gcd", gcd_by_odd_parts>(Job::gcd, gcd_size(a, b), result, a, b);
}

void __gmpz_lcm(Mpz* result, const Mpz* a, const Mpz* b) {
  take_binary<"__gmpz_lcm", lcm_by_odd_parts>(Job::gcd, gcd_size(a, b), result, a, b);
}

// The cofactors that extended_gcd chooses are those that GMP documents.
void __gmpz_gcdext(Mpz* divisor, Mpz* a_cofactor, Mpz* b_cofactor, const Mpz* a, const Mpz* b) {
  const auto ours = [](Mpz* g, Mpz* s, Mpz* t, const Mpz* x, const Mpz* y) {
    const ExtendedGcd result = extended_gcd(x->value(), y->value());
    store({{t, result.y}, {s, result.x}, {g, result.gcd}});
  };
  take_over<"__gmpz_gcdext">(Job::gcd, shorter(a, b), ours, divisor, a_cofactor, b_cofactor, a, b);
}

int __gmpz_invert(Mpz* result, const Mpz* a, const Mpz* modulus) {
  const auto ours = [](Mpz* z, const Mpz* x, const Mpz* m) {
    const std::optional<Integer> inverse = invert_mod(x->value(), m->value());
    if (inverse) store(z, *inverse);
    return inverse ? 1 : 0;
  };
  return take_over<"__gmpz_invert">(Job::gcd, shorter(a, modulus), ours, result, a, modulus);
}

void __gmpz_powm(Mpz* result, const Mpz* base, const Mpz* exponent, const Mpz* modulus) {
  const auto ours = [](Mpz* z, const Mpz* x, const Mpz* e, const Mpz* m) {
    store(z, modular_power(x->value(), e->value(), m->value()));
  };
  const bool is_short = exponent->size() <= 1;
  const Limb low = exponent->size() == 0 ? 0 : exponent->limbs[0];
  const GmpSize size = is_short ? short_power_size(base, low, modulus) : odd_size(modulus);
  take_over<"__gmpz_powm">(is_short ? Job::short_modular_power : Job::modular_power, size, ours,
                           result, base, exponent, modulus);
}

void __gmpz_powm_ui(Mpz* result, const Mpz* base, unsigned long exponent, const Mpz* modulus) {
  const auto ours = [](Mpz* z, const Mpz* x, unsigned long e, const Mpz* m) {
    store(z, modular_power(x->value(), e, m->value()));
  };
  take_over<"__gmpz_powm_ui">(Job::short_modular_power, short_power_size(base, exponent, modulus),
                              ours, result, base, exponent, modulus);
}

}  // extern "C"

}  // namespace bigmul::detail::accelerator

// The calls with which the suites ask GMP for the truth. Debian has no GMP for Windows, so there
// Boost's cpp_int answers them. Unlike GMP's, their words have 64 bits although a long has 32.
#pragma once

#include <cstddef>
#include <cstdint>

using mp_limb_t = std::uint64_t;
using mp_size_t = std::int64_t;
using mp_ptr = mp_limb_t*;
using mp_srcptr = const mp_limb_t*;

mp_limb_t mpn_add(mp_ptr r, mp_srcptr a, mp_size_t a_size, mp_srcptr b, mp_size_t b_size);
mp_limb_t mpn_sub(mp_ptr r, mp_srcptr a, mp_size_t a_size, mp_srcptr b, mp_size_t b_size);
mp_limb_t mpn_add_n(mp_ptr r, mp_srcptr a, mp_srcptr b, mp_size_t size);
mp_limb_t mpn_sub_n(mp_ptr r, mp_srcptr a, mp_srcptr b, mp_size_t size);
mp_limb_t mpn_neg(mp_ptr r, mp_srcptr a, mp_size_t size);
mp_limb_t mpn_mul_1(mp_ptr r, mp_srcptr a, mp_size_t size, mp_limb_t factor);
mp_limb_t mpn_addmul_1(mp_ptr r, mp_srcptr a, mp_size_t size, mp_limb_t factor);
mp_limb_t mpn_submul_1(mp_ptr r, mp_srcptr a, mp_size_t size, mp_limb_t factor);
mp_limb_t mpn_lshift(mp_ptr r, mp_srcptr a, mp_size_t size, unsigned bits);
mp_limb_t mpn_rshift(mp_ptr r, mp_srcptr a, mp_size_t size, unsigned bits);
void mpn_mul(mp_ptr r, mp_srcptr a, mp_size_t a_size, mp_srcptr b, mp_size_t b_size);
int mpn_cmp(mp_srcptr a, mp_srcptr b, mp_size_t size);

struct __mpz_struct {
  struct MpzValue* value;
};
using mpz_ptr = __mpz_struct*;
using mpz_srcptr = const __mpz_struct*;

void mpz_init(mpz_ptr r);
void mpz_clear(mpz_ptr r);
void mpz_import(mpz_ptr r, std::size_t count, int order, std::size_t size, int endian,
                std::size_t nails, const void* limbs);
void mpz_export(void* bytes, std::size_t* count, int order, std::size_t size, int endian,
                std::size_t nails, mpz_srcptr a);
void mpz_set_d(mpz_ptr r, double value);

mp_srcptr mpz_limbs_read(mpz_srcptr a);
std::size_t mpz_size(mpz_srcptr a);
std::size_t mpz_sizeinbase(mpz_srcptr a, int base);
int mpz_sgn(mpz_srcptr a);
int mpz_cmp(mpz_srcptr a, mpz_srcptr b);

using MpzUnary = void(mpz_ptr r, mpz_srcptr a);
using MpzBinary = void(mpz_ptr r, mpz_srcptr a, mpz_srcptr b);
using MpzWithWord = void(mpz_ptr r, mpz_srcptr a, std::uint64_t word);

MpzUnary mpz_neg, mpz_abs, mpz_com;
MpzBinary mpz_add, mpz_sub, mpz_mul, mpz_tdiv_q, mpz_tdiv_r, mpz_and, mpz_ior, mpz_xor;
MpzWithWord mpz_add_ui, mpz_mul_2exp, mpz_fdiv_q_2exp;
void mpz_ui_pow_ui(mpz_ptr r, std::uint64_t base, std::uint64_t exponent);

std::uint64_t mpz_popcount(mpz_srcptr a);
std::uint64_t mpz_scan1(mpz_srcptr a, std::uint64_t start);
int mpz_tstbit(mpz_srcptr a, std::uint64_t index);
void mpz_setbit(mpz_ptr r, std::uint64_t index);
void mpz_clrbit(mpz_ptr r, std::uint64_t index);

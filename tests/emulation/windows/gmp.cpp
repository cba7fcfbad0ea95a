#ifdef _WIN32

#include "gmp.h"

#include <algorithm>
#include <bit>
#include <boost/multiprecision/cpp_int.hpp>
#include <span>

namespace mp = boost::multiprecision;
using cpp_int = mp::number<mp::cpp_int_backend<>, mp::et_off>;

struct MpzValue {
  cpp_int number;
};

namespace {

cpp_int& of(mpz_srcptr a) { return a->value->number; }

cpp_int bit(std::uint64_t index) { return cpp_int(1) << index; }

cpp_int load(mp_srcptr limbs, mp_size_t size) {
  cpp_int value;
  if (size != 0) import_bits(value, limbs, limbs + size, 0, false);
  return value;
}

// Stores the low limbs of `value` in two's complement. Returns the carry or borrow out of them.
mp_limb_t store(mp_ptr r, mp_size_t size, const cpp_int& value) {
  const std::span magnitude(value.backend().limbs(), value.backend().size());
  const auto limb = [&](mp_size_t i) { return i < std::ssize(magnitude) ? magnitude[i] : 0; };
  const bool negative = value.sign() < 0;
  bool borrow = false;
  for (mp_size_t i = 0; i < size; ++i) {
    r[i] = negative ? 0 - limb(i) - borrow : limb(i);
    borrow = borrow || (negative && limb(i) != 0);
  }
  return limb(size) + borrow;
}

}  // namespace

mp_limb_t mpn_add(mp_ptr r, mp_srcptr a, mp_size_t a_size, mp_srcptr b, mp_size_t b_size) {
  return store(r, a_size, load(a, a_size) + load(b, b_size));
}
mp_limb_t mpn_sub(mp_ptr r, mp_srcptr a, mp_size_t a_size, mp_srcptr b, mp_size_t b_size) {
  return store(r, a_size, load(a, a_size) - load(b, b_size));
}
mp_limb_t mpn_add_n(mp_ptr r, mp_srcptr a, mp_srcptr b, mp_size_t size) {
  return mpn_add(r, a, size, b, size);
}
mp_limb_t mpn_sub_n(mp_ptr r, mp_srcptr a, mp_srcptr b, mp_size_t size) {
  return mpn_sub(r, a, size, b, size);
}
mp_limb_t mpn_neg(mp_ptr r, mp_srcptr a, mp_size_t size) { return store(r, size, -load(a, size)); }
mp_limb_t mpn_mul_1(mp_ptr r, mp_srcptr a, mp_size_t size, mp_limb_t factor) {
  return store(r, size, load(a, size) * factor);
}
mp_limb_t mpn_addmul_1(mp_ptr r, mp_srcptr a, mp_size_t size, mp_limb_t factor) {
  return store(r, size, load(r, size) + load(a, size) * factor);
}
mp_limb_t mpn_submul_1(mp_ptr r, mp_srcptr a, mp_size_t size, mp_limb_t factor) {
  return store(r, size, load(r, size) - load(a, size) * factor);
}
mp_limb_t mpn_lshift(mp_ptr r, mp_srcptr a, mp_size_t size, unsigned bits) {
  return store(r, size, load(a, size) << bits);
}
mp_limb_t mpn_rshift(mp_ptr r, mp_srcptr a, mp_size_t size, unsigned bits) {
  const mp_limb_t lost = a[0] << (64 - bits);
  store(r, size, load(a, size) >> bits);
  return lost;
}
void mpn_mul(mp_ptr r, mp_srcptr a, mp_size_t a_size, mp_srcptr b, mp_size_t b_size) {
  store(r, a_size + b_size, load(a, a_size) * load(b, b_size));
}
int mpn_cmp(mp_srcptr a, mp_srcptr b, mp_size_t size) {
  return load(a, size).compare(load(b, size));
}

void mpz_init(mpz_ptr r) { r->value = new MpzValue; }
void mpz_clear(mpz_ptr r) { delete r->value; }

// Only from limbs.
void mpz_import(mpz_ptr r, std::size_t count, int /*order*/, std::size_t /*size*/, int /*endian*/,
                std::size_t /*nails*/, const void* limbs) {
  of(r) = load(static_cast<mp_srcptr>(limbs), static_cast<mp_size_t>(count));
}

// Only to bytes.
void mpz_export(void* bytes, std::size_t* count, int order, std::size_t /*size*/, int /*endian*/,
                std::size_t /*nails*/, mpz_srcptr a) {
  auto* const start = static_cast<unsigned char*>(bytes);
  *count = of(a) == 0 ? 0 : export_bits(of(a), start, 8, order > 0) - start;
}

void mpz_set_d(mpz_ptr r, double value) { of(r) = cpp_int(std::trunc(value)); }

mp_srcptr mpz_limbs_read(mpz_srcptr a) { return of(a).backend().limbs(); }
std::size_t mpz_size(mpz_srcptr a) { return of(a) == 0 ? 0 : of(a).backend().size(); }
std::size_t mpz_sizeinbase(mpz_srcptr a, int /*two*/) { return msb(abs(of(a)) | 1) + 1; }
int mpz_sgn(mpz_srcptr a) { return of(a).sign(); }
int mpz_cmp(mpz_srcptr a, mpz_srcptr b) { return of(a).compare(of(b)); }

void mpz_neg(mpz_ptr r, mpz_srcptr a) { of(r) = -of(a); }
void mpz_abs(mpz_ptr r, mpz_srcptr a) { of(r) = abs(of(a)); }
void mpz_com(mpz_ptr r, mpz_srcptr a) { of(r) = -of(a) - 1; }
void mpz_add(mpz_ptr r, mpz_srcptr a, mpz_srcptr b) { of(r) = of(a) + of(b); }
void mpz_sub(mpz_ptr r, mpz_srcptr a, mpz_srcptr b) { of(r) = of(a) - of(b); }
void mpz_mul(mpz_ptr r, mpz_srcptr a, mpz_srcptr b) { of(r) = of(a) * of(b); }
void mpz_tdiv_q(mpz_ptr r, mpz_srcptr a, mpz_srcptr b) { of(r) = of(a) / of(b); }
void mpz_tdiv_r(mpz_ptr r, mpz_srcptr a, mpz_srcptr b) { of(r) = of(a) % of(b); }
void mpz_and(mpz_ptr r, mpz_srcptr a, mpz_srcptr b) { of(r) = of(a) & of(b); }
void mpz_ior(mpz_ptr r, mpz_srcptr a, mpz_srcptr b) { of(r) = of(a) | of(b); }
void mpz_xor(mpz_ptr r, mpz_srcptr a, mpz_srcptr b) { of(r) = of(a) ^ of(b); }
void mpz_add_ui(mpz_ptr r, mpz_srcptr a, std::uint64_t word) { of(r) = of(a) + word; }
void mpz_mul_2exp(mpz_ptr r, mpz_srcptr a, std::uint64_t word) { of(r) = of(a) << word; }
void mpz_fdiv_q_2exp(mpz_ptr r, mpz_srcptr a, std::uint64_t word) {
  of(r) = of(a) >= 0 ? of(a) >> word : -((-of(a) - 1) >> word) - 1;
}
void mpz_ui_pow_ui(mpz_ptr r, std::uint64_t base, std::uint64_t exponent) {
  of(r) = pow(cpp_int(base), static_cast<unsigned>(exponent));
}

std::uint64_t mpz_popcount(mpz_srcptr a) {
  std::uint64_t count = 0;
  for (const mp_limb_t limb : std::span(mpz_limbs_read(a), mpz_size(a)))
    count += std::popcount(limb);
  return count;
}
std::uint64_t mpz_scan1(mpz_srcptr a, std::uint64_t /*zero*/) { return lsb(abs(of(a))); }
int mpz_tstbit(mpz_srcptr a, std::uint64_t index) { return (of(a) & bit(index)) != 0 ? 1 : 0; }
void mpz_setbit(mpz_ptr r, std::uint64_t index) { of(r) |= bit(index); }
void mpz_clrbit(mpz_ptr r, std::uint64_t index) { of(r) -= of(r) & bit(index); }

#endif

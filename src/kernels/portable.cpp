#include "kernels/kernel_set.hpp"
namespace bigmul::detail {
namespace {
Limb add(Limb* r, const Limb* a, const Limb* b, std::size_t n) {
  Limb c = 0;
  for (std::size_t i = 0; i < n; ++i) {
    const DoubleLimb t = DoubleLimb{a[i]} + b[i] + c;
    r[i] = low_limb(t);
    c = high_limb(t);
  }
  return c;
}
Limb subtract(Limb* r, const Limb* a, const Limb* b, std::size_t n) {
  Limb c = 0;
  for (std::size_t i = 0; i < n; ++i) {
    const DoubleLimb t = DoubleLimb{a[i]} - b[i] - c;
    r[i] = low_limb(t);
    c = high_limb(t) & 1;
  }
  return c;
}
Limb multiply_limb(Limb* r, const Limb* a, std::size_t n, Limb f) {
  Limb c = 0;
  for (std::size_t i = 0; i < n; ++i) {
    const DoubleLimb t = DoubleLimb{a[i]} * f + c;
    r[i] = low_limb(t);
    c = high_limb(t);
  }
  return c;
}
Limb add_multiple(Limb* r, const Limb* a, std::size_t n, Limb f) {
  Limb c = 0;
  for (std::size_t i = 0; i < n; ++i) {
    const DoubleLimb t = DoubleLimb{a[i]} * f + r[i] + c;
    r[i] = low_limb(t);
    c = high_limb(t);
  }
  return c;
}
Limb subtract_multiple(Limb* r, const Limb* a, std::size_t n, Limb f) {
  Limb c = 0;
  for (std::size_t i = 0; i < n; ++i) {
    const DoubleLimb t = DoubleLimb{a[i]} * f + c;
    c = high_limb(t) + (r[i] < low_limb(t) ? 1 : 0);
    r[i] -= low_limb(t);
  }
  return c;
}
Limb shift_left(Limb* r, const Limb* a, std::size_t n, unsigned bits) {
  if (n == 0) return 0;
  const Limb out = a[n - 1] >> (kLimbBits - bits);
  for (std::size_t i = n - 1; i > 0; --i) r[i] = a[i] << bits | a[i - 1] >> (kLimbBits - bits);
  r[0] = a[0] << bits;
  return out;
}
Limb shift_right(Limb* r, const Limb* a, std::size_t n, unsigned bits) {
  if (n == 0) return 0;
  const Limb out = a[0] << (kLimbBits - bits);
  for (std::size_t i = 0; i + 1 < n; ++i) r[i] = a[i] >> bits | a[i + 1] << (kLimbBits - bits);
  r[n - 1] = a[n - 1] >> bits;
  return out;
}
}  // namespace
constinit const KernelSet kPortableKernels = {
    Isa::portable,
    "portable",
    {add, subtract, multiply_limb, add_multiple, subtract_multiple, shift_left, shift_right}};
}  // namespace bigmul::detail

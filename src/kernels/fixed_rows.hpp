// Passes over limbs whose number is a constant: sums, and the rows of long division.
#pragma once

#include <array>
#include <cstddef>

#include "kernels/attributes.hpp"
#include "kernels/ripple.hpp"
#include "kernels/schoolbook/plain.hpp"

namespace bigmul::detail {

// As ripple, in straight-line code.
template <Sign kSign, std::size_t kSize>
Limb fixed_ripple(Limb* result, const Limb* a, const Limb* b) {
#if defined(__x86_64__)
  Limb limb = 0;
  bool carried = false;
  asm volatile(
      "xor %k[limb], %k[limb]\n\t"
      ".set .Lat, 0\n\t"
      ".rept %c[size]\n\t"
      "mov .Lat(%[a]), %[limb]\n\t"
      ".if %c[adding]\n\t adc .Lat(%[b]), %[limb]\n\t"
      ".else\n\t sbb .Lat(%[b]), %[limb]\n\t .endif\n\t"
      "mov %[limb], .Lat(%[r])\n\t"
      ".set .Lat, .Lat + 8\n\t"
      ".endr"
      : "=@ccc"(carried), [limb] "=&r"(limb)
      : [r] "r"(result), [a] "r"(a), [b] "r"(b), [size] "i"(kSize),
        [adding] "i"(kSign == Sign::plus ? 1 : 0)
      : "memory");
  return carried ? 1 : 0;
#else
  return ripple<kSign>(result, a, b, kSize);
#endif
}

struct PlainRow {
  // sum += a * factor, modulo B^(kSize + 1).
  template <std::size_t kSize>
  BIGMUL_INLINE static void add(std::array<Limb, kSize + 1>& sum, const Limb* a, Limb factor) {
    Limb carry = 0;
    BIGMUL_UNROLL
    for (std::size_t i = 0; i < kSize; ++i)
      sum[i] = plain::multiply_add(a[i], factor, sum[i], carry);
    sum[kSize] += carry;
  }
};

#if defined(__x86_64__)

// clang-format off
#define BIGMUL_LIMBS_2(EACH) EACH(0, 1) EACH(1, 2)
#define BIGMUL_LIMBS_3(EACH) BIGMUL_LIMBS_2(EACH) EACH(2, 3)
#define BIGMUL_LIMBS_4(EACH) BIGMUL_LIMBS_3(EACH) EACH(3, 4)
#define BIGMUL_LIMBS_5(EACH) BIGMUL_LIMBS_4(EACH) EACH(4, 5)
#define BIGMUL_LIMBS_6(EACH) BIGMUL_LIMBS_5(EACH) EACH(5, 6)
#define BIGMUL_LIMBS_7(EACH) BIGMUL_LIMBS_6(EACH) EACH(6, 7)
#define BIGMUL_LIMBS_8(EACH) BIGMUL_LIMBS_7(EACH) EACH(7, 8)
#define BIGMUL_ADD_PRODUCT(i, above)                   \
  "mulx 8*" #i "(%[a]), %[low], %[high]\n\t"           \
  "adcx %[low], %[s" #i "]; adox %[high], %[s" #above "]\n\t"
#define BIGMUL_SUM_OPERAND(i, above) , [s##above] "+&r"(sum[above])
#define BIGMUL_ADD_ROW(size)                                                  \
  if constexpr (kSize == (size)) {                                            \
    asm("xor %k[low], %k[low]\n\t"                                            \
        BIGMUL_LIMBS_##size(BIGMUL_ADD_PRODUCT)                               \
        "adc $0, %[s" #size "]"                                               \
        : [low] "=&r"(low), [high] "=&r"(high), [s0] "+&r"(sum[0])            \
          BIGMUL_LIMBS_##size(BIGMUL_SUM_OPERAND)                             \
        : [a] "r"(a), "d"(factor)                                             \
        : "cc", "memory");                                                    \
  }

// Only where KernelSet::has_adx.
struct MulxRow {
  // As PlainRow's, for 2 to 8 limbs.
  template <std::size_t kSize>
  BIGMUL_INLINE static void add(std::array<Limb, kSize + 1>& sum, const Limb* a, Limb factor) {
    static_assert(kSize >= 2 && kSize <= 8);
    Limb low = 0;
    Limb high = 0;
    BIGMUL_ADD_ROW(2) BIGMUL_ADD_ROW(3) BIGMUL_ADD_ROW(4) BIGMUL_ADD_ROW(5)
    BIGMUL_ADD_ROW(6) BIGMUL_ADD_ROW(7) BIGMUL_ADD_ROW(8)
  }

  // difference -= a * factor. Returns the limb borrowed. One chain makes the product, and the other
  // adds its complement, starting from a carry of one. The high halves alternate between registers.
  template <std::size_t kSize>
  static Limb subtract(Limb* difference, const Limb* a, Limb factor) {
    Limb low = 0;
    Limb odd = 0;
    Limb even = 0;
    asm volatile(
        "xor %k[odd], %k[odd]; stc\n\t"
        ".set .Lat, 0\n\t"
        ".rept %c[size]\n\t"
        ".if (.Lat & 8) == 0\n\t mulx .Lat(%[a]), %[low], %[even]; adox %[odd], %[low]\n\t"
        ".else\n\t mulx .Lat(%[a]), %[low], %[odd]; adox %[even], %[low]\n\t .endif\n\t"
        "not %[low]; adcx .Lat(%[r]), %[low]; mov %[low], .Lat(%[r])\n\t"
        ".set .Lat, .Lat + 8\n\t"
        ".endr\n\t"
        "mov $0, %k[low]\n\t"
        ".if (.Lat & 8) == 0\n\t adox %[odd], %[low]\n\t .else\n\t adox %[even], %[low]\n\t .endif\n\t"
        "sbb $-1, %[low]"
        : [low] "=&r"(low), [odd] "=&r"(odd), [even] "=&r"(even)
        : [r] "r"(difference), [a] "r"(a), "d"(factor), [size] "i"(kSize)
        : "cc", "memory");
    return low;
  }
};
// clang-format on

#endif

}  // namespace bigmul::detail

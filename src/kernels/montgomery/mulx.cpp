// Word-by-word Montgomery reduction on the two carry chains of ADX.
#if defined(__x86_64__)

#include <utility>

#include "kernels/montgomery/table.hpp"
#include "kernels/schoolbook/mulx.hpp"

namespace bigmul::detail {
namespace {

constexpr std::size_t kMaxInRegisters = 8;

// clang-format off

// Limb i of the low half lives in r(8 + i). STEP(i, register below, register) runs for i in [1, size).
#define BIGMUL_IF_WITHIN(i, TEXT) ".if " #i " < %c[size]\n\t" TEXT "\n\t.endif\n\t"
#define BIGMUL_UPPER_LIMBS(STEP)                                                  \
  BIGMUL_IF_WITHIN(1, STEP(1, r8, r9))   BIGMUL_IF_WITHIN(2, STEP(2, r9, r10))    \
  BIGMUL_IF_WITHIN(3, STEP(3, r10, r11)) BIGMUL_IF_WITHIN(4, STEP(4, r11, r12))   \
  BIGMUL_IF_WITHIN(5, STEP(5, r12, r13)) BIGMUL_IF_WITHIN(6, STEP(6, r13, r14))   \
  BIGMUL_IF_WITHIN(7, STEP(7, r14, r15))
#define BIGMUL_ALL_LIMBS(STEP) STEP(0, none, r8) "\n\t" BIGMUL_UPPER_LIMBS(STEP)

#define BIGMUL_LOAD(i, below, r) "mov 8*" #i "(%[whole]), %%" #r
#define BIGMUL_MULTIPLY(i, below, r) \
  "adox %%" #r ", %%" #below "; mulx 8*" #i "(%[m]), %%rax, %%" #r "; adcx %%rax, %%" #below
#define BIGMUL_CLOSE_TOP(i, below, r) \
  ".if " #i " == %c[size] - 1; adox %%rax, %%" #r "; adcx %%rax, %%" #r "; .endif"
#define BIGMUL_ADD_HIGH(i, below, r) "adc 8*(%c[size]+" #i ")(%[whole]), %%" #r
#define BIGMUL_SUBTRACT(i, below, r) "sbb 8*" #i "(%[m]), %%" #r
#define BIGMUL_STORE(i, below, r) "mov %%" #r ", 8*" #i "(%%rax)"

// Each row adds the multiple of m that clears the lowest limb, and moves down by a limb. The low
// half ends at most m, so if adding the high half overflows, subtracting m repairs it.
template <std::size_t Size>
void reduce_in_registers(Limb* result, Limb* whole, const Limb* m, Limb minus_inverse) {
  asm volatile(
      BIGMUL_ALL_LIMBS(BIGMUL_LOAD)
      ".rept %c[size]\n\t"
      "mov %%r8, %%rdx; imul %[minus_inverse], %%rdx\n\t"
      // The lowest limb carries unless it is zero already.
      "xor %%eax, %%eax; mov $-1, %%rax; adcx %%r8, %%rax\n\t"
      "mulx (%[m]), %%rax, %%r8\n\t"
      BIGMUL_UPPER_LIMBS(BIGMUL_MULTIPLY)
      // Inside .rept, the assembler of macOS would take $0 for a macro's argument.
      "mov $(0), %%eax\n\t"
      BIGMUL_ALL_LIMBS(BIGMUL_CLOSE_TOP)
      ".endr\n\t"
      "xor %%eax, %%eax\n\t"
      BIGMUL_ALL_LIMBS(BIGMUL_ADD_HIGH)
      "jnc 1f; clc\n\t"
      BIGMUL_ALL_LIMBS(BIGMUL_SUBTRACT)
      "1: mov %[result], %%rax\n\t"
      BIGMUL_ALL_LIMBS(BIGMUL_STORE)
      :
      : [result] "rm"(result), [whole] "r"(whole), [m] "r"(m), [minus_inverse] "r"(minus_inverse),
        [size] "i"(Size)
      : "rax", "rdx", "r8", "r9", "r10", "r11", "r12", "r13", "r14", "r15", "cc", "memory");
}

// The same rows in memory. The next row waits only for its lowest limb, which stays in a register.
// A row's carry is parked in the limb that it cleared, so the result is again the sum of the halves.
template <std::size_t Size>
void reduce_in_memory(Limb* result, Limb* whole, const Limb* m, Limb minus_inverse) {
  Limb lowest = whole[0];
  for (Limb* row = whole; row != whole + Size; ++row) {
    Limb low = 0;
    Limb high = 0;
    Limb carry = 0;
    asm volatile(
        "xor %k[low], %k[low]\n\t"
        "mulx (%[m]), %[low], %[carry]\n\t"
        "adox %[lowest], %[low]\n\t"
        ".set .Lat, 8\n\t"
        ".rept %c[size] - 1\n\t"
        "mulx .Lat(%[m]), %[low], %[high]\n\t"
        "adcx .Lat(%[row]), %[low]; adox %[carry], %[low]\n\t"
        "mov %[low], .Lat(%[row]); mov %[high], %[carry]\n\t"
        ".if .Lat == 8\n\t mov %[low], %[lowest]\n\t .endif\n\t"
        ".set .Lat, .Lat + 8\n\t"
        ".endr\n\t"
        "adcx %[zero], %[carry]; adox %[zero], %[carry]"
        : [lowest] "+&r"(lowest), [low] "=&r"(low), [high] "=&r"(high), [carry] "=&r"(carry)
        : [row] "r"(row), [m] "r"(m), "d"(lowest * minus_inverse), [zero] "r"(Limb{0}),
          [size] "i"(Size)
        : "cc", "memory");
    row[0] = carry;
  }
  if (mulx::add(result, whole, whole + Size, Size) != 0) mulx::subtract(result, result, m, Size);
}

// clang-format on

template <std::size_t Size>
constexpr LimbReduction reduction() {
  if constexpr (Size <= kMaxInRegisters) {
    return reduce_in_registers<Size>;
  } else {
    return reduce_in_memory<Size>;
  }
}

template <std::size_t... I>
constexpr std::array<LimbReduction, sizeof...(I)> reductions(std::index_sequence<I...> /*sizes*/) {
  return {reduction<I + 1>()...};
}

}  // namespace

constinit const std::array<LimbReduction, kMaxLimbReduction> kMulxReductions =
    reductions(std::make_index_sequence<kMaxLimbReduction>());

}  // namespace bigmul::detail

#endif

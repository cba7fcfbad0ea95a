// Compilers keep no carry in a flag across statements, let alone two, so this is assembly.
#if defined(__x86_64__)

#include "kernels/schoolbook/mulx.hpp"

#include "kernels/schoolbook/strips.hpp"

// clang-format off

// An operand list cannot be a pack, so the preprocessor repeats STEP(below, i) for i in [1, width).
#define BIGMUL_STEPS_1(STEP)
#define BIGMUL_STEPS_2(STEP) STEP(0, 1)
#define BIGMUL_STEPS_3(STEP) BIGMUL_STEPS_2(STEP) STEP(1, 2)
#define BIGMUL_STEPS_4(STEP) BIGMUL_STEPS_3(STEP) STEP(2, 3)
#define BIGMUL_STEPS_5(STEP) BIGMUL_STEPS_4(STEP) STEP(3, 4)
#define BIGMUL_STEPS_6(STEP) BIGMUL_STEPS_5(STEP) STEP(4, 5)
#define BIGMUL_STEPS_7(STEP) BIGMUL_STEPS_6(STEP) STEP(5, 6)
#define BIGMUL_STEPS_8(STEP) BIGMUL_STEPS_7(STEP) STEP(6, 7)
#define BIGMUL_EACH_WIDTH(ROW) \
  ROW(1, 0) ROW(2, 1) ROW(3, 2) ROW(4, 3) ROW(5, 4) ROW(6, 5) ROW(7, 6) ROW(8, 7)

// The high half of each limb's product lands in s[i], and the low half is added to s[i - 1]. Even
// one chain of carries takes adcx: on Zen 3, a plain adc among the rows slows them by a tenth.
#define BIGMUL_FIRST_STEP(below, i)              \
  "mulx %c[at]+8*" #i "(%[a]), %[low], %[s" #i "]\n\t" \
  "adcx %[low], %[s" #below "]\n\t"
#define BIGMUL_FIRST_OPERAND(below, i) , [s##i] "=&r"(sum[i])
#define BIGMUL_FIRST_ROW(width, top)                                             \
  if constexpr (Width == (width)) {                                              \
    asm("xor %k[low], %k[low]\n\t"                                               \
        "mulx %c[at](%[a]), %[lowest], %[s0]\n\t"                                \
        BIGMUL_STEPS_##width(BIGMUL_FIRST_STEP)                                  \
        "adcx %[zero], %[s" #top "]"                                             \
        : [lowest] "=&r"(lowest), [low] "=&r"(low), [s0] "=&r"(sum[0])           \
          BIGMUL_STEPS_##width(BIGMUL_FIRST_OPERAND)                             \
        : [a] "r"(a), [at] "i"(8 * From), "d"(factor), [zero] "m"(kZero)         \
        : "cc", "memory");                                                       \
  }

// The same, but the old s[i] first moves down into s[i - 1] on the other carry chain.
#define BIGMUL_NEXT_STEP(below, i)               \
  "adox %[s" #i "], %[s" #below "]\n\t"          \
  "mulx %c[at]+8*" #i "(%[a]), %[low], %[s" #i "]\n\t" \
  "adcx %[low], %[s" #below "]\n\t"
#define BIGMUL_NEXT_OPERAND(below, i) , [s##i] "+&r"(sum[i])
#define BIGMUL_NEXT_ROW(width, top)                                              \
  if constexpr (Width == (width)) {                                              \
    asm("xor %k[low], %k[low]\n\t"                                               \
        ".if %c[add]\n\t adox %[addend], %[lowest]\n\t .endif\n\t"               \
        "mulx %c[at](%[a]), %[low], %[s0]\n\t"                                   \
        "adcx %[low], %[lowest]\n\t"                                             \
        BIGMUL_STEPS_##width(BIGMUL_NEXT_STEP)                                   \
        "adox %[zero], %[s" #top "]\n\t"                                         \
        "adcx %[zero], %[s" #top "]"                                             \
        : [lowest] "+&r"(lowest), [low] "=&r"(low), [s0] "=&r"(sum[0])           \
          BIGMUL_STEPS_##width(BIGMUL_NEXT_OPERAND)                              \
        : [a] "r"(a), "d"(factor), [add] "i"(Add ? 1 : 0), [addend] "m"(addend), \
          [zero] "m"(kZero), [at] "i"(8 * From)                                  \
        : "cc", "memory");                                                       \
  }

// Doubles limbs 2i - 1 and 2i of a triangle on one carry chain, adds the halves of a[i - 1]^2 and
// a[i]^2 that fall there on the other, and stores them. %rdx brings the first of those halves.
#define BIGMUL_SQUARE_STEP(below, i)                                     \
  "adcx %[odd" #i "], %[odd" #i "]; adox %%rdx, %[odd" #i "]\n\t"        \
  "mov %[odd" #i "], 16*" #i "-8(%[r])\n\t"                              \
  "mov 8*" #i "(%[a]), %%rdx; mulx %%rdx, %[odd" #i "], %%rdx\n\t"       \
  "adcx %[even" #i "], %[even" #i "]; adox %[odd" #i "], %[even" #i "]\n\t" \
  "mov %[even" #i "], 16*" #i "(%[r])\n\t"
#define BIGMUL_SQUARE_OPERAND(below, i) \
  , [odd##i] "+&r"(sum[2 * (i) - 1]), [even##i] "+&r"(sum[2 * (i)])
#define BIGMUL_SQUARES(size)                                                     \
  if constexpr (SumSize == 2 * (size)) {                                         \
    asm volatile("test %%rdx, %%rdx\n\t"                                         \
                 BIGMUL_STEPS_##size(BIGMUL_SQUARE_STEP)                         \
                 "adox %[zero], %%rdx; adc $0, %%rdx"                            \
                 : "+&d"(high) BIGMUL_STEPS_##size(BIGMUL_SQUARE_OPERAND)        \
                 : [r] "r"(product), [a] "r"(a), [zero] "m"(kZero)               \
                 : "cc", "memory");                                              \
  }

// The loops below take size % 4 single limbs and then four at a time. In a STEP, \at is a byte
// offset; ADVANCE(bytes) moves the pointers.
#define BIGMUL_ONE_LIMB(STEP, ADVANCE) ".irp at, 0\n\t" STEP "\n\t .endr\n\t" ADVANCE(8)
#define BIGMUL_FOUR_LIMBS(STEP, ADVANCE) \
  ".irp at, 0, 8, 16, 24\n\t" STEP "\n\t .endr\n\t" ADVANCE(32)
#define BIGMUL_ADVANCE_TWO(bytes) "lea " #bytes "(%[r]), %[r]; lea " #bytes "(%[a]), %[a]\n\t"
#define BIGMUL_ADVANCE_THREE(bytes) BIGMUL_ADVANCE_TWO(bytes) "lea " #bytes "(%[b]), %[b]\n\t"

// The body of a function that adds or subtracts, by INSTRUCTION. dec leaves the carry flag alone.
#define BIGMUL_ADD_STEP(INSTRUCTION) \
  "mov \\at(%[a]), %[limb]; " INSTRUCTION " \\at(%[b]), %[limb]; mov %[limb], \\at(%[r])"
#define BIGMUL_ADD_LOOP(result, INSTRUCTION)                                                      \
  Limb carry = 0;                                                                                 \
  Limb limb = 0;                                                                                  \
  std::size_t singles = size % 4;                                                                 \
  std::size_t groups = size / 4 + 1;                                                              \
  asm volatile("xor %k[carry], %k[carry]; test %[singles], %[singles]; jz 2f\n"                   \
               "1: " BIGMUL_ONE_LIMB(BIGMUL_ADD_STEP(INSTRUCTION), BIGMUL_ADVANCE_THREE)          \
               "dec %[singles]; jnz 1b\n"                                                         \
               "2: dec %[groups]; jz 4f\n\t"                                                      \
               ".p2align 4\n"                                                                     \
               "3: " BIGMUL_FOUR_LIMBS(BIGMUL_ADD_STEP(INSTRUCTION), BIGMUL_ADVANCE_THREE)        \
               "dec %[groups]; jnz 3b\n"                                                          \
               "4: setc %b[carry]"                                                                \
               : [carry] "=&r"(carry), [limb] "=&r"(limb), [r] "+&r"(result), [a] "+&r"(a),       \
                 [b] "+&r"(b), [singles] "+&r"(singles), [groups] "+&r"(groups)                   \
               :                                                                                  \
               : "cc", "memory");                                                                 \
  return carry

// The body of a function that multiplies by a limb. COMBINE may change each limb of the product,
// %[low], before it is stored, using %[high] and the overflow flag. So the loops count with lea and
// jrcxz, which touch neither flag, and leave %rcx as zero.
#define BIGMUL_MULTIPLY_STEP(COMBINE)                                               \
  "mulx \\at(%[a]), %[low], %[high]; adcx %[carry], %[low]; mov %[high], %[carry]\n\t" \
  COMBINE "\n\t mov %[low], \\at(%[r])"
#define BIGMUL_MULTIPLY_LOOP(result, COMBINE)                                                     \
  Limb carry = 0;                                                                                 \
  Limb low = 0;                                                                                   \
  Limb high = 0;                                                                                  \
  std::size_t singles = size % 4;                                                                 \
  asm volatile("xor %k[carry], %k[carry]; jmp 2f\n"                                               \
               "1: " BIGMUL_ONE_LIMB(BIGMUL_MULTIPLY_STEP(COMBINE), BIGMUL_ADVANCE_TWO)           \
               "lea -1(%%rcx), %%rcx\n"                                                           \
               "2: jrcxz 3f; jmp 1b\n"                                                            \
               "3: mov %[groups], %%rcx; jmp 5f\n\t"                                              \
               ".p2align 5\n"                                                                     \
               "4: " BIGMUL_FOUR_LIMBS(BIGMUL_MULTIPLY_STEP(COMBINE), BIGMUL_ADVANCE_TWO)         \
               "lea -1(%%rcx), %%rcx\n"                                                           \
               "5: jrcxz 6f; jmp 4b\n"                                                            \
               "6: adox %%rcx, %[carry]; adcx %%rcx, %[carry]"                                    \
               : [carry] "=&r"(carry), [low] "=&r"(low), [high] "=&r"(high), [r] "+&r"(result),   \
                 [a] "+&r"(a), "+&c"(singles)                                                     \
               : [groups] "r"(size / 4), "d"(factor)                                              \
               : "cc", "memory");                                                                 \
  return carry

// clang-format on

namespace bigmul::detail::mulx {
namespace {

constexpr Limb kZero = 0;  // adcx and adox take no immediate, and no register is free

struct Rows {
  static constexpr std::size_t kMaxWidth = 8;  // a row then needs 13 registers
  static constexpr std::size_t kMaxRegisterSquare = 5;
  static constexpr bool kStraightLine = true;
  static constexpr auto add = mulx::add;
  static constexpr auto multiply_limb = mulx::multiply_limb;
  static constexpr auto add_multiple = mulx::add_multiple;

  template <std::size_t From = 0, std::size_t Width>
  BIGMUL_INLINE static Limb first(std::array<Limb, Width>& sum, const Limb* a, Limb factor) {
    Limb lowest = 0;
    Limb low = 0;
    BIGMUL_EACH_WIDTH(BIGMUL_FIRST_ROW)
    return lowest;
  }

  template <bool Add, std::size_t From = 0, std::size_t Width>
  BIGMUL_INLINE static Limb next(std::array<Limb, Width>& sum, const Limb* a, Limb factor,
                                 const Limb& addend) {
    Limb lowest = sum[0];
    Limb low = 0;
    if constexpr (Width == 1 && !Add) {  // one chain is enough
      asm("mulx %[a], %%rdx, %[s0]; add %%rdx, %[lowest]; adc $0, %[s0]"
          : [lowest] "+&r"(lowest), [s0] "=&r"(sum[0]), "+&d"(factor)
          : [a] "m"(a[From])
          : "cc");
      return lowest;
    }
    BIGMUL_EACH_WIDTH(BIGMUL_NEXT_ROW)
    return lowest;
  }

  // product[0, Width] = a[0, Width) * factor. Storing as it goes, it needs no saved register.
  template <std::size_t Width>
  BIGMUL_INLINE static void only(Limb* product, const Limb* a, Limb factor) {
    Limb low = 0;
    Limb even = 0;  // the high halves, by turns
    Limb odd = 0;
    asm volatile(
        "mulx (%[a]), %[low], %[even]; mov %[low], (%[r])\n\t"
        "mulx 8(%[a]), %[low], %[odd]; add %[even], %[low]; mov %[low], 8(%[r])\n\t"
        ".set .Lat, 16\n\t"
        ".rept %c[width] - 2\n\t"
        ".if .Lat & 8\n\t mulx .Lat(%[a]), %[low], %[odd]; adcx %[even], %[low]\n\t"
        ".else\n\t mulx .Lat(%[a]), %[low], %[even]; adcx %[odd], %[low]\n\t .endif\n\t"
        "mov %[low], .Lat(%[r])\n\t"
        ".set .Lat, .Lat + 8\n\t"
        ".endr\n\t"
        ".if .Lat & 8\n\t adc $0, %[even]\n\t .else\n\t adc $0, %[odd]\n\t .endif"
        : [low] "=&r"(low), [even] "=&r"(even), [odd] "=&r"(odd)
        : [r] "r"(product), [a] "r"(a), [width] "i"(Width), "d"(factor)
        : "cc", "memory");
    product[Width] = Width % 2 != 0 ? even : odd;
  }

  // product = 2 sum + the sum of a[i]^2 B^(2i), where the first and last limbs of `sum` are zero.
  template <std::size_t SumSize>
  BIGMUL_INLINE static void double_and_add_squares(Limb* product, std::array<Limb, SumSize>& sum,
                                                   const Limb* a) {
    Limb high = 0;
    asm("mulx %%rdx, %[low], %%rdx" : "=d"(high), [low] "=r"(product[0]) : "d"(a[0]));
    BIGMUL_SQUARES(1)
    BIGMUL_SQUARES(2)
    BIGMUL_SQUARES(3) BIGMUL_SQUARES(4) BIGMUL_SQUARES(5) product[SumSize - 1] = high;
  }

  // The same in place.
  template <std::size_t Size>
  BIGMUL_INLINE static void double_and_add_squares(Limb* product, const Limb* a) {
    Limb limb = 0;
    Limb low = 0;
    Limb high = 0;
    asm volatile(
        "xor %k[low], %k[low]\n\t"
        ".set .Lat, 0\n\t"
        ".rept %c[size]\n\t"
        "mov .Lat(%[a]), %%rdx; mulx %%rdx, %[low], %[high]\n\t"
        "mov 2*.Lat(%[r]), %[limb]; adcx %[limb], %[limb]\n\t"
        "adox %[limb], %[low]; mov %[low], 2*.Lat(%[r])\n\t"
        "mov 2*.Lat+8(%[r]), %[limb]; adcx %[limb], %[limb]\n\t"
        "adox %[limb], %[high]; mov %[high], 2*.Lat+8(%[r])\n\t"
        ".set .Lat, .Lat + 8\n\t"
        ".endr"
        : [limb] "=&r"(limb), [low] "=&r"(low), [high] "=&r"(high)
        : [r] "r"(product), [a] "r"(a), [size] "i"(Size)
        : "rdx", "cc", "memory");
  }
};

}  // namespace

Limb add(Limb* sum, const Limb* a, const Limb* b, std::size_t size) { BIGMUL_ADD_LOOP(sum, "adc"); }

Limb subtract(Limb* difference, const Limb* a, const Limb* b, std::size_t size) {
  BIGMUL_ADD_LOOP(difference, "sbb");
}

Limb multiply_limb(Limb* product, const Limb* a, std::size_t size, Limb factor) {
  BIGMUL_MULTIPLY_LOOP(product, "");
}

Limb add_multiple(Limb* sum, const Limb* a, std::size_t size, Limb factor) {
  BIGMUL_MULTIPLY_LOOP(sum, "adox \\at(%[r]), %[low]");
}

// x - y is the complement of ~x + y, and borrows what that carries.
Limb subtract_multiple(Limb* difference, const Limb* a, std::size_t size, Limb factor) {
  BIGMUL_MULTIPLY_LOOP(difference,
                       "mov \\at(%[r]), %[high]; not %[high]; adox %[high], %[low]; not %[low]");
}

constinit const SchoolbookKernels kSchoolbook = Strips<Rows>::table();

}  // namespace bigmul::detail::mulx

#endif

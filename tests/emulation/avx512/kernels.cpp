// The unchanged source of the avx512 kernel set, compiled for the baseline x86-64 CPU.
#include <immintrin.h>  // the one in include/

#include <string_view>

#include "kernels/prelude.hpp"

namespace soft {

// A statement of inline assembly is known by its whole text.
constexpr std::string_view kAddLow52 = R"("vpmadd52luq %2, %1, %0" : "+v"(c) : "%v"(a), "v"(b))";
constexpr std::string_view kAddHigh52 = R"("vpmadd52huq %2, %1, %0" : "+v"(c) : "%v"(a), "v"(b))";

}  // namespace soft

#define asm(...)                                                                         \
  static_assert(#__VA_ARGS__ == soft::kAddLow52 || #__VA_ARGS__ == soft::kAddHigh52,     \
                "tests/emulation/avx512/kernels.cpp has no stand-in for this assembly"); \
  c = soft::multiply_add52(c, a, b, #__VA_ARGS__ == soft::kAddHigh52 ? 52 : 0)

#undef BIGMUL_BEGIN_TARGET
#undef BIGMUL_END_TARGET
#define BIGMUL_BEGIN_TARGET(features)
#define BIGMUL_END_TARGET

// The scalar kernels need BMI2 and ADX. They are the avx2 set's too, and are tested there.
#define mulx plain
#define kMulxReductions kPlainReductions

#include "kernels/avx512.cpp"

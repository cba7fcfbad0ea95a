// The avx512 kernel set, in software.
#include <string_view>

#include "baseline.hpp"

namespace soft {

// A statement of inline assembly is known by its whole text.
constexpr std::string_view kAddLow52 = R"("vpmadd52luq %2, %1, %0" : "+v"(c) : "%v"(a), "v"(b))";
constexpr std::string_view kAddHigh52 = R"("vpmadd52huq %2, %1, %0" : "+v"(c) : "%v"(a), "v"(b))";

}  // namespace soft

#define asm(...)                                                                         \
  static_assert(#__VA_ARGS__ == soft::kAddLow52 || #__VA_ARGS__ == soft::kAddHigh52,     \
                "tests/emulation/avx512/kernels.cpp has no stand-in for this assembly"); \
  c = soft::multiply_add52(c, a, b, #__VA_ARGS__ == soft::kAddHigh52 ? 52 : 0)

#include "kernels/avx512.cpp"

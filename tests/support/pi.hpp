// A judge's pi. std::numbers::pi_v<long double> has only a double's digits in libc++.
#pragma once

namespace bigmul::test {

inline constexpr long double kPi = 3.14159265358979323846264338327950288L;

}  // namespace bigmul::test

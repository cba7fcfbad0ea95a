// Where the counting functions change method.
#pragma once

#include <cstddef>

namespace bigmul::detail {

// n! is built from its primes from this n.
inline constexpr std::size_t kSievedFactorialFrom = 480;

}  // namespace bigmul::detail

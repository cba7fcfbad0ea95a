// Every header that the generic kernels use and that is not itself generic. Read before a target
// region begins, their inline functions are compiled for the baseline CPU.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cassert>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <type_traits>
#include <utility>

#include "kernels/attributes.hpp"
#include "kernels/kernel_set.hpp"
#include "kernels/ripple.hpp"
#include "kernels/schoolbook/mulx.hpp"
#include "kernels/schoolbook/plain.hpp"
#include "kernels/transform/digit_source.hpp"
#include "kernels/transform/fft/unit_roots.hpp"
#include "kernels/transform/ntt/primes.hpp"
#include "runtime/float_environment.hpp"

// Carry chains for x86-64 with BMI2 and ADX: a multiply that leaves the flags alone, and two
// additions that each use one flag.
#pragma once

#include "kernels/kernel_set.hpp"

namespace bigmul::detail::mulx {

Limb add(Limb* sum, const Limb* a, const Limb* b, std::size_t size);
Limb subtract(Limb* difference, const Limb* a, const Limb* b, std::size_t size);
Limb multiply_limb(Limb* product, const Limb* a, std::size_t size, Limb factor);
Limb add_multiple(Limb* sum, const Limb* a, std::size_t size, Limb factor);
Limb subtract_multiple(Limb* difference, const Limb* a, std::size_t size, Limb factor);

extern const SchoolbookKernels kSchoolbook;

}  // namespace bigmul::detail::mulx

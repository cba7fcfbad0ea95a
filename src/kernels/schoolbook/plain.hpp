// Carry chains in plain C++, for any 64-bit CPU.
#pragma once

#include "kernels/kernel_set.hpp"

namespace bigmul::detail::plain {

Limb add(Limb* sum, const Limb* a, const Limb* b, std::size_t size);
Limb subtract(Limb* difference, const Limb* a, const Limb* b, std::size_t size);
Limb multiply_limb(Limb* product, const Limb* a, std::size_t size, Limb factor);
Limb add_multiple(Limb* sum, const Limb* a, std::size_t size, Limb factor);
Limb subtract_multiple(Limb* difference, const Limb* a, std::size_t size, Limb factor);

extern const SchoolbookKernels kSchoolbook;

}  // namespace bigmul::detail::plain

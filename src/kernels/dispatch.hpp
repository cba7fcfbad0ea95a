// Choosing a kernel set by name, for processes that must agree on one.
#pragma once

#include <string_view>

#include "kernels/kernel_set.hpp"

namespace bigmul::detail {

// As if BIGMUL_KERNEL were `name`. Nothing that was made under another set may be in use.
const KernelSet& choose_kernels(std::string_view name);

}  // namespace bigmul::detail

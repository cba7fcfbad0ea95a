// Finds GMP's own definitions of the functions that the accelerator hides.
#pragma once

namespace bigmul::detail::accelerator {

struct GmpDefinition {
  void* address = nullptr;  // null if no loaded library has one
  int major_version = 0;    // zero if the library does not say
};

// Searches every loaded library, and keeps the one that answers loaded for good. RTLD_NEXT would
// not do: it misses a GMP that came with a plug-in, as a Python module's does.
GmpDefinition find_in_gmp(const char* symbol) noexcept;

}  // namespace bigmul::detail::accelerator

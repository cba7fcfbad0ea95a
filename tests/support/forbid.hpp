// Pages that fault when they are touched.
#pragma once

#include <cstddef>

#ifdef _WIN32
#include <memoryapi.h>
#undef near  // names that Windows keeps from its 16-bit days
#undef far
#else
#include <sys/mman.h>
#endif

namespace bigmul::test {

inline bool forbid_pages(void* data, std::size_t bytes) {
#ifdef _WIN32
  DWORD before = 0;
  return VirtualProtect(data, bytes, PAGE_NOACCESS, &before) != 0;
#else
  return mprotect(data, bytes, PROT_NONE) == 0;
#endif
}

}  // namespace bigmul::test

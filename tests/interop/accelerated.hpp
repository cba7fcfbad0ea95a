// The accelerator, opened privately. GMP's own calls then never reach it, just as if GMP had been
// linked with -Bsymbolic-functions.
#pragma once

#include <dlfcn.h>

#include <stdexcept>

// gmp.h defines each function's name as a macro for its symbol.
#define SYMBOL_OF(function) QUOTED(function)
#define QUOTED(symbol) #symbol

namespace bigmul::test {

template <class Function>
Function* accelerated(const char* symbol) {
  static void* const library = dlopen(BIGMUL_ACCELERATOR, RTLD_NOW | RTLD_LOCAL);
  void* const address = library == nullptr ? nullptr : dlsym(library, symbol);
  if (address == nullptr) throw std::runtime_error(dlerror());  // NOLINT(concurrency-mt-unsafe)
  return reinterpret_cast<Function*>(address);
}

}  // namespace bigmul::test

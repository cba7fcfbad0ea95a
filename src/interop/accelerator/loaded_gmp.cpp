#include "interop/accelerator/loaded_gmp.hpp"

#include <dlfcn.h>
#include <link.h>

#include <array>
#include <charconv>
#include <climits>
#include <cstddef>
#include <cstring>
#include <string_view>

namespace bigmul::detail::accelerator {
namespace {

using Path = std::array<char, PATH_MAX>;

// Copies the path of the loaded object at `index`, or returns false past the last. Objects are
// taken one at a time because the loader's callback must not call dlopen, and memory may be short.
bool loaded_path(std::size_t index, Path& path) {
  struct Search {
    std::size_t to_skip;
    Path& path;
  } search{index, path};
  const auto visit = [](dl_phdr_info* object, std::size_t /*size*/, void* context) {
    auto& [to_skip, found] = *static_cast<Search*>(context);
    if (to_skip-- != 0) return 0;
    found[std::string_view(object->dlpi_name).copy(found.data(), found.size() - 1)] = '\0';
    return 1;
  };
  return dl_iterate_phdr(visit, &search) != 0;
}

int major_version(void* library) {
  int major = 0;
  if (const auto* version = static_cast<const char* const*>(dlsym(library, "__gmp_version"))) {
    std::from_chars(*version, *version + std::strlen(*version), major);
  }
  return major;
}

}  // namespace

GmpDefinition find_in_gmp(const char* symbol) noexcept {
  Path path;
  for (std::size_t index = 0; loaded_path(index, path); ++index) {
    // The program has no path, and a search from it would come back to the accelerator.
    void* const library = path[0] == '\0' ? nullptr : dlopen(path.data(), RTLD_LAZY | RTLD_NOLOAD);
    if (library == nullptr) continue;
    // Whatever has GMP's products has its sums, and no copy of the accelerator does.
    if (dlsym(library, "__gmpn_add_n") != nullptr) {
      if (void* const address = dlsym(library, symbol)) return {address, major_version(library)};
    }
    dlclose(library);
  }
  return {};
}

}  // namespace bigmul::detail::accelerator

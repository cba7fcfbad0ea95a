// Loads, uses and closes the plug-in that it is given, several times. The library's code must
// outlast each dlclose, as its threads and caches do.
#include <dlfcn.h>

#include <cstdio>

int main(int argc, char** argv) {
  using Version = const char* (*)();
  if (argc != 2) return std::puts("usage: host PLUGIN"), 2;
  for (int round = 0; round < 3; ++round) {
    void* const plugin = dlopen(argv[1], RTLD_NOW);
    if (plugin == nullptr) return std::puts(dlerror()), 1;  // NOLINT(concurrency-mt-unsafe)
    const Version version = reinterpret_cast<Version (*)()>(dlsym(plugin, "work"))();
    if (version == nullptr) return std::puts("the product failed"), 1;
    dlclose(plugin);
    Dl_info place{};
    if (dladdr(reinterpret_cast<void*>(version), &place) == 0 || *version() == '\0') {
      return std::puts("the library was unloaded"), 1;
    }
  }
}

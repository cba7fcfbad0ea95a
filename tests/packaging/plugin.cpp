// A plug-in that leaves the library's threads running and its caches full.
#include <bigmul/bigmul.h>

#include <cstdint>
#include <cstdlib>

using Version = const char* (*)();

// Returns a function of the library's, or null if the product failed.
extern "C" Version work() {
  constexpr std::size_t kLimbs = 200'000;
  auto* const limbs = static_cast<std::uint64_t*>(std::calloc(3 * kLimbs, sizeof(std::uint64_t)));
  if (limbs == nullptr) return nullptr;
  limbs[kLimbs - 1] = 3;
  bigmul_set_threads(2);
  const bool right =
      bigmul_sqr(limbs + kLimbs, limbs, kLimbs) == BIGMUL_OK && limbs[3 * kLimbs - 2] == 9;
  std::free(limbs);
  return right ? bigmul_version : nullptr;
}

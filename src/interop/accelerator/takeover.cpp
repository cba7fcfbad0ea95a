#include "interop/accelerator/takeover.hpp"

#include <bigmul/runtime.hpp>
#include <charconv>
#include <cstdio>
#include <cstdlib>
#include <limits>
#include <string_view>

#include "interop/accelerator/loaded_gmp.hpp"

namespace bigmul::detail::accelerator {
namespace {

constexpr GmpSize kNever = std::numeric_limits<GmpSize>::max();

void set_threads_from_environment() {
  const char* const text = std::getenv("BIGMUL_GMP_THREADS");  // NOLINT(concurrency-mt-unsafe)
  if (text == nullptr) return;
  const std::string_view digits(text);
  unsigned count = 1;
  const auto [stop, error] = std::from_chars(text, text + digits.size(), count);
  if (error == std::errc() && *stop == '\0') set_threads(count);
}

}  // namespace

constinit std::array<std::atomic<GmpSize>, kJobCount> least_sizes{};

void* set_up(const char* symbol) {
  const GmpDefinition gmp = find_in_gmp(symbol);
  if (gmp.address == nullptr) return nullptr;
  std::array<GmpSize, kJobCount> sizes;
  sizes.fill(kNever);
  try {
    for (std::size_t i = 0; i < kJobCount; ++i)
      sizes[i] = takeover_size(static_cast<Job>(i), kernels());
    set_threads_from_environment();
  } catch (const std::exception&) {  // such as a bad BIGMUL_KERNEL: everything stays with GMP
  }
  // The wrapped products are internal to GMP, so their contract is trusted only in version 6.
  if (gmp.major_version != 6) sizes[static_cast<std::size_t>(Job::wrapped)] = kNever;
  std::ranges::copy(sizes, least_sizes.begin());
  return gmp.address;
}

void abort_for_lack_of(const char* symbol) {
  std::fprintf(stderr, "libbigmul-gmp.so: %s was called, but no GMP is loaded\n", symbol);
  std::abort();
}

}  // namespace bigmul::detail::accelerator

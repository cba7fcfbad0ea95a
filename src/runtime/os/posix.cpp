// Linux, macOS and their relatives.
#ifndef _WIN32

#include <fcntl.h>
#include <pthread.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

// macOS declares getentropy here, and musl only in <unistd.h>.
#if __has_include(<sys/random.h>)
#include <sys/random.h>
#endif

#if __has_include(<linux/membarrier.h>)
#include <linux/membarrier.h>
#include <sys/syscall.h>
#endif

#include <algorithm>
#include <cstdint>
#include <initializer_list>

#include "runtime/os.hpp"

namespace bigmul::detail::os {
namespace {

std::size_t bytes_to_huge_page(const void* address) {
  return -reinterpret_cast<std::uintptr_t>(address) % kHugePage;
}

// Whether a mapping may count against a limit even if it has no pages. Only Linux is asked.
[[maybe_unused]] bool mappings_are_limited() {
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    rlimit limit{};
    if (getrlimit(resource, &limit) != 0 || limit.rlim_cur != RLIM_INFINITY) return true;
  }
  const int descriptor = open("/proc/sys/vm/overcommit_memory", O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) return true;
  char mode = 0;
  const bool overcommits = read(descriptor, &mode, 1) == 1 && mode != '2';
  close(descriptor);
  return !overcommits;
}

}  // namespace

std::byte* map_pages(std::size_t bytes) noexcept {
  const bool huge = bytes >= kHugePage;
  const std::size_t slack = huge ? kHugePage : 0;
  int flags = MAP_PRIVATE | MAP_ANONYMOUS;
#ifdef MAP_POPULATE
  if (!huge) flags |= MAP_POPULATE;  // one call is cheaper than a fault for each small page
#endif
  void* const raw = mmap(nullptr, bytes + slack, PROT_READ | PROT_WRITE, flags, -1, 0);
  if (raw == MAP_FAILED) return nullptr;  // NOLINT(performance-no-int-to-ptr)
  auto* data = static_cast<std::byte*>(raw);
  if (huge) {
    const std::size_t head = bytes_to_huge_page(data);
    if (head != 0) munmap(data, head);
    data += head;
    munmap(data + bytes, slack - head);
    prefer_huge_pages(data, bytes);
  }
  return data;
}

void unmap_pages(std::byte* data, std::size_t bytes) noexcept { munmap(data, bytes); }

bool offer_pages([[maybe_unused]] std::byte* data, [[maybe_unused]] std::size_t bytes) noexcept {
#ifdef MADV_FREE
  return !mappings_are_limited() && madvise(data, bytes, MADV_FREE) == 0;
#else
  return false;
#endif
}

void prefer_huge_pages([[maybe_unused]] void* data, [[maybe_unused]] std::size_t bytes) noexcept {
#ifdef MADV_HUGEPAGE
  const std::size_t head = bytes_to_huge_page(data);
  if (bytes < head + kHugePage) return;
  madvise(static_cast<std::byte*>(data) + head, (bytes - head) / kHugePage * kHugePage,
          MADV_HUGEPAGE);
#endif
}

bool fence_every_thread() noexcept {
#if __has_include(<linux/membarrier.h>)
  return syscall(SYS_membarrier, MEMBARRIER_CMD_REGISTER_PRIVATE_EXPEDITED, 0, 0) == 0 &&
         syscall(SYS_membarrier, MEMBARRIER_CMD_PRIVATE_EXPEDITED, 0, 0) == 0;
#else
  return false;
#endif
}

bool on_fork(void (*before)(), void (*in_parent)(), void (*in_child)()) noexcept {
  return pthread_atfork(before, in_parent, in_child) == 0;
}

std::size_t second_level_cache_bytes() noexcept {
#ifdef _SC_LEVEL2_CACHE_SIZE
  return static_cast<std::size_t>(std::max(sysconf(_SC_LEVEL2_CACHE_SIZE), 0L));
#else
  return 0;
#endif
}

bool read_entropy(std::span<std::byte> bytes) noexcept {
  return getentropy(bytes.data(), bytes.size()) == 0;
}

}  // namespace bigmul::detail::os

#endif

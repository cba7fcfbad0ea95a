// Windows, by MinGW-w64.
#ifdef _WIN32

#define _CRT_RAND_S
#include <windows.h>

#include <algorithm>
#include <array>
#include <cstdlib>

#include "runtime/os.hpp"

namespace bigmul::detail::os {
namespace {

// Lest two threads that each give up a part of one allocation both release the whole.
constinit SRWLOCK unmapping = SRWLOCK_INIT;

// The pages from `address` on that belong to one allocation and are in one state.
MEMORY_BASIC_INFORMATION region_at(const void* address) {
  MEMORY_BASIC_INFORMATION region{};
  VirtualQuery(address, &region, sizeof region);
  return region;
}

bool is_all_decommitted(void* allocation) {
  const MEMORY_BASIC_INFORMATION first = region_at(allocation);
  const void* const next = static_cast<std::byte*>(allocation) + first.RegionSize;
  return first.State == MEM_RESERVE && region_at(next).AllocationBase != allocation;
}

// FreeLibrary then leaves the library in place, as -z nodelete has dlclose do.
[[gnu::constructor]] void stay_loaded() {
  HMODULE module = nullptr;
  GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_PIN | GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS,
                     reinterpret_cast<const wchar_t*>(&unmapping), &module);
}

}  // namespace

std::byte* map_pages(std::size_t bytes) noexcept {
  return static_cast<std::byte*>(
      VirtualAlloc(nullptr, bytes, MEM_RESERVE | MEM_COMMIT, PAGE_READWRITE));
}

// Windows releases only whole allocations. So a part gives up its memory at once, and its addresses
// when the last part does.
void unmap_pages(std::byte* data, std::size_t bytes) noexcept {
  AcquireSRWLockExclusive(&unmapping);
  while (bytes != 0) {
    const MEMORY_BASIC_INFORMATION region = region_at(data);
    const std::size_t part = std::min<std::size_t>(bytes, region.RegionSize);
    VirtualFree(data, part, MEM_DECOMMIT);
    if (is_all_decommitted(region.AllocationBase)) {
      VirtualFree(region.AllocationBase, 0, MEM_RELEASE);
    }
    data += part;
    bytes -= part;
  }
  ReleaseSRWLockExclusive(&unmapping);
}

// Reset pages would still count against the limit on committed memory.
bool offer_pages(std::byte* /*data*/, std::size_t /*bytes*/) noexcept { return false; }

// Large pages need a privilege that few accounts have.
void prefer_huge_pages(void* /*data*/, std::size_t /*bytes*/) noexcept {}

bool fence_every_thread() noexcept {
  FlushProcessWriteBuffers();
  return true;
}

bool on_fork(void (* /*before*/)(), void (* /*in_parent*/)(), void (* /*in_child*/)()) noexcept {
  return true;
}

std::size_t second_level_cache_bytes() noexcept {
  // A record for each core and each cache of at most 64 processors.
  std::array<SYSTEM_LOGICAL_PROCESSOR_INFORMATION, 512> records{};
  DWORD size = sizeof records;
  if (GetLogicalProcessorInformation(records.data(), &size) == 0) return 0;
  for (const auto& record : std::span(records).first(size / sizeof records[0])) {
    if (record.Relationship == RelationCache && record.Cache.Level == 2) return record.Cache.Size;
  }
  return 0;
}

// rand_s reads the system's secure generator, and unlike BCryptGenRandom adds no library to a link.
bool read_entropy(std::span<std::byte> bytes) noexcept {
  return std::ranges::all_of(bytes, [](std::byte& byte) {
    unsigned word = 0;
    if (rand_s(&word) != 0) return false;
    byte = static_cast<std::byte>(word);
    return true;
  });
}

}  // namespace bigmul::detail::os

#endif

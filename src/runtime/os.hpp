// What the library asks of the operating system, beside runtime/file.hpp. os/ has an answer for
// each family of systems, and the others' compile to nothing.
#pragma once

#include <cstddef>
#include <span>

namespace bigmul::detail::os {

inline constexpr std::size_t kPageGranule = std::size_t{64} << 10;  // a multiple of every page size
inline constexpr std::size_t kHugePage = std::size_t{2} << 20;

// Fresh pages, or null. `bytes` is a multiple of kPageGranule, and of kHugePage if it is as large.
std::byte* map_pages(std::size_t bytes) noexcept;

// Takes any run of whole granules, even one that is part of a mapping or spans several.
void unmap_pages(std::byte* data, std::size_t bytes) noexcept;

// Lets the system take back these pages whenever it wants them, until each is next written. False
// if it cannot, or if keeping them mapped could make another allocation fail.
bool offer_pages(std::byte* data, std::size_t bytes) noexcept;

// Only advice, for the huge pages that lie wholly within the range.
void prefer_huge_pages(void* data, std::size_t bytes) noexcept;

// Acts as a full memory fence in every thread of the process. False if the system has no such call.
bool fence_every_thread() noexcept;

// As pthread_atfork, and any handler may be null. Where there is no fork, it has nothing to do.
bool on_fork(void (*before)(), void (*in_parent)(), void (*in_child)()) noexcept;

// Whether a thread's thread_local variables are still there while the destructors of its keys run.
// On macOS and MinGW they are themselves freed by such a destructor, which may come first.
#if defined(__APPLE__) || defined(_WIN32)
inline constexpr bool kThreadLocalsOutliveKeys = false;
#else
inline constexpr bool kThreadLocalsOutliveKeys = true;
#endif

// Zero if it is not known.
std::size_t second_level_cache_bytes() noexcept;

// Fills at most 256 bytes with the system's entropy. False, with errno set, if it cannot.
[[nodiscard]] bool read_entropy(std::span<std::byte> bytes) noexcept;

// Returns once what was written would survive a power cut. False, with errno set, if it cannot.
[[nodiscard]] bool sync_to_disk(int descriptor) noexcept;

}  // namespace bigmul::detail::os

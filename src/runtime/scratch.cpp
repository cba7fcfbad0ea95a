#include "runtime/scratch.hpp"

#include <sys/mman.h>

#include <bigmul/runtime.hpp>

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <limits>
#include <new>
#include <optional>

#include "runtime/cache.hpp"
#include "runtime/locks.hpp"

namespace bigmul::detail {
namespace {

// Below this the heap recycles memory without a lock or a system call. Blocks much larger would, a
// few at a time, pass the 128 KiB at which glibc trims the heap, and be faulted in on every use.
constexpr std::size_t kLargeBytes = std::size_t{32} << 10;
constexpr std::size_t kHugePage = std::size_t{2} << 20;
constexpr std::size_t kSmallGranule = std::size_t{64} << 10;  // a multiple of every page size

constinit std::atomic<std::size_t> mapped_bytes = 0;

std::size_t padding_to(const std::byte* address, std::size_t alignment) {
  return -reinterpret_cast<std::uintptr_t>(address) % alignment;
}

struct Mapping {
  std::byte* data = nullptr;
  std::size_t bytes = 0;
};

std::optional<Mapping> map(std::size_t least_bytes) {
  if (least_bytes > std::numeric_limits<std::size_t>::max() / 2) return std::nullopt;
  const bool huge = least_bytes >= kHugePage / 2;
  const std::size_t bytes = round_up(least_bytes, huge ? kHugePage : kSmallGranule);
  const std::size_t slack = huge ? kHugePage : 0;
  int flags = MAP_PRIVATE | MAP_ANONYMOUS;
#ifdef MAP_POPULATE
  if (!huge) flags |= MAP_POPULATE;  // one call is cheaper than a fault for each small page
#endif
  void* const raw = mmap(nullptr, bytes + slack, PROT_READ | PROT_WRITE, flags, -1, 0);
  if (raw == MAP_FAILED) return std::nullopt;  // NOLINT(performance-no-int-to-ptr)
  auto* data = static_cast<std::byte*>(raw);
  if (huge) {
    const std::size_t head = padding_to(data, kHugePage);
    if (head != 0) munmap(data, head);
    data += head;
    munmap(data + bytes, slack - head);
    prefer_huge_pages(data, bytes);
  }
  mapped_bytes += bytes;
  return Mapping{data, bytes};
}

void unmap(Mapping mapping) {
  munmap(mapping.data, mapping.bytes);
  mapped_bytes -= mapping.bytes;
}

// Idle mappings, oldest first.
class Pool {
 public:
  constexpr explicit Pool(std::size_t capacity_bytes) : capacity_bytes_(capacity_bytes) {}

  // The smallest idle mapping whose size is in [least_bytes, most_bytes].
  std::optional<Mapping> take(std::size_t least_bytes, std::size_t most_bytes) {
    const auto lock = hold(Lock::scratch);
    std::optional<std::size_t> best;
    for (std::size_t i = 0; i < count_; ++i) {
      const std::size_t bytes = idle_[i].bytes;
      if (bytes >= least_bytes && bytes <= (best ? idle_[*best].bytes : most_bytes)) best = i;
    }
    if (!best) return std::nullopt;
    return remove(*best);
  }

  void give(Mapping mapping) {
    if (mapping.bytes > capacity_bytes_) return unmap(mapping);
    const auto lock = hold(Lock::scratch);
    while (count_ == idle_.size() || idle_bytes_ + mapping.bytes > capacity_bytes_) {
      unmap(remove(0));
    }
    idle_[count_++] = mapping;
    idle_bytes_ += mapping.bytes;
  }

  void release() noexcept {
    const auto lock = hold(Lock::scratch);
    while (count_ != 0) unmap(remove(count_ - 1));
  }

 private:
  Mapping remove(std::size_t index) {
    const Mapping mapping = idle_[index];
    std::copy(idle_.begin() + index + 1, idle_.begin() + count_, idle_.begin() + index);
    --count_;
    idle_bytes_ -= mapping.bytes;
    return mapping;
  }

  std::array<Mapping, 128> idle_{};
  std::size_t count_ = 0;
  std::size_t idle_bytes_ = 0;
  std::size_t capacity_bytes_;
};

constinit Pool brief_pool(kBriefCacheBytes);
constinit Pool lasting_pool(kLastingCacheBytes);

Mapping acquire(std::size_t bytes, Tenure tenure) {
  if (tenure == Tenure::brief) {
    if (const auto idle = brief_pool.take(bytes, std::numeric_limits<std::size_t>::max())) {
      return *idle;
    }
    brief_pool.release();  // every idle block has been outgrown
  } else if (const auto idle = lasting_pool.take(bytes, 2 * bytes)) {
    return *idle;
  }
  if (const auto fresh = map(bytes)) return *fresh;
  release_memory();
  if (const auto fresh = map(bytes)) return *fresh;
  throw std::bad_alloc();
}

}  // namespace

std::size_t mapped_scratch_bytes() { return mapped_bytes; }

void prefer_huge_pages([[maybe_unused]] void* data, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  auto* const start = static_cast<std::byte*>(data);
  const std::size_t head = padding_to(start, kHugePage);
  if (bytes < head + kHugePage) return;
  madvise(start + head, (bytes - head) / kHugePage * kHugePage, MADV_HUGEPAGE);
#endif
}

Block::Block(std::size_t bytes, Tenure tenure) : tenure_(tenure) {
  if (bytes < kLargeBytes) {
    // Aligning by hand is several times cheaper than the heap's aligned allocation.
    base_ = static_cast<std::byte*>(::operator new(bytes + kCacheLine - 1));
    data_ = base_ + padding_to(base_, kCacheLine);
  } else {
    const Mapping mapping = acquire(bytes, tenure);
    base_ = data_ = mapping.data;
    mapped_bytes_ = mapping.bytes;
  }
}

void Block::release() noexcept {
  if (mapped_bytes_ == 0) return ::operator delete(base_);
  (tenure_ == Tenure::brief ? brief_pool : lasting_pool).give({base_, mapped_bytes_});
}

}  // namespace bigmul::detail

// Tables go first, since their blocks return to the pools.
void bigmul::release_memory() noexcept {
  detail::Cache::release_all();
  detail::brief_pool.release();
  detail::lasting_pool.release();
}

#include "runtime/scratch.hpp"

#include <bigmul/runtime.hpp>

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <limits>
#include <new>
#include <optional>
#include <thread>

#include "runtime/cache.hpp"
#include "runtime/idle_ranges.hpp"
#include "runtime/locks.hpp"
#include "runtime/os.hpp"
#include "runtime/threads.hpp"

namespace bigmul::detail {
namespace {

using os::kHugePage;
using os::kPageGranule;

// Below this the heap recycles memory without a lock or a system call. Blocks much larger would, a
// few at a time, pass the 128 KiB at which glibc trims the heap, and be faulted in on every use.
constexpr std::size_t kLargeBytes = std::size_t{32} << 10;
constexpr std::size_t kAnyBytes = std::numeric_limits<std::size_t>::max();

constinit std::atomic<std::size_t> mapped_bytes = 0;

std::size_t padding_to(const std::byte* address, std::size_t alignment) {
  return -reinterpret_cast<std::uintptr_t>(address) % alignment;
}

std::size_t mapped_size(std::size_t least_bytes) {
  return round_up(least_bytes, least_bytes >= kHugePage / 2 ? kHugePage : kPageGranule);
}

std::optional<Mapping> map(std::size_t least_bytes) {
  const std::size_t bytes = mapped_size(least_bytes);
  std::byte* const data = os::map_pages(bytes);
  if (data == nullptr) return std::nullopt;
  mapped_bytes += bytes;
  return Mapping{data, bytes};
}

void unmap(Mapping mapping) {
  os::unmap_pages(mapping.data, mapping.bytes);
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

// The last brief block that was too large for its pool. Faulting it in again would add up to a
// third to the next such product, so it stays mapped, but the system may take its pages at any
// time.
constinit Pool offered_pool(kAnyBytes);

// Serves in place of the pools while it has users. Writing to memory that is in another core's
// cache is slow, so a small block waits for the thread that freed it, until a large one is needed.
class Recycler {
 public:
  [[nodiscard]] bool in_use() const { return users_.load(std::memory_order_relaxed) != 0; }

  void join() {
    const auto lock = hold(Lock::scratch);
    ++users_;
  }

  // Returns whether others remain.
  bool leave() {
    const auto lock = hold(Lock::scratch);
    return --users_ != 0;
  }

  std::optional<Mapping> take(std::size_t bytes) {
    const auto lock = hold(Lock::scratch);
    if (IdleRanges* const own = own_ranges(bytes)) {
      if (const auto mapping = own->take_lowest(bytes)) return mapping;
      if (const auto mapping = idle_.take_lowest(bytes)) return mapping;
    }
    gather();
    return idle_.take_lowest(bytes);
  }

  void give(Mapping mapping) {
    const auto lock = hold(Lock::scratch);
    if (!in_use()) return unmap(mapping);
    IdleRanges* const own = own_ranges(mapping.bytes);
    if (!(own != nullptr ? *own : idle_).add(mapping)) unmap(mapping);
  }

  // Hands up to `bytes` to receive(mapping), which is called without the lock.
  template <class Receive>
  void shed(std::size_t bytes, const Receive& receive) {
    while (const auto mapping = take_highest(bytes)) {
      bytes -= mapping->bytes;
      receive(*mapping);
    }
  }

 private:
  std::optional<Mapping> take_highest(std::size_t most_bytes) {
    const auto lock = hold(Lock::scratch);
    gather();
    if (most_bytes == 0 || idle_.bytes() == 0) return std::nullopt;
    return idle_.take_highest(most_bytes);
  }

  // Null for a large block, or if there are too many threads.
  IdleRanges* own_ranges(std::size_t bytes) {
    constexpr std::size_t kCachedBytes = std::size_t{8} << 20;
    if (bytes > kCachedBytes || thread_count() == 1) return nullptr;
    const std::thread::id self = std::this_thread::get_id();
    std::size_t i = 0;
    while (i < owner_count_ && owners_[i].thread != self) ++i;
    if (i == owners_.size()) return nullptr;
    if (i == owner_count_) owners_[owner_count_++].thread = self;
    return &owners_[i].idle;
  }

  void gather() {
    while (owner_count_ != 0) {
      for (IdleRanges& own = owners_[--owner_count_].idle; own.bytes() != 0;) {
        const Mapping mapping = own.take_highest(kAnyBytes);
        if (!idle_.add(mapping)) unmap(mapping);
      }
    }
  }

  struct Owner {
    std::optional<std::thread::id> thread;
    IdleRanges idle;
  };

  std::atomic<std::size_t> users_ = 0;  // changed only under the lock
  IdleRanges idle_;
  std::array<Owner, 64> owners_{};
  std::size_t owner_count_ = 0;
};

constinit Recycler recycler;

Mapping map_or_throw(std::size_t bytes) {
  if (const auto fresh = map(bytes)) return *fresh;
  release_memory();
  if (const auto fresh = map(bytes)) return *fresh;
  throw std::bad_alloc();
}

// If there are several threads, they share the page faults. Left alone, the first tile of a
// transform would fault in every row while the others waited.
Mapping map_for_use(std::size_t bytes) {
  constexpr std::size_t kLeastPage = 4096;  // for a system that grants no huge ones
  const Mapping fresh = map_or_throw(bytes);
  if (thread_count() == 1 || fresh.bytes < 2 * kHugePage) return fresh;
  try {
    parallel_for(true, fresh.bytes / kHugePage, [&](std::size_t page) {
      std::byte* const start = fresh.data + page * kHugePage;
      for (std::size_t at = 0; at < kHugePage; at += kLeastPage) start[at] = std::byte{0};
    });
  } catch (...) {
    unmap(fresh);
    throw;
  }
  return fresh;
}

Mapping from_pool(std::size_t bytes, Tenure tenure) {
  if (tenure == Tenure::brief) {
    Pool& pool = bytes > kBriefCacheBytes ? offered_pool : brief_pool;
    if (const auto idle = pool.take(bytes, kAnyBytes)) return *idle;
    pool.release();  // every idle block has been outgrown
    brief_pool.release();
  } else if (const auto idle = lasting_pool.take(bytes, 2 * bytes)) {
    return *idle;
  }
  return map_for_use(bytes);
}

void to_pool(Mapping mapping, Tenure tenure) {
  if (tenure == Tenure::lasting) return lasting_pool.give(mapping);
  if (mapping.bytes <= kBriefCacheBytes) return brief_pool.give(mapping);
  offered_pool.release();
  if (!os::offer_pages(mapping.data, mapping.bytes)) return unmap(mapping);
  offered_pool.give(mapping);
}

Mapping acquire(std::size_t bytes, Tenure tenure) {
  if (bytes > kAnyBytes / 2) throw std::bad_alloc();
  if (!recycler.in_use()) return from_pool(bytes, tenure);
  bytes = round_up(bytes, kPageGranule);
  if (const auto idle = recycler.take(bytes)) return *idle;
  recycler.shed(mapped_size(bytes), unmap);
  return map_for_use(bytes);
}

}  // namespace

std::size_t mapped_scratch_bytes() { return mapped_bytes; }

void prefer_huge_pages(void* data, std::size_t bytes) { os::prefer_huge_pages(data, bytes); }

void require_mappable(std::size_t bytes) { unmap(map_or_throw(bytes)); }

Recycling::Recycling(std::size_t bytes) : reserved_bytes_(round_up(bytes, kPageGranule)) {
  offered_pool.release();
  const Mapping reserve = from_pool(reserved_bytes_, Tenure::brief);
  recycler.join();
  recycler.give(reserve);
}

Recycling::~Recycling() {
  if (recycler.leave()) {
    give_up(reserved_bytes_);
  } else {
    recycler.shed(kAnyBytes, [](Mapping mapping) { brief_pool.give(mapping); });
  }
}

void Recycling::give_up(std::size_t bytes) {
  bytes = std::min(round_up(bytes, kPageGranule), reserved_bytes_);
  reserved_bytes_ -= bytes;
  recycler.shed(bytes, unmap);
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

void Block::shrink(std::size_t bytes) {
  const std::size_t kept = round_up(std::max<std::size_t>(bytes, 1), kPageGranule);
  if (kept >= mapped_bytes_ || !recycler.in_use()) return;
  recycler.give({base_ + kept, mapped_bytes_ - kept});
  mapped_bytes_ = kept;
}

void Block::release() noexcept {
  if (mapped_bytes_ == 0) return ::operator delete(base_);
  if (recycler.in_use()) return recycler.give({base_, mapped_bytes_});
  to_pool({base_, mapped_bytes_}, tenure_);
}

}  // namespace bigmul::detail

// Tables go first, since their blocks return to the pools.
void bigmul::release_memory() noexcept {
  detail::Cache::release_all();
  detail::recycler.shed(detail::kAnyBytes, detail::unmap);
  detail::brief_pool.release();
  detail::lasting_pool.release();
  detail::offered_pool.release();
}

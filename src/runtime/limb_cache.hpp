// Heap blocks of limbs, of which each thread keeps a few for reuse. On a short value the heap takes
// longer than the arithmetic.
//
// Every block comes from operator new and carries no bookkeeping. So any thread may give back any
// block, and operator delete may free it instead, as programs built on older headers do.
#pragma once

#include <algorithm>
#include <array>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <new>

#include "runtime/types.hpp"

namespace bigmul::detail {

// The sizes of the blocks that are kept. Each is a quarter more than the last, and odd, which
// leaves no padding after the heap's own header.
inline constexpr auto kShelfLimbs = [] {
  std::array<std::size_t, 22> sizes = {5};
  for (std::size_t i = 1; i < sizes.size(); ++i) sizes[i] = (sizes[i - 1] * 5 / 4 + 2) | 1;
  return sizes;
}();
inline constexpr std::size_t kMaxCachedLimbs = kShelfLimbs.back();

// How many blocks of one size a thread keeps: 4 KiB of them, or two.
constexpr std::size_t shelf_depth(std::size_t limbs) {
  return std::max<std::size_t>(512 / limbs, 2);
}

// One thread's idle blocks, as a stack for each size, linked through their first limbs.
//
// release_memory empties it from any thread, yet its owner takes no lock and runs no atomic
// instruction. The owner sets `busy_` and then reads `open_`. The other clears `open_`, has the
// system put a memory fence into every running thread, and then waits while `busy_` is set.
class LimbCache {
 public:
  // A block of at least `size` limbs, which are at most kMaxCachedLimbs. Throws std::bad_alloc.
  [[gnu::always_inline]] static Limbs take(std::size_t size) {
    const std::size_t shelf = kShelfFor[size];
    Limb* block = of_this_thread().pop(shelf);
    if (block == nullptr) [[unlikely]] {
      block = static_cast<Limb*>(::operator new(kShelfLimbs[shelf] * sizeof(Limb)));
    }
    return {block, kShelfLimbs[shelf]};
  }

  // Ends the use of a block. `size` is at least what was asked of take, and at most what it gave.
  [[gnu::always_inline]] static void give(Limb* block, std::size_t size) noexcept {
    if (!of_this_thread().push(kShelfFor[size], block)) [[unlikely]] {
      open_or_free(block);
    }
  }

  // Whether this process keeps blocks at all. It does not if a sanitizer watches the heap.
  static bool is_enabled() noexcept;

 private:
  friend class LimbCacheList;

  struct Shelf {
    Limb* top = nullptr;
    std::size_t room = 0;  // for more blocks
  };

  static constexpr auto kShelfFor = [] {
    std::array<std::uint8_t, kMaxCachedLimbs + 1> shelves{};
    for (std::size_t size = 1; size < shelves.size(); ++size) {
      shelves[size] = shelves[size - 1];
      if (size > kShelfLimbs[shelves[size]]) ++shelves[size];
    }
    return shelves;
  }();

  [[gnu::always_inline]] static LimbCache& of_this_thread() noexcept {
    static constinit thread_local LimbCache cache;
    LimbCache* address = &cache;
    __asm__("" : "+r"(address));  // lest the compiler look it up again on the slow path
    return *address;
  }

  // Returns whether the shelves may be used until leave().
  bool enter() noexcept {
    busy_.store(true, std::memory_order_relaxed);
    std::atomic_signal_fence(std::memory_order_seq_cst);
    return open_.load(std::memory_order_relaxed);
  }
  void leave() noexcept { busy_.store(false, std::memory_order_release); }

  static Limb* unstack(Shelf& shelf) noexcept {
    Limb* const block = shelf.top;
    std::memcpy(&shelf.top, block, sizeof shelf.top);
    ++shelf.room;
    return block;
  }

  [[gnu::always_inline]] Limb* pop(std::size_t index) noexcept {
    Shelf& shelf = shelves_[index];
    Limb* const block = enter() && shelf.top != nullptr ? unstack(shelf) : nullptr;
    leave();
    return block;
  }

  [[gnu::always_inline]] bool push(std::size_t index, Limb* block) noexcept {
    Shelf& shelf = shelves_[index];
    const bool kept = enter() && shelf.room != 0;
    if (kept) [[likely]] {
      std::memcpy(block, &shelf.top, sizeof shelf.top);
      shelf = {block, shelf.room - 1};
    }
    leave();
    return kept;
  }

  // Frees the block, and opens this thread's cache for the next if it is closed and may open.
  static void open_or_free(Limb* block) noexcept;

  // Frees every block. The owner is the caller, or has been shut out.
  void empty() noexcept;

  std::atomic<bool> busy_ = false;
  std::atomic<bool> open_ = false;
  bool retired_ = false;  // its thread is ending
  LimbCache* next_ = nullptr;
  std::array<Shelf, kShelfLimbs.size()> shelves_{};
};

}  // namespace bigmul::detail

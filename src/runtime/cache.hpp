// How memory that is kept between calls reaches release_memory.
#pragma once

#include <array>
#include <atomic>
#include <cstddef>
#include <memory>
#include <new>
#include <type_traits>
#include <utility>

#include "runtime/locks.hpp"

namespace bigmul::detail {

// The base of every cache. Declare a cache `constinit` at namespace scope: it is never destroyed,
// so callers' static constructors and destructors may use it.
class Cache {
 public:
  Cache(const Cache&) = delete;
  Cache& operator=(const Cache&) = delete;

  static void release_all() noexcept;

 protected:
  constexpr Cache() = default;
  ~Cache() = default;

  // Call before first keeping anything. Further calls are cheap and do nothing.
  void enlist() noexcept;

 private:
  virtual void release() noexcept = 0;

  std::atomic<bool> enlisted_ = false;
  Cache* next_ = nullptr;
};

// One immutable table, built on first use and replaced when a caller needs a larger one. Callers
// share ownership, so neither growth nor release_memory takes a table from under them.
template <class Table>
class TableCache final : public Cache {
 public:
  using Pointer = std::shared_ptr<const Table>;

  constexpr TableCache() { static_assert(std::is_trivially_destructible_v<TableCache>); }

  // The cached table if suffices(table); otherwise build(cached table or null), which replaces it.
  // No lock is held while building, so `build` may use threads and other caches. Callers that race
  // each build a table.
  template <class Suffices, class Build>
  Pointer get(Suffices suffices, Build build) {
    Pointer table = current();
    if (table && suffices(*table)) return table;
    table = build(table.get());
    enlist();
    replace(table);
    return table;
  }

 private:
  Pointer current() {
    const auto lock = hold(Lock::tables);
    return slot();
  }
  // The old table is destroyed after the lock is given up.
  void replace(Pointer table) noexcept {
    const auto lock = hold(Lock::tables);
    slot().swap(table);
  }
  void release() noexcept override { replace(nullptr); }

  // A plain member, or even one in a union, would give the cache a destructor to run at exit.
  Pointer& slot() noexcept {
    if (slot_ == nullptr) slot_ = new (storage_.data()) Pointer();
    return *slot_;
  }

  alignas(Pointer) std::array<std::byte, sizeof(Pointer)> storage_{};
  Pointer* slot_ = nullptr;
};

}  // namespace bigmul::detail

#include "runtime/locks.hpp"

#include <array>
#include <new>

#include "runtime/os.hpp"
#include "runtime/types.hpp"

namespace bigmul::detail {
namespace {

struct alignas(kCacheLine) Slot {
  std::mutex mutex;
};

using Slots = std::array<Slot, static_cast<std::size_t>(Lock::scratch) + 1>;

// Made on first use and never destroyed, for callers' static constructors and destructors. A plain
// std::mutex would not do: MinGW's cannot be constinit, and that of macOS has a real destructor.
Slots& slots() {
  alignas(Slots) static std::array<std::byte, sizeof(Slots)> storage;
  static Slots& made = *new (storage.data()) Slots;
  return made;
}

void lock_all() {
  for (Slot& slot : slots()) slot.mutex.lock();
}

void unlock_all() {
  for (Slot& slot : slots()) slot.mutex.unlock();
}

[[gnu::constructor]] void guard_forks() { os::on_fork(lock_all, unlock_all, unlock_all); }

}  // namespace

std::unique_lock<std::mutex> hold(Lock lock) noexcept {
  return std::unique_lock(slots()[static_cast<std::size_t>(lock)].mutex);
}

}  // namespace bigmul::detail

#include "runtime/locks.hpp"

#include <pthread.h>

#include <array>

#include "runtime/types.hpp"

namespace bigmul::detail {
namespace {

struct alignas(kCacheLine) Slot {
  std::mutex mutex;
};

constinit std::array<Slot, static_cast<std::size_t>(Lock::scratch) + 1> slots;

void lock_all() {
  for (Slot& slot : slots) slot.mutex.lock();
}

void unlock_all() {
  for (Slot& slot : slots) slot.mutex.unlock();
}

[[gnu::constructor]] void guard_forks() { pthread_atfork(lock_all, unlock_all, unlock_all); }

}  // namespace

std::unique_lock<std::mutex> hold(Lock lock) noexcept {
  return std::unique_lock(slots[static_cast<std::size_t>(lock)].mutex);
}

}  // namespace bigmul::detail

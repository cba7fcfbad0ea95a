#include "runtime/cache.hpp"

namespace bigmul::detail {
namespace {

constinit std::atomic<Cache*> first_cache = nullptr;  // a list that only grows

}  // namespace

void Cache::enlist() noexcept {
  if (enlisted_.load(std::memory_order_relaxed) || enlisted_.exchange(true)) return;
  next_ = first_cache.load();
  while (!first_cache.compare_exchange_weak(next_, this)) {
  }
}

void Cache::release_all() noexcept {
  for (Cache* cache = first_cache.load(); cache != nullptr; cache = cache->next_) cache->release();
}

}  // namespace bigmul::detail

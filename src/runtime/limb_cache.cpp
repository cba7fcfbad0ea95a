#include "runtime/limb_cache.hpp"

#include <pthread.h>

#include <thread>

#include "runtime/cache.hpp"
#include "runtime/locks.hpp"
#include "runtime/os.hpp"

#ifdef __ELF__
// Null unless the heap is a sanitizer's, even if only the program was built with one.
extern "C" [[gnu::weak, gnu::visibility("default")]] int __sanitizer_get_ownership(
    const volatile void* block);
#endif

namespace bigmul::detail {
namespace {

// A sanitizer must see each block freed, if it is to report a later use. The exception is a
// ThreadSanitizer build of the library, which is there to check the cache too.
bool sanitizer_needs_blocks() {
#if defined(__SANITIZE_THREAD__)
  return false;
#elif defined(__SANITIZE_ADDRESS__)
  return true;
#elif defined(__ELF__)
  return __sanitizer_get_ownership != nullptr;
#else
  return false;
#endif
}

}  // namespace

// The caches that may hold blocks, under Lock::tables. A cache opens only between start and stop,
// so earlier constructors and later destructors simply use the heap.
class LimbCacheList final : public Cache {
 public:
  [[nodiscard]] bool is_running() const { return running_.load(std::memory_order_relaxed); }

  // A key ends each thread's cache, since a thread_local destructor aborts if memory is short.
  void start() {
    const auto lock = hold(Lock::tables);
    running_ = !sanitizer_needs_blocks() && pthread_key_create(&key_, retire) == 0;
  }

  // The key must not outlive the library's code. Threads can then end unseen, so none stays listed.
  void stop() {
    retire(&LimbCache::of_this_thread());
    const auto lock = hold(Lock::tables);
    if (running_.exchange(false)) pthread_key_delete(key_);
    first_ = nullptr;
  }

  // In the child of a fork, the other threads are gone and may have left their shelves half
  // changed.
  void forget_other_threads() {
    LimbCache& own = LimbCache::of_this_thread();
    const bool listed = unlink(own);
    first_ = nullptr;
    if (listed) link(own);
  }

  // Opens the caller's cache.
  void open(LimbCache& cache) {
    enlist();
    const auto lock = hold(Lock::tables);
    if (!is_running() || pthread_setspecific(key_, &cache) != 0) return;
    unlink(cache);
    cache.empty();
    link(cache);
    cache.open_ = true;
  }

 private:
  static void retire(void* own_cache) noexcept;

  // Without the fence, each other thread empties its own cache when it next gives back a block.
  void release() noexcept override {
    const auto lock = hold(Lock::tables);
    close(LimbCache::of_this_thread());
    for (LimbCache* cache = first_; cache != nullptr; cache = cache->next_) cache->open_ = false;
    if (first_ == nullptr || !os::fence_every_thread()) return;
    for (; first_ != nullptr; first_ = first_->next_) {
      while (first_->busy_.load(std::memory_order_acquire)) std::this_thread::yield();
      first_->empty();
    }
  }

  void close(LimbCache& own) {
    own.open_ = false;
    own.empty();
    unlink(own);
  }

  void link(LimbCache& cache) { cache.next_ = std::exchange(first_, &cache); }

  // Returns whether it was listed.
  bool unlink(const LimbCache& cache) {
    LimbCache** place = &first_;
    while (*place != nullptr && *place != &cache) place = &(*place)->next_;
    if (*place == nullptr) return false;
    *place = cache.next_;
    return true;
  }

  std::atomic<bool> running_ = false;
  pthread_key_t key_{};
  LimbCache* first_ = nullptr;
};

namespace {

constinit LimbCacheList list;

[[gnu::constructor]] void start_caches() {
  if (!os::kThreadLocalsOutliveKeys) return;
  if (os::on_fork(nullptr, nullptr, [] { list.forget_other_threads(); })) list.start();
}

[[gnu::destructor]] void stop_caches() { list.stop(); }

}  // namespace

void LimbCacheList::retire(void* own_cache) noexcept {
  auto& cache = *static_cast<LimbCache*>(own_cache);
  cache.retired_ = true;
  const auto lock = hold(Lock::tables);
  list.close(cache);
}

bool LimbCache::is_enabled() noexcept { return list.is_running(); }

void LimbCache::open_or_free(Limb* block) noexcept {
  ::operator delete(block);
  LimbCache& cache = of_this_thread();
  if (!cache.open_.load(std::memory_order_relaxed) && !cache.retired_ && is_enabled()) {
    list.open(cache);
  }
}

void LimbCache::empty() noexcept {
  for (std::size_t i = 0; i < shelves_.size(); ++i) {
    while (shelves_[i].top != nullptr) ::operator delete(unstack(shelves_[i]));
    shelves_[i].room = shelf_depth(kShelfLimbs[i]);
  }
}

}  // namespace bigmul::detail

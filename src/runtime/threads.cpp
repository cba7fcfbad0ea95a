#include "runtime/threads.hpp"

#include "runtime/stand_in.hpp"

#ifdef BIGMUL_THREADS

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <exception>

#include "runtime/arena.hpp"
#include "runtime/control_groups.hpp"
#include "runtime/locks.hpp"
#include "runtime/os.hpp"

// Present only in a program that is linked with ThreadSanitizer.
#ifdef __ELF__
extern "C" [[gnu::weak]] void __tsan_acquire(void* address);
extern "C" [[gnu::weak]] void __tsan_release(void* address);
#endif

namespace bigmul {
namespace detail {
namespace {

// There is one team for each thread count ever set, and none is destroyed. Its threads start with
// its first work.
struct Team {
  unsigned threads;
  Team* next;
  std::atomic<Arena*> arena = nullptr;
};

constinit std::atomic<Team*> current_team = nullptr;  // null for one thread

constinit Team stand_in_team{1, nullptr};
constinit TaskRunner stand_in_runner = nullptr;

// Guarded by Lock::threads.
constinit Team* teams = nullptr;
constinit bool threads_started = false;
constinit bool threads_lost = false;

// A child has none of oneTBB's threads, and may have its locks held for ever.
[[gnu::constructor]] void guard_forks() {
  os::on_fork(nullptr, nullptr, [] {
    threads_lost = threads_started;
    if (threads_lost) current_team = nullptr;
  });
}

Team* team_of(unsigned threads) {
  for (Team* team = teams; team != nullptr; team = team->next) {
    if (team->threads == threads) return team;
  }
  teams = new Team{threads, teams};
  return teams;
}

// Null for one thread, which is also what is left if the system refuses more.
Arena* current_arena() {
  Team* team = current_team;
  if (team == nullptr) return nullptr;
  if (Arena* const arena = team->arena) return arena;
  const auto lock = hold(Lock::threads);
  team = current_team;
  if (team == nullptr) return nullptr;
  threads_started = true;
  // While the host allows fewer threads than the team has, a smaller team stands in for it.
  if (const std::size_t allowed = allowed_threads(); allowed < team->threads) {
    if (allowed == 1) return nullptr;
    team = team_of(static_cast<unsigned>(allowed));
  }
  if (team->arena == nullptr) team->arena = start_arena(team->threads);
  if (team->arena == nullptr) current_team = nullptr;
  return team->arena;
}

// Tells ThreadSanitizer, which cannot see into oneTBB, that what precedes `signal` on one thread
// precedes what follows `receive` on another. It orders nothing by itself.
struct KnownOrder {
#ifdef __ELF__
  void signal() {
    if (__tsan_release != nullptr) __tsan_release(this);
  }
  void receive() {
    if (__tsan_acquire != nullptr) __tsan_acquire(this);
  }
#else
  void signal() {}
  void receive() {}
#endif
};

// One call of run_tasks. Tasks are ordered after its start and before its end, but not among
// themselves.
class Job {
 public:
  Job(void (*task)(const void*, std::size_t), const void* context)
      : task_(task), context_(context) {}

  void run(Arena& arena, std::size_t count) {
    start_.signal();
    keep_failure([&] { run_in_arena(arena, count, run_task, this); });
    end_.receive();
    if (failure_) std::rethrow_exception(failure_);
  }

 private:
  static void run_task(void* self, std::size_t index) noexcept {
    Job& job = *static_cast<Job*>(self);
    job.start_.receive();
    if (!job.failed_.load(std::memory_order_relaxed)) {
      job.keep_failure([&] { job.task_(job.context_, index); });
    }
    job.end_.signal();
  }

  // oneTBB would allocate to carry an exception, which may be the news that it cannot.
  template <class Work>
  void keep_failure(const Work& work) noexcept {
    try {
      work();
    } catch (...) {
      if (!failed_.exchange(true, std::memory_order_relaxed)) failure_ = std::current_exception();
    }
  }

  void (*task_)(const void*, std::size_t);
  const void* context_;
  std::exception_ptr failure_;  // the first
  std::atomic<bool> failed_ = false;
  KnownOrder start_;
  KnownOrder end_;
};

}  // namespace

void run_tasks(std::size_t count, void (*task)(const void*, std::size_t), const void* context) {
  if (current_team == &stand_in_team) return stand_in_runner(count, task, context);
  if (Arena* const arena = current_arena()) return Job(task, context).run(*arena, count);
  for (std::size_t index = 0; index < count; ++index) task(context, index);
}

void stand_in_for_threads(unsigned threads, TaskRunner runner) {
  stand_in_team.threads = threads;
  stand_in_runner = runner;
  current_team = &stand_in_team;
}

}  // namespace detail

void set_threads(unsigned count) {
  using namespace detail;
  // Threads beyond a container's quota would take turns, and each would keep the others waiting.
  // oneTBB heeds the quota only from version 2022.3.
  const std::uint64_t wanted = count != 0 ? count : group_core_limit().value_or(UINT64_MAX);
  const auto lock = hold(Lock::threads);
  if (threads_lost) return;
  count = wanted == 1 ? 1 : static_cast<unsigned>(std::min<std::uint64_t>(wanted, core_count()));
  current_team = count == 1 ? nullptr : team_of(count);
}

unsigned thread_count() noexcept {
  const detail::Team* const team = detail::current_team;
  return team == nullptr ? 1 : team->threads;
}

}  // namespace bigmul

#else

namespace bigmul {

void set_threads(unsigned /*count*/) {}

unsigned thread_count() noexcept { return 1; }

detail::CallersCode::CallersCode() = default;

detail::CallersCode::~CallersCode() = default;

void detail::stand_in_for_threads(unsigned /*threads*/, TaskRunner /*runner*/) {}

void detail::run_tasks(std::size_t count, void (*task)(const void*, std::size_t),
                       const void* context) {
  for (std::size_t index = 0; index < count; ++index) task(context, index);
}

}  // namespace bigmul

#endif

// Fork-join parallelism. Calls nest, and an exception from any task reaches the caller once every
// task has stopped. A forked task has the default floating-point state, so a
// DefaultFloatEnvironment around a call holds for all of its work, forked or not.
#pragma once

#include <bigmul/runtime.hpp>

#include <cstddef>

namespace bigmul::detail {

struct Arena;

// Runs task(context, i) for each i below `count` on the library's threads.
void run_tasks(std::size_t count, void (*task)(const void* context, std::size_t index),
               const void* context);

// While one lives, a fork on this thread is the first of a new call, even within a task. So the
// thread takes up none of the outer call's work. Hold one around a caller's callback.
class CallersCode {
 public:
  CallersCode();
  ~CallersCode();
  CallersCode(const CallersCode&) = delete;
  CallersCode& operator=(const CallersCode&) = delete;

 private:
  [[maybe_unused]] const Arena* outer_ = nullptr;
};

// Runs body(i) for each i below `count`. It forks only if threads are on and the caller finds the
// work `worth_forking`, which takes some tens of microseconds of it.
template <class Body>
void parallel_for(bool worth_forking, std::size_t count, const Body& body) {
  if (worth_forking && count > 1 && thread_count() > 1) {
    const auto task = [](const void* context, std::size_t index) {
      (*static_cast<const Body*>(context))(index);
    };
    run_tasks(count, task, &body);
  } else {
    for (std::size_t index = 0; index < count; ++index) body(index);
  }
}

// Runs both functions: side by side under the conditions of parallel_for, otherwise in order.
template <class First, class Second>
void parallel_invoke(bool worth_forking, const First& first, const Second& second) {
  parallel_for(worth_forking, 2, [&](std::size_t index) {
    if (index == 0) {
      first();
    } else {
      second();
    }
  });
}

}  // namespace bigmul::detail

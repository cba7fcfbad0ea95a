// Plans for any number of threads, run on one.
#pragma once

#include <bigmul/runtime.hpp>

#include "runtime/stand_in.hpp"

namespace bigmul::test {

// While it lives, the tasks of each fork run last first, which shows any that rely on their order.
class StandInThreads {
 public:
  explicit StandInThreads(unsigned count) {
    detail::stand_in_for_threads(
        count, [](std::size_t tasks, void (*task)(const void*, std::size_t), const void* context) {
          while (tasks != 0) task(context, --tasks);
        });
  }
  StandInThreads(const StandInThreads&) = delete;
  StandInThreads& operator=(const StandInThreads&) = delete;
  ~StandInThreads() { set_threads(1); }
};

}  // namespace bigmul::test

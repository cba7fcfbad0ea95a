// A thread that is joined at the end of its scope. libc++ 16 has no std::jthread.
#pragma once

#include <thread>

namespace bigmul::test {

struct JoiningThread : std::thread {
  using thread::thread;
  JoiningThread(JoiningThread&&) = default;
  ~JoiningThread() {
    if (joinable()) join();
  }
};

}  // namespace bigmul::test

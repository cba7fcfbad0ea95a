// For studying and testing plans made for more threads than the machine has.
#pragma once

#include <cstddef>

namespace bigmul::detail {

// Keeps the contract of run_tasks, in threads.hpp.
using TaskRunner = void (*)(std::size_t count, void (*task)(const void* context, std::size_t index),
                            const void* context);

// Until the next set_threads, the library plans for `threads`, starts none, and hands every fork to
// `runner`. No other thread may be in the library. In a build without threads it does nothing.
void stand_in_for_threads(unsigned threads, TaskRunner runner);

}  // namespace bigmul::detail

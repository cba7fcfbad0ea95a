// Every lock in the library. fork takes them all first, so that the child finds none held and what
// they guard whole.
#pragma once

#include <mutex>

namespace bigmul::detail {

// In the order in which they may nest.
enum class Lock { threads, tables, scratch };

[[nodiscard]] std::unique_lock<std::mutex> hold(Lock lock) noexcept;

}  // namespace bigmul::detail

// The limits that Linux's control groups set on this process, as a container's do. Elsewhere there
// are none. A group is bound by its ancestors too. `root` is where proc/ and sys/ are.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

namespace bigmul::detail {

// The quota of CPU time, in cores, rounded up.
std::optional<std::uint64_t> group_core_limit(const std::string& root = "");

// In bytes.
std::optional<std::uint64_t> group_memory_limit(const std::string& root = "");

}  // namespace bigmul::detail

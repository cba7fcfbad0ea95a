// How much more memory this process can have.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

namespace bigmul::cli {

struct MemoryLimit {
  std::uint64_t bytes;
  std::string source;     // such as "this machine"
  bool is_shared = true;  // with other processes
};

// The least of the machine's free memory and swap, the limits of the process's control groups, and
// what its resource limits leave. Nothing if none is known. `root` is where proc/ and sys/ are.
std::optional<MemoryLimit> available_memory(const std::string& root = "");

}  // namespace bigmul::cli

#include "cli/system/memory.hpp"

#include <algorithm>
#include <fstream>
#include <sstream>
#include <vector>

#include "cli/system/os.hpp"
#include "runtime/control_groups.hpp"

namespace bigmul::cli {
namespace {

// The bytes on a line such as "MemAvailable:  1024 kB".
std::optional<std::uint64_t> read_field(const std::string& path, const std::string& label) {
  std::ifstream file(path);
  for (std::string line; std::getline(file, line);) {
    std::uint64_t kibibytes = 0;
    if (line.starts_with(label) && std::istringstream(line.substr(label.size())) >> kibibytes) {
      return kibibytes * 1024;
    }
  }
  return std::nullopt;
}

}  // namespace

std::optional<MemoryLimit> available_memory(const std::string& root) {
  std::vector<MemoryLimit> limits;
  const std::string info = root + "/proc/meminfo";
  if (const auto free = read_field(info, "MemAvailable:")) {
    limits.push_back({*free + read_field(info, "SwapFree:").value_or(0), "this machine"});
  }
  // What a group now uses is not taken off, since much of that is file cache that would give way.
  if (const auto bytes = detail::group_memory_limit(root)) {
    limits.push_back({*bytes, "this control group"});
  }
  for (const auto& [bytes, source, label] : os::memory_bounds()) {
    const std::uint64_t used =
        label != nullptr ? read_field(root + "/proc/self/status", label).value_or(0) : 0;
    limits.push_back({bytes - std::min(used, bytes), source, false});
  }
  if (limits.empty()) return std::nullopt;
  return *std::ranges::min_element(limits, {}, &MemoryLimit::bytes);
}

}  // namespace bigmul::cli

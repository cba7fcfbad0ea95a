#include "cli/system/memory.hpp"

#include <sys/resource.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <vector>

namespace bigmul::cli {
namespace {

namespace fs = std::filesystem;

using Limits = std::vector<MemoryLimit>;

// The bytes on a line such as "MemAvailable:  1024 kB".
std::optional<std::uint64_t> read_field(const fs::path& path, const std::string& label) {
  std::ifstream file(path);
  for (std::string line; std::getline(file, line);) {
    std::uint64_t kibibytes = 0;
    if (line.starts_with(label) && std::istringstream(line.substr(label.size())) >> kibibytes) {
      return kibibytes * 1024;
    }
  }
  return std::nullopt;
}

void add_machine(Limits& limits, const fs::path& root) {
  const fs::path info = root / "proc/meminfo";
  if (const auto free = read_field(info, "MemAvailable:")) {
    limits.push_back({*free + read_field(info, "SwapFree:").value_or(0), "this machine"});
  }
}

// A group is bound by its ancestors' limits too. What it now uses is not taken off, since much of
// that is file cache that would give way.
void add_group(Limits& limits, const fs::path& mount, fs::path group, const char* file) {
  for (;; group = group.parent_path()) {
    std::uint64_t bytes = 0;  // a group with no limit says "max"
    if (std::ifstream(mount / group / file) >> bytes) {
      limits.push_back({bytes, "this control group"});
    }
    if (group.empty()) return;
  }
}

// Lines are "0::/path" in version 2, and "4:memory:/path" in version 1.
void add_control_groups(Limits& limits, const fs::path& root) {
  std::ifstream groups(root / "proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    const std::size_t colon = line.find(":/");
    if (colon == std::string::npos) continue;
    const fs::path group = fs::path(line.substr(colon + 1)).relative_path();
    const std::string controllers = line.substr(0, colon);
    if (controllers == "0:") add_group(limits, root / "sys/fs/cgroup", group, "memory.max");
    if (controllers.ends_with(":memory")) {
      add_group(limits, root / "sys/fs/cgroup/memory", group, "memory.limit_in_bytes");
    }
  }
}

void add_resource_limits(Limits& limits, const fs::path& root) {
  const auto add = [&](auto resource, const char* label, const char* source) {
    rlimit limit{};
    if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) return;
    const std::uint64_t most = limit.rlim_cur;
    const std::uint64_t used = read_field(root / "proc/self/status", label).value_or(0);
    limits.push_back({most - std::min(used, most), source});
  };
  add(RLIMIT_AS, "VmSize:", "this process (ulimit -v)");
  add(RLIMIT_DATA, "VmData:", "this process (ulimit -d)");
}

}  // namespace

std::optional<MemoryLimit> available_memory(const std::string& root) {
  Limits limits;
  add_machine(limits, root);
  add_control_groups(limits, root);
  add_resource_limits(limits, root);
  if (limits.empty()) return std::nullopt;
  return *std::ranges::min_element(limits, {}, &MemoryLimit::bytes);
}

}  // namespace bigmul::cli

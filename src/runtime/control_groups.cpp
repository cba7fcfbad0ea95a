#include "runtime/control_groups.hpp"

#include <array>
#include <charconv>
#include <cstdio>
#include <memory>
#include <string_view>

#include "runtime/types.hpp"

namespace bigmul::detail {
namespace {

using Limit = std::optional<std::uint64_t>;

// Empty if the file cannot be read. A stream would take the lock of the host's locale, which the
// child of a fork may find held.
std::string read_file(const std::string& path) {
  const auto close = [](std::FILE* file) { std::fclose(file); };
  const std::unique_ptr<std::FILE, decltype(close)> file(std::fopen(path.c_str(), "re"));
  std::string text;
  std::array<char, 256> piece{};
  while (file && std::fgets(piece.data(), piece.size(), file.get()) != nullptr) {
    text += piece.data();
  }
  return text;
}

// Removes and returns all before the first `separator`, which goes too.
std::string_view take_field(std::string_view& text, char separator) {
  const std::string_view field = text.substr(0, text.find(separator));
  text.remove_prefix(field.size() + (field.size() < text.size() ? 1 : 0));
  return field;
}

// A group with no limit says "max" or "-1".
Limit to_limit(std::string_view text) {
  std::uint64_t value = 0;
  if (std::from_chars(text.data(), text.data() + text.size(), value).ec != std::errc()) return {};
  return value;
}

bool lists(std::string_view controllers, std::string_view wanted) {
  while (!controllers.empty()) {
    if (take_field(controllers, ',') == wanted) return true;
  }
  return false;
}

// The least of read(folder, unified) over this process's groups and their ancestors. Its groups are
// listed as "0::/path" in version 2, which is unified, and as "4:cpu,cpuacct:/path" in version 1.
Limit least_limit(const std::string& root, const std::string& controller,
                  Limit (*read)(const std::string& folder, bool unified)) {
  Limit least;
  const std::string groups = read_file(root + "/proc/self/cgroup");
  for (std::string_view lines = groups; !lines.empty();) {
    std::string_view line = take_field(lines, '\n');
    const bool unified = take_field(line, ':') == "0";
    if (!lists(take_field(line, ':'), controller) && !unified) continue;
    std::string folder = root + "/sys/fs/cgroup/" + (unified ? "" : controller);
    while (!line.empty()) {
      folder.append(take_field(line, '/')).append("/");
      const Limit limit = read(folder, unified);
      if (limit && (!least || *limit < *least)) least = limit;
    }
  }
  return least;
}

}  // namespace

Limit group_core_limit(const std::string& root) {
  return least_limit(root, "cpu", [](const std::string& folder, bool unified) -> Limit {
    const std::string text = unified ? read_file(folder + "cpu.max")
                                     : read_file(folder + "cpu.cfs_quota_us") + ' ' +
                                           read_file(folder + "cpu.cfs_period_us");
    std::string_view fields = text;
    const std::uint64_t quota = to_limit(take_field(fields, ' ')).value_or(0);
    const std::uint64_t period = to_limit(fields).value_or(0);
    if (quota == 0 || period == 0) return {};
    return divide_up(quota, period);
  });
}

Limit group_memory_limit(const std::string& root) {
  return least_limit(root, "memory", [](const std::string& folder, bool unified) {
    return to_limit(read_file(folder + (unified ? "memory.max" : "memory.limit_in_bytes")));
  });
}

}  // namespace bigmul::detail

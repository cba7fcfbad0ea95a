// Watches, and spoils, the library's calls to the disk. The linker sends them here.
#pragma once

#include <functional>
#include <set>
#include <string>

namespace bigmul::test {

enum class DiskCall { read, write, sync, rename };

// Syncs are never made, which would take most of the time, but a watch notes them. For one thread.
class DiskWatch {
 public:
  // Is called before each. Returns an errno for it to fail with, or 0.
  explicit DiskWatch(std::function<int(DiskCall)> before);
  DiskWatch(const DiskWatch&) = delete;
  DiskWatch& operator=(const DiskWatch&) = delete;
  ~DiskWatch();

  // Copies a folder as a power cut might leave it: a file that was not synced is all zeros, and one
  // whose name was not synced is gone.
  void copy_after_power_cut(const std::string& from, const std::string& to) const;

  int notice(DiskCall call) { return before_(call); }
  void note_sync(int descriptor);
  void note_rename(const std::string& from, const std::string& to);

 private:
  std::function<int(DiskCall)> before_;
  std::set<std::string> synced_files_;
  std::set<std::string> synced_names_;
};

}  // namespace bigmul::test

// A job's work folder: the lock, the manifest, and which of the other files are the job's own.
// On ranks, only the leader has one.
#pragma once

#include <optional>
#include <span>
#include <string>

#include "far/rope.hpp"
#include "runtime/file.hpp"

namespace bigmul::detail {

std::string manifest_path(const std::string& folder);

// The path of each other file of a job starts with this.
std::string job_prefix(const std::string& folder, const std::string& job);

class Folder {
 public:
  // Makes it if need be. Throws FarError if a running job holds it.
  Folder(std::string path, const std::string& job);
  Folder(const Folder&) = delete;
  Folder& operator=(const Folder&) = delete;
  ~Folder();

  [[nodiscard]] std::optional<std::string> read_manifest() const;

  // In one step, and so that it would survive a power cut. The files that it names are synced.
  void replace_manifest(const std::string& text) const;
  void remove_manifest() const;

  // Removes the job's files, other than those of these chunks. Returns how many chunks went.
  // NOLINTNEXTLINE(modernize-use-nodiscard): most callers have no use for the count
  std::size_t sweep(std::span<const ChunkRef> spared) const;

 private:
  std::string path_;
  std::string prefix_;
  std::string lock_path_;
  std::optional<File> lock_;
  bool owns_lock_file_ = false;
};

}  // namespace bigmul::detail

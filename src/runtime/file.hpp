// Files and folders, as numbers beyond memory need them. Paths are UTF-8. Every failure throws
// std::system_error, naming the file and the cause.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

namespace bigmul::detail {

// Transfers name their position, so threads may share a file.
class File {
 public:
  // For reading. It must be a regular file.
  static File open(const std::string& path);

  // For writing. There must be no such file yet.
  static File create(const std::string& path);

  // Creates the file if need be, and holds it against all other callers until it is closed or the
  // process ends. Nothing if another holds it.
  static std::optional<File> lock(const std::string& path);

  File(File&& other) noexcept
      : path_(std::move(other.path_)), descriptor_(std::exchange(other.descriptor_, -1)) {}
  File& operator=(File&& other) noexcept {
    path_.swap(other.path_);
    std::swap(descriptor_, other.descriptor_);
    return *this;
  }
  ~File();

  [[nodiscard]] std::uint64_t size() const;

  // Returns the bytes read, which are fewer than asked for only at the end of the file.
  [[nodiscard]] std::size_t read(std::uint64_t position, std::span<std::byte> bytes) const;
  void write(std::uint64_t position, std::span<const std::byte> bytes) const;

  // Some file systems report a failed write only now.
  void close();

 private:
  File(std::string path, int descriptor) : path_(std::move(path)), descriptor_(descriptor) {}

  std::string path_;
  int descriptor_;
};

// Advises the system to start writing a file to the disk, without waiting for it.
void start_sync(const std::string& path) noexcept;

// Return once a file's bytes, or a folder's names, would survive a power cut.
void sync_file(const std::string& path);
void sync_folder(const std::string& path);

// Replaces any file at `to` in one step.
void rename_file(const std::string& from, const std::string& to);

// Returns whether it was new. Its parent must exist.
bool make_folder(const std::string& path);

// These two leave what they cannot remove, such as a folder that is not empty.
void remove_file(const std::string& path) noexcept;
void remove_folder(const std::string& path) noexcept;

std::vector<std::string> names_in_folder(const std::string& path);

// What this process may still write there. Nothing if the file system does not say.
std::optional<std::uint64_t> free_bytes(const std::string& folder);

}  // namespace bigmul::detail

// runtime/file.hpp on Linux, macOS and their relatives.
#ifndef _WIN32

#include <dirent.h>
#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <memory>

#include "runtime/file.hpp"
#include "runtime/os.hpp"
#include "runtime/os/file_error.hpp"

namespace bigmul::detail {
namespace {

constexpr std::size_t kMostAtOnce = std::size_t{1} << 30;  // macOS refuses 2 GiB

using os::fail;

int open_or_fail(const std::string& path, int flags, const char* action) {
  const int descriptor = ::open(path.c_str(), flags | O_CLOEXEC, 0666);
  if (descriptor < 0) fail(action, path);
  return descriptor;
}

void sync_path(const std::string& path, int flags) {
  const int descriptor = open_or_fail(path, flags, "sync");
  const int error = os::sync_to_disk(descriptor) ? 0 : errno;
  ::close(descriptor);
  errno = error;
  if (error != 0) fail("sync", path);
}

}  // namespace

File File::open(const std::string& path) {
  // Without O_NONBLOCK, opening a named pipe would wait for a writer.
  File file(path, open_or_fail(path, O_RDONLY | O_NONBLOCK, "read"));
  struct stat status {};
  if (fstat(file.descriptor_, &status) != 0) fail("read", path);
  errno = S_ISDIR(status.st_mode) ? EISDIR : ESPIPE;
  if (!S_ISREG(status.st_mode)) fail("read", path);
  return file;
}

File File::create(const std::string& path) {
  return {path, open_or_fail(path, O_WRONLY | O_CREAT | O_EXCL, "create")};
}

// A holder may remove the file as it leaves. A lock on that file would then keep nobody out.
std::optional<File> File::lock(const std::string& path) {
  for (;;) {
    File file(path, open_or_fail(path, O_RDWR | O_CREAT | O_NOFOLLOW, "create"));
    if (flock(file.descriptor_, LOCK_EX | LOCK_NB) != 0) {
      if (errno == EWOULDBLOCK) return std::nullopt;
      fail("lock", path);
    }
    struct stat held {};
    struct stat named {};
    if (fstat(file.descriptor_, &held) != 0) fail("lock", path);
    if (stat(path.c_str(), &named) == 0 && named.st_ino == held.st_ino) return file;
  }
}

File::~File() {
  if (descriptor_ >= 0) ::close(descriptor_);
}

std::uint64_t File::size() const {
  struct stat status {};
  if (fstat(descriptor_, &status) != 0) fail("read", path_);
  return static_cast<std::uint64_t>(status.st_size);
}

std::size_t File::read(std::uint64_t position, std::span<std::byte> bytes) const {
  std::size_t done = 0;
  while (done < bytes.size()) {
    const ssize_t count =
        pread(descriptor_, &bytes[done], std::min(bytes.size() - done, kMostAtOnce),
              static_cast<off_t>(position + done));
    if (count == 0) break;
    if (count < 0 && errno != EINTR) fail("read", path_);
    if (count > 0) done += static_cast<std::size_t>(count);
  }
  return done;
}

void File::write(std::uint64_t position, std::span<const std::byte> bytes) const {
  for (std::size_t done = 0; done < bytes.size();) {
    const ssize_t count =
        pwrite(descriptor_, &bytes[done], std::min(bytes.size() - done, kMostAtOnce),
               static_cast<off_t>(position + done));
    if (count < 0 && errno != EINTR) fail("write", path_);
    if (count > 0) done += static_cast<std::size_t>(count);
  }
}

void File::close() {
  if (::close(std::exchange(descriptor_, -1)) != 0 && errno != EINTR) fail("write", path_);
}

void start_sync([[maybe_unused]] const std::string& path) noexcept {
#ifdef SYNC_FILE_RANGE_WRITE
  const int descriptor = ::open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) return;
  sync_file_range(descriptor, 0, 0, SYNC_FILE_RANGE_WRITE);
  ::close(descriptor);
#endif
}

void sync_file(const std::string& path) { sync_path(path, O_WRONLY); }

void sync_folder(const std::string& path) { sync_path(path, O_RDONLY | O_DIRECTORY); }

void rename_file(const std::string& from, const std::string& to) {
  if (std::rename(from.c_str(), to.c_str()) != 0) fail("replace", to);
}

bool make_folder(const std::string& path) {
  if (mkdir(path.c_str(), 0777) == 0) return true;
  if (errno != EEXIST) fail("create the folder", path);
  return false;
}

void remove_file(const std::string& path) noexcept { unlink(path.c_str()); }

void remove_folder(const std::string& path) noexcept { rmdir(path.c_str()); }

std::vector<std::string> names_in_folder(const std::string& path) {
  const auto close_folder = [](DIR* folder) { closedir(folder); };
  const std::unique_ptr<DIR, decltype(close_folder)> folder(opendir(path.c_str()), close_folder);
  if (!folder) fail("read the folder", path);
  std::vector<std::string> names;
  for (;;) {
    errno = 0;
    // NOLINTNEXTLINE(concurrency-mt-unsafe): no other thread has this stream
    const dirent* const entry = readdir(folder.get());
    if (entry == nullptr && errno != 0) fail("read the folder", path);
    if (entry == nullptr) return names;
    names.emplace_back(entry->d_name);
  }
}

std::optional<std::uint64_t> free_bytes(const std::string& folder) {
  struct statvfs disk {};
  if (statvfs(folder.c_str(), &disk) != 0 || disk.f_blocks == 0) return std::nullopt;
  return std::uint64_t{geteuid() == 0 ? disk.f_bfree : disk.f_bavail} * disk.f_frsize;
}

bool os::sync_to_disk(int descriptor) noexcept {
#ifdef F_FULLFSYNC  // on macOS, fsync stops at the drive's cache
  if (fcntl(descriptor, F_FULLFSYNC) == 0) return true;
#endif
  return fsync(descriptor) == 0 || errno == EINVAL;  // which means that there is nothing to sync
}

}  // namespace bigmul::detail

#endif

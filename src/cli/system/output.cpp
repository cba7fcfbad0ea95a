#include "cli/system/output.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include <cerrno>
#include <charconv>
#include <cstdio>
#include <filesystem>
#include <optional>
#include <utility>

#include "cli/system/failure.hpp"
#include "cli/system/quantity.hpp"

namespace bigmul::cli {
namespace {

namespace fs = std::filesystem;

// The descriptor of this process that a path such as /dev/fd/1 names.
std::optional<int> descriptor_named(const fs::path& path) {
  std::error_code error;
  if (!fs::equivalent(path.parent_path(), "/dev/fd", error)) return std::nullopt;
  const std::string name = path.filename();
  int descriptor = 0;
  const char* const end = name.data() + name.size();
  if (name.empty() || std::from_chars(name.data(), end, descriptor).ptr != end) return std::nullopt;
  return descriptor;
}

// Follows symbolic links, to a descriptor or to a file that need not exist.
fs::path follow_links(fs::path path) {
  constexpr int kMostLinks = 40;  // the system refuses a longer chain too
  for (int i = 0; i < kMostLinks && !descriptor_named(path); ++i) {
    std::error_code not_a_link;
    const fs::path next = fs::read_symlink(path, not_a_link);
    if (not_a_link) break;
    path = path.parent_path() / next;
  }
  return path;
}

// Returns -1 and sets errno unless `descriptor` is open for writing.
int duplicate_for_writing(int descriptor) {
  const int flags = fcntl(descriptor, F_GETFL);
  if (flags >= 0 && (flags & O_ACCMODE) != O_RDONLY) {
    return fcntl(descriptor, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
  }
  errno = EBADF;
  return -1;
}

}  // namespace

Output::Output(const std::string& path)
    : name_(path == "-" ? "standard output" : "'" + path + "'") {
  open_destination(path);
  if (target_.empty()) return;
  // Only a trial, so that a long computation that is killed outright leaves nothing behind.
  open_temporary();
  abandon();
}

Output::~Output() {
  try {
    if (target_.empty()) flush();
  } catch (const std::exception&) {
    // Only an earlier failure leaves text unsent, and that is the one to report.
  }
  abandon();
}

void Output::require_room(std::uint64_t bytes) const {
  struct stat status {};
  if (target_.empty() && (fstat(descriptor_, &status) != 0 || !S_ISREG(status.st_mode))) return;
  const auto require = [&](std::uint64_t room, const std::string& limit) {
    if (bytes <= room) return;
    throw std::runtime_error("cannot write " + name_ + ": it needs " + format_bytes(bytes) +
                             ", but " + limit + " is " + format_bytes(room));
  };

  rlimit size{};
  if (getrlimit(RLIMIT_FSIZE, &size) == 0 && size.rlim_cur != RLIM_INFINITY) {
    require(size.rlim_cur, "the limit on file size");
  }
  // An older file frees nothing, since it stays until the new one is whole.
  struct statvfs disk {};
  const int failed = target_.empty()
                         ? fstatvfs(descriptor_, &disk)
                         : statvfs(fs::path(target_).replace_filename(".").c_str(), &disk);
  if (failed == 0 && disk.f_blocks != 0) {  // some file systems report no size at all
    const std::uint64_t blocks = geteuid() == 0 ? disk.f_bfree : disk.f_bavail;
    require(blocks * disk.f_frsize, "the free space");
  }
}

void Output::write(std::string_view text) {
  if (text.size() <= kBufferBytes) {
    return write(text.size(), [&](std::span<char> room) { text.copy(room.data(), room.size()); });
  }
  flush();
  send(text);
}

void Output::write_line(std::string_view text) {
  write(text);
  write("\n");
}

void Output::flush() {
  if (filled_ != 0) send({buffer_.data(), std::exchange(filled_, 0)});
}

void Output::commit() {
  send({buffer_.data(), std::exchange(filled_, 0)});
  // Some file systems find the disk full only now, and a crash must not expose an empty file.
  if (!target_.empty() && fsync(descriptor_) != 0 && errno != EINVAL) fail();
  if (close(std::exchange(descriptor_, -1)) != 0) fail();
  if (target_.empty()) return;
  if (std::rename(temporary_.c_str(), target_.c_str()) != 0) fail();
  remove_at_sudden_end(nullptr);
  temporary_.clear();
}

// Opens a stream, or else sets target_.
void Output::open_destination(const std::string& path) {
  const fs::path resolved = follow_links(path);
  const std::optional<int> inherited = path == "-" ? STDOUT_FILENO : descriptor_named(resolved);
  struct stat status {};
  if (inherited) {
    descriptor_ = duplicate_for_writing(*inherited);
  } else if (stat(path.c_str(), &status) != 0) {
    if (errno == ENOENT && resolved.has_filename()) target_ = resolved;
  } else if (!S_ISREG(status.st_mode)) {
    descriptor_ = open(path.c_str(), O_WRONLY | O_CLOEXEC | O_NOCTTY);
  } else if (access(path.c_str(), W_OK) == 0) {  // a rename would ignore write protection
    target_ = resolved;
  }
  if (descriptor_ < 0 && target_.empty()) fail();
}

void Output::open_temporary() {
  struct stat older {};
  const bool replaces = stat(target_.c_str(), &older) == 0;
  const std::string stem = ".bigmul-" + std::to_string(getpid()) + "-";
  for (unsigned attempt = 0; descriptor_ < 0; ++attempt) {
    std::string name = fs::path(target_).replace_filename(stem + std::to_string(attempt));
    descriptor_ =
        open(name.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, replaces ? 0600 : 0666);
    if (descriptor_ >= 0) {
      temporary_ = std::move(name);
      remove_at_sudden_end(temporary_.c_str());
    } else if (errno != EEXIST) {
      throw_errno("cannot create a file in the folder of " + name_);
    }
  }
  if (!replaces) return;
  // Only root may give a file away. If the group is lost too, another must not inherit its rights.
  const bool same_group = fchown(descriptor_, older.st_uid, older.st_gid) == 0 ||
                          fchown(descriptor_, static_cast<uid_t>(-1), older.st_gid) == 0;
  fchmod(descriptor_, older.st_mode & (same_group ? 0777 : 0707));
}

void Output::abandon() noexcept {
  if (descriptor_ >= 0) close(std::exchange(descriptor_, -1));
  if (temporary_.empty()) return;
  unlink(temporary_.c_str());
  remove_at_sudden_end(nullptr);
  temporary_.clear();
}

void Output::make_room(std::size_t size) {
  if (filled_ + size > kBufferBytes) flush();
  if (filled_ + size > buffer_.size()) buffer_.resize(filled_ + size);
}

void Output::send(std::string_view text) {
  if (descriptor_ < 0 && !target_.empty()) open_temporary();
  while (!text.empty()) {
    const ssize_t count = ::write(descriptor_, text.data(), text.size());
    if (count >= 0) {
      text.remove_prefix(static_cast<std::size_t>(count));
      continue;
    }
    if (errno != EINTR && errno != EAGAIN) fail();
    pollfd writable = {descriptor_, POLLOUT, 0};
    poll(&writable, 1, -1);
  }
}

void Output::fail() const { throw_errno("cannot write " + name_); }

}  // namespace bigmul::cli

// Linux, macOS and their relatives.
#ifndef _WIN32

#include <fcntl.h>
#include <poll.h>
#include <sys/resource.h>
#include <sys/select.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <charconv>
#include <csignal>
#include <cstdlib>
#include <filesystem>

#include "cli/system/os.hpp"
#include "runtime/file.hpp"

namespace bigmul::cli::os {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kMostBytesAtOnce = std::size_t{1} << 30;  // macOS refuses 2 GiB

constinit CleanUp clean_up_at_signal = nullptr;

void clean_up_and_die(int signal) {
  clean_up_at_signal();
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

// An interrupt is noted as a byte in a pipe, so that no wait for a key can begin just too late.
struct InterruptPipe {
  int to_read = -1;
  int to_write = -1;
};

constinit InterruptPipe interrupts;

void note_interrupt(int /*signal*/) {
  const int cause = errno;
  [[maybe_unused]] const ssize_t count = write(interrupts.to_write, "", 1);
  errno = cause;
}

bool open_interrupt_pipe() {
  std::array<int, 2> ends{};
  if (pipe(ends.data()) != 0) return false;
  for (const int end : ends) fcntl(end, F_SETFL, O_NONBLOCK);
  interrupts = {ends[0], ends[1]};
  return true;
}

template <class Resource>  // an int, but an enumeration in glibc
std::optional<std::uint64_t> limit_on(Resource resource) {
  rlimit limit{};
  if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) return std::nullopt;
  return limit.rlim_cur;
}

// After a read or write that failed: whether to try again, which is then worth doing at once.
bool waited_for(int descriptor, short event) {
  if (errno != EINTR && errno != EAGAIN) return false;
  pollfd request = {descriptor, event, 0};
  poll(&request, 1, -1);
  return true;
}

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

// Fails unless `descriptor` is open for writing.
int duplicate_for_writing(int descriptor) {
  const int flags = fcntl(descriptor, F_GETFL);
  if (flags >= 0 && (flags & O_ACCMODE) != O_RDONLY) {
    return fcntl(descriptor, F_DUPFD_CLOEXEC, kStandardError + 1);
  }
  errno = EBADF;
  return -1;
}

}  // namespace

std::vector<std::string> start(int argc, char** argv) {
  return {argv + std::min(argc, 1), argv + argc};
}

void on_fatal_signal(CleanUp clean_up) noexcept {
  clean_up_at_signal = clean_up;
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  // A signal that the caller ignores, as nohup does, stays ignored.
  for (const int signal : {SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXCPU, SIGABRT}) {
    struct sigaction before {};
    sigaction(signal, nullptr, &before);
    if (before.sa_handler == SIG_DFL) std::signal(signal, clean_up_and_die);
  }
}

void catch_interrupts(bool on) noexcept {
  struct sigaction action {};
  sigaction(SIGINT, nullptr, &action);
  if (action.sa_handler == SIG_IGN || (interrupts.to_read < 0 && !open_interrupt_pipe())) return;
  action.sa_handler = on ? note_interrupt : clean_up_and_die;
  action.sa_flags = 0;
  sigaction(SIGINT, &action, nullptr);
}

bool take_interrupt() noexcept {
  std::array<char, 256> notes{};
  return interrupts.to_read >= 0 && read(interrupts.to_read, notes.data(), notes.size()) > 0;
}

void end_by_interrupt() noexcept {
  clean_up_and_die(SIGINT);
  std::_Exit(128 + SIGINT);
}

std::vector<MemoryBound> memory_bounds() {
  std::vector<MemoryBound> bounds;
  if (const auto bytes = limit_on(RLIMIT_AS)) {
    bounds.push_back({*bytes, "this process (ulimit -v)", "VmSize:"});
  }
  if (const auto bytes = limit_on(RLIMIT_DATA)) {
    bounds.push_back({*bytes, "this process (ulimit -d)", "VmData:"});
  }
#ifndef __linux__
  if (const long bytes = sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE); bytes > 0) {
    bounds.push_back({static_cast<std::uint64_t>(bytes), "this machine", nullptr});
  }
#endif
  return bounds;
}

std::optional<std::uint64_t> file_size_limit() { return limit_on(RLIMIT_FSIZE); }

bool is_terminal(int descriptor) { return isatty(descriptor) != 0; }

bool is_regular_file(int descriptor) {
  struct stat status {};
  return fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode);
}

int open_to_read(const std::string& path) { return open(path.c_str(), O_RDONLY | O_CLOEXEC); }

std::optional<std::size_t> read_some(int descriptor, std::span<char> room) {
  for (;;) {
    const ssize_t count = read(descriptor, room.data(), std::min(room.size(), kMostBytesAtOnce));
    if (count >= 0) return static_cast<std::size_t>(count);
    if (!waited_for(descriptor, POLLIN)) return std::nullopt;
  }
}

// It waits by select, since poll cannot watch a terminal on macOS.
std::optional<std::size_t> read_typed(std::span<char> room) {
  for (bool has_input = false; !take_interrupt();) {
    if (has_input) {
      const ssize_t count = read(kStandardInput, room.data(), room.size());
      if (count >= 0) return static_cast<std::size_t>(count);
      if (errno != EINTR && errno != EAGAIN) return std::nullopt;
    }
    fd_set ready;
    FD_ZERO(&ready);
    FD_SET(kStandardInput, &ready);
    const int last = interrupts.to_read < FD_SETSIZE ? std::max(interrupts.to_read, 0) : 0;
    FD_SET(last, &ready);
    const int count = select(last + 1, &ready, nullptr, nullptr, nullptr);
    if (count < 0 && errno != EINTR) return std::nullopt;
    has_input = count > 0 && FD_ISSET(kStandardInput, &ready);
  }
  errno = EINTR;
  return std::nullopt;
}

std::optional<std::size_t> bytes_left(int descriptor) {
  struct stat status {};
  if (fstat(descriptor, &status) != 0 || !S_ISREG(status.st_mode)) return std::nullopt;
  const off_t position = lseek(descriptor, 0, SEEK_CUR);
  if (position < 0 || position >= status.st_size) return std::nullopt;
  return static_cast<std::size_t>(status.st_size - position);
}

bool write_all(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t count = write(descriptor, bytes.data(), std::min(bytes.size(), kMostBytesAtOnce));
    if (count >= 0) {
      bytes.remove_prefix(static_cast<std::size_t>(count));
    } else if (!waited_for(descriptor, POLLOUT)) {
      return false;
    }
  }
  return true;
}

bool close(int descriptor) noexcept { return ::close(descriptor) == 0; }

std::optional<Destination> open_destination(const std::string& path) {
  const fs::path resolved = follow_links(path);
  const std::optional<int> inherited = path == "-" ? kStandardOutput : descriptor_named(resolved);
  Destination destination;
  struct stat status {};
  if (inherited) {
    destination.descriptor = duplicate_for_writing(*inherited);
  } else if (stat(path.c_str(), &status) != 0) {
    if (errno == ENOENT && resolved.has_filename()) destination.target = resolved;
  } else if (!S_ISREG(status.st_mode)) {
    destination.descriptor = open(path.c_str(), O_WRONLY | O_CLOEXEC | O_NOCTTY);
  } else if (access(path.c_str(), W_OK) == 0) {  // a rename would ignore write protection
    destination.target = resolved;
  }
  if (destination.descriptor < 0 && destination.target.empty()) return std::nullopt;
  return destination;
}

std::optional<std::uint64_t> free_space(const Destination& destination) {
  if (!destination.target.empty()) {
    return detail::free_bytes(fs::path(destination.target).replace_filename("."));
  }
#ifdef __linux__  // elsewhere /dev/fd is a file system of its own
  return detail::free_bytes("/dev/fd/" + std::to_string(destination.descriptor));
#else
  return std::nullopt;
#endif
}

std::string temporary_beside(const std::string& target, unsigned attempt) {
  return fs::path(target).replace_filename(".bigmul-" + std::to_string(getpid()) + "-" +
                                           std::to_string(attempt));
}

int create_replacement(const std::string& path, const std::string& target) {
  struct stat older {};
  const bool replaces = stat(target.c_str(), &older) == 0;
  const int descriptor =
      open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, replaces ? 0600 : 0666);
  if (descriptor < 0 || !replaces) return descriptor;
  // Only root may give a file away. If the group is lost too, another must not inherit its rights.
  const bool same_group = fchown(descriptor, older.st_uid, older.st_gid) == 0 ||
                          fchown(descriptor, static_cast<uid_t>(-1), older.st_gid) == 0;
  fchmod(descriptor, older.st_mode & (same_group ? 0777 : 0707));
  return descriptor;
}

void remove_file(const char* path) noexcept { unlink(path); }

}  // namespace bigmul::cli::os

#endif

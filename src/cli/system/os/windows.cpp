// Windows, by MinGW-w64.
#ifdef _WIN32

#include <fcntl.h>
#include <io.h>

#include <algorithm>
#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <memory>

#include "cli/system/os.hpp"
#include "runtime/file.hpp"
#include "runtime/os/win32.hpp"

namespace bigmul::cli::os {
namespace {

using namespace detail::win32;

constinit CleanUp clean_up_at_signal = nullptr;
constinit std::atomic<bool> catching_interrupts = false;
constinit std::atomic<bool> interrupt_noted = false;

// Where an open file is, past any links. Some drivers cannot tell.
std::optional<std::string> path_of(int descriptor) {
  std::wstring path(kLongestPath, L'\0');
  path.resize(GetFinalPathNameByHandleW(handle_of(descriptor), path.data(), kLongestPath, 0));
  if (path.empty()) return std::nullopt;
  return narrow(path);
}

// With its closing separator, or the drive's colon. Empty for the current folder.
std::string folder_of(const std::string& path) {
  return path.substr(0, path.find_last_of("/\\:") + 1);
}

// The console's encoding belongs to the shell, which gets it back.
constinit UINT shells_input_page = 0;
constinit UINT shells_output_page = 0;

void restore_console() {
  SetConsoleCP(shells_input_page);
  SetConsoleOutputCP(shells_output_page);
}

}  // namespace

std::vector<std::string> start(int /*argc*/, char** /*argv*/) {
  shells_input_page = GetConsoleCP();
  shells_output_page = GetConsoleOutputCP();
  std::atexit(restore_console);
  SetConsoleCP(CP_UTF8);
  SetConsoleOutputCP(CP_UTF8);
  // At a console, text mode is what makes Ctrl-Z the end of the input.
  for (const int descriptor : {kStandardInput, kStandardOutput, kStandardError}) {
    if (!is_terminal(descriptor)) _setmode(descriptor, _O_BINARY);
  }

  int count = 0;
  const std::unique_ptr<wchar_t*[], decltype(&LocalFree)> words(
      CommandLineToArgvW(GetCommandLineW(), &count), LocalFree);
  if (!words) throw std::bad_alloc();
  std::vector<std::string> arguments;
  for (wchar_t** word = words.get() + 1; word < words.get() + count; ++word) {
    arguments.push_back(narrow(*word));
  }
  return arguments;
}

void on_fatal_signal(CleanUp clean_up) noexcept {
  clean_up_at_signal = clean_up;
  std::signal(SIGABRT, [](int /*signal*/) { clean_up_at_signal(); });
  const auto handler = [](DWORD event) -> BOOL {
    if (event == CTRL_C_EVENT && catching_interrupts) {
      interrupt_noted = true;
      return TRUE;
    }
    clean_up_at_signal();
    restore_console();
    return FALSE;  // on to the default handler, which ends the process
  };
  SetConsoleCtrlHandler(handler, TRUE);
}

void catch_interrupts(bool on) noexcept { catching_interrupts = on; }

bool take_interrupt() noexcept { return interrupt_noted.exchange(false); }

void end_by_interrupt() noexcept {
  clean_up_at_signal();
  restore_console();
  ExitProcess(STATUS_CONTROL_C_EXIT);
}

std::vector<MemoryBound> memory_bounds() {
  MEMORYSTATUSEX status{};
  status.dwLength = sizeof status;
  if (GlobalMemoryStatusEx(&status) == 0) return {};
  return {{status.ullAvailPageFile, "this machine", nullptr}};
}

std::optional<std::uint64_t> file_size_limit() { return std::nullopt; }

// _isatty would count NUL too.
bool is_terminal(int descriptor) {
  DWORD mode = 0;
  return GetConsoleMode(handle_of(descriptor), &mode) != 0;
}

bool is_regular_file(int descriptor) {
  return GetFileType(handle_of(descriptor)) == FILE_TYPE_DISK;
}

int open_to_read(const std::string& path) { return open_file(path, GENERIC_READ, OPEN_EXISTING); }

std::optional<std::size_t> read_some(int descriptor, std::span<char> room) {
  const auto size = static_cast<unsigned>(std::min(room.size(), kMostBytesAtOnce));
  const int count = _read(descriptor, room.data(), size);
  if (count < 0) return std::nullopt;
  return static_cast<std::size_t>(count);
}

// Ctrl-C ends a read as the end of the input does, a moment before its handler runs.
std::optional<std::size_t> read_typed(std::span<char> room) {
  constexpr DWORD kMomentInMilliseconds = 100;
  const std::optional<std::size_t> count = read_some(kStandardInput, room);
  if (count.value_or(0) != 0) return count;
  Sleep(kMomentInMilliseconds);
  if (!take_interrupt()) return count;
  errno = EINTR;
  return std::nullopt;
}

std::optional<std::size_t> bytes_left(int descriptor) {
  if (!is_regular_file(descriptor)) return std::nullopt;
  const std::int64_t size = _filelengthi64(descriptor);
  const std::int64_t position = _telli64(descriptor);
  if (position < 0 || position >= size) return std::nullopt;
  return static_cast<std::size_t>(size - position);
}

// _write would report a closed pipe as an invalid argument.
bool write_all(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const auto size = static_cast<DWORD>(std::min(bytes.size(), kMostBytesAtOnce));
    DWORD count = 0;
    if (!checked(WriteFile(handle_of(descriptor), bytes.data(), size, &count, nullptr))) {
      return false;
    }
    bytes.remove_prefix(count);
  }
  return true;
}

bool close(int descriptor) noexcept { return _close(descriptor) == 0; }

// Only opening a name shows whether it is a device such as NUL, a pipe, or a file that is
// protected.
std::optional<Destination> open_destination(const std::string& path) {
  const int descriptor =
      path == "-" ? _dup(kStandardOutput) : open_file(path, GENERIC_WRITE, OPEN_EXISTING);
  if (descriptor < 0) {
    if (errno != ENOENT || folder_of(path) == path) return std::nullopt;
    return Destination{-1, path};
  }
  if (path == "-" || !is_regular_file(descriptor)) return Destination{descriptor, ""};
  const std::string target = path_of(descriptor).value_or(path);
  close(descriptor);
  return Destination{-1, target};
}

std::optional<std::uint64_t> free_space(const Destination& destination) {
  const auto path =
      destination.target.empty() ? path_of(destination.descriptor) : destination.target;
  if (!path) return std::nullopt;
  return detail::free_bytes(folder_of(*path).empty() ? "." : folder_of(*path));
}

std::string temporary_beside(const std::string& target, unsigned attempt) {
  return folder_of(target) + ".bigmul-" + std::to_string(GetCurrentProcessId()) + "-" +
         std::to_string(attempt);
}

// The new file has the permissions that its folder hands down.
int create_replacement(const std::string& path, const std::string& /*target*/) {
  return open_file(path, GENERIC_WRITE, CREATE_NEW);
}

void remove_file(const char* path) noexcept { delete_file(path); }

}  // namespace bigmul::cli::os

#endif

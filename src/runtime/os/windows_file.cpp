// runtime/file.hpp on Windows.
#ifdef _WIN32

#include <fcntl.h>
#include <io.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <memory>
#include <system_error>

#include "runtime/file.hpp"
#include "runtime/os.hpp"
#include "runtime/os/file_error.hpp"
#include "runtime/os/win32.hpp"

namespace bigmul::detail {
namespace win32 {

std::wstring widen(std::string_view text) {
  const auto size = static_cast<int>(text.size());
  std::wstring wide(text.size(), L'\0');
  const int used = MultiByteToWideChar(CP_UTF8, 0, text.data(), size, wide.data(), size);
  wide.resize(static_cast<std::size_t>(used));
  return wide;
}

std::string narrow(std::wstring_view wide) {
  const auto size = static_cast<int>(wide.size());
  std::string text(3 * wide.size(), '\0');
  const int used =
      WideCharToMultiByte(CP_UTF8, 0, wide.data(), size, text.data(), 3 * size, nullptr, nullptr);
  text.resize(static_cast<std::size_t>(used));
  return text;
}

bool checked(BOOL succeeded) {
  if (succeeded != 0) return true;
  const DWORD error = GetLastError();
  const auto cause = std::system_category().default_error_condition(static_cast<int>(error));
  if (error == ERROR_NO_DATA || error == ERROR_PIPE_NOT_CONNECTED) {
    errno = EPIPE;
  } else if (error == ERROR_SHARING_VIOLATION) {
    errno = EBUSY;
  } else {
    errno = cause.category() == std::generic_category() ? cause.value() : EIO;
  }
  return false;
}

int open_file(const std::string& path, DWORD access, DWORD disposition, DWORD sharing) {
  const std::wstring wide = widen(path);
  const HANDLE file = CreateFileW(wide.c_str(), access, sharing, nullptr, disposition,
                                  FILE_ATTRIBUTE_NORMAL, nullptr);
  if (checked(file != INVALID_HANDLE_VALUE)) {
    const int descriptor = _open_osfhandle(reinterpret_cast<std::intptr_t>(file), _O_BINARY);
    if (descriptor < 0) CloseHandle(file);
    return descriptor;
  }
  const DWORD attributes = errno == EACCES ? GetFileAttributesW(wide.c_str()) : 0;
  if (attributes != INVALID_FILE_ATTRIBUTES && (attributes & FILE_ATTRIBUTE_DIRECTORY) != 0) {
    errno = EISDIR;
  }
  return -1;
}

HANDLE handle_of(int descriptor) { return reinterpret_cast<HANDLE>(_get_osfhandle(descriptor)); }

namespace {

void remove_by(BOOL (*remove)(const wchar_t*), const char* path) noexcept {
  std::array<wchar_t, kLongestPath> wide;
  if (MultiByteToWideChar(CP_UTF8, 0, path, -1, wide.data(), kLongestPath) != 0)
    remove(wide.data());
}

}  // namespace

void delete_file(const char* path) noexcept { remove_by(DeleteFileW, path); }

}  // namespace win32

using namespace win32;
using os::fail;

namespace {

int open_or_fail(const std::string& path, DWORD access, DWORD disposition, const char* action) {
  const int descriptor = open_file(path, access, disposition);
  if (descriptor < 0) fail(action, path);
  return descriptor;
}

OVERLAPPED at(std::uint64_t position) {
  OVERLAPPED place{};
  place.Offset = static_cast<DWORD>(position);
  place.OffsetHigh = static_cast<DWORD>(position >> 32);
  return place;
}

DWORD piece_of(std::size_t bytes) { return static_cast<DWORD>(std::min(bytes, kMostBytesAtOnce)); }

}  // namespace

File File::open(const std::string& path) {
  File file(path, open_or_fail(path, GENERIC_READ, OPEN_EXISTING, "read"));
  errno = ESPIPE;
  if (GetFileType(handle_of(file.descriptor_)) != FILE_TYPE_DISK) fail("read", path);
  return file;
}

File File::create(const std::string& path) {
  return {path, open_or_fail(path, GENERIC_WRITE, CREATE_NEW, "create")};
}

// The lock is a refusal to share writing.
std::optional<File> File::lock(const std::string& path) {
  File file(path, -1);
  file.descriptor_ = open_file(path, GENERIC_READ | GENERIC_WRITE, OPEN_ALWAYS,
                               kShareAll & ~DWORD{FILE_SHARE_WRITE});
  if (file.descriptor_ >= 0) return file;
  if (errno != EBUSY) fail("create", path);
  return std::nullopt;
}

File::~File() {
  if (descriptor_ >= 0) _close(descriptor_);
}

std::uint64_t File::size() const {
  LARGE_INTEGER size{};
  if (!checked(GetFileSizeEx(handle_of(descriptor_), &size))) fail("read", path_);
  return static_cast<std::uint64_t>(size.QuadPart);
}

std::size_t File::read(std::uint64_t position, std::span<std::byte> bytes) const {
  std::size_t done = 0;
  while (done < bytes.size()) {
    OVERLAPPED place = at(position + done);
    DWORD count = 0;
    const BOOL read = ReadFile(handle_of(descriptor_), &bytes[done], piece_of(bytes.size() - done),
                               &count, &place);
    if (!checked(read != 0 || GetLastError() == ERROR_HANDLE_EOF)) fail("read", path_);
    if (count == 0) break;
    done += count;
  }
  return done;
}

void File::write(std::uint64_t position, std::span<const std::byte> bytes) const {
  for (std::size_t done = 0; done < bytes.size();) {
    OVERLAPPED place = at(position + done);
    DWORD count = 0;
    const BOOL written = WriteFile(handle_of(descriptor_), &bytes[done],
                                   piece_of(bytes.size() - done), &count, &place);
    if (!checked(written)) fail("write", path_);
    done += count;
  }
}

void File::close() {
  if (_close(std::exchange(descriptor_, -1)) != 0) fail("write", path_);
}

void start_sync(const std::string& /*path*/) noexcept {}

void sync_file(const std::string& path) {
  const int descriptor = open_or_fail(path, GENERIC_WRITE, OPEN_EXISTING, "sync");
  const int error = os::sync_to_disk(descriptor) ? 0 : errno;
  _close(descriptor);
  errno = error;
  if (error != 0) fail("sync", path);
}

// NTFS journals names in order, and rename_file writes through.
void sync_folder(const std::string& /*path*/) {}

void rename_file(const std::string& from, const std::string& to) {
  constexpr DWORD kHow = MOVEFILE_REPLACE_EXISTING | MOVEFILE_WRITE_THROUGH;
  if (!checked(MoveFileExW(widen(from).c_str(), widen(to).c_str(), kHow))) {
    fail("replace", to);
  }
}

bool make_folder(const std::string& path) {
  if (checked(CreateDirectoryW(widen(path).c_str(), nullptr))) return true;
  if (errno != EEXIST) fail("create the folder", path);
  return false;
}

void remove_file(const std::string& path) noexcept { delete_file(path.c_str()); }

void remove_folder(const std::string& path) noexcept { remove_by(RemoveDirectoryW, path.c_str()); }

std::vector<std::string> names_in_folder(const std::string& path) {
  WIN32_FIND_DATAW entry{};
  const HANDLE search = FindFirstFileW(widen(path + "/*").c_str(), &entry);
  if (search == INVALID_HANDLE_VALUE && GetLastError() == ERROR_FILE_NOT_FOUND) return {};
  if (!checked(search != INVALID_HANDLE_VALUE)) fail("read the folder", path);
  const std::unique_ptr<void, decltype(&FindClose)> closer(search, FindClose);
  std::vector<std::string> names;
  do {
    names.push_back(narrow(entry.cFileName));
  } while (FindNextFileW(search, &entry) != 0);
  if (!checked(GetLastError() == ERROR_NO_MORE_FILES)) fail("read the folder", path);
  return names;
}

std::optional<std::uint64_t> free_bytes(const std::string& folder) {
  ULARGE_INTEGER bytes{};
  if (GetDiskFreeSpaceExW(widen(folder).c_str(), &bytes, nullptr, nullptr) == 0)
    return std::nullopt;
  return bytes.QuadPart;
}

bool os::sync_to_disk(int descriptor) noexcept {
  return checked(FlushFileBuffers(handle_of(descriptor)));
}

}  // namespace bigmul::detail

#endif

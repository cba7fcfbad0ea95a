// Files on Windows in the terms of other systems: UTF-8 names, descriptors and errno. Its narrow
// calls are not UTF-8, so every name goes through a wide one.
#pragma once

#include <windows.h>

#include <cstddef>
#include <string>
#include <string_view>

namespace bigmul::detail::win32 {

inline constexpr std::size_t kMostBytesAtOnce = std::size_t{16} << 20;  // a count has 32 bits
inline constexpr DWORD kLongestPath = 32768;
inline constexpr DWORD kShareAll = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE;

std::wstring widen(std::string_view text);
std::string narrow(std::wstring_view wide);

// Passes on whether a call succeeded, and turns the cause of a failure into errno.
bool checked(BOOL succeeded);

// A binary descriptor, or -1. Unlike _wopen, it can let the file be removed while it is open. If
// another's `sharing` forbids it, errno is EBUSY.
int open_file(const std::string& path, DWORD access, DWORD disposition, DWORD sharing = kShareAll);

HANDLE handle_of(int descriptor);

// Allocates nothing.
void delete_file(const char* path) noexcept;

}  // namespace bigmul::detail::win32

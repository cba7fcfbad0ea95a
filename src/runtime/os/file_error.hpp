// How runtime/file.hpp fails, on every system.
#pragma once

#include <cerrno>
#include <string>
#include <system_error>

namespace bigmul::detail::os {

// Throws "cannot <action> '<path>': <what errno says>".
[[noreturn]] inline void fail(const char* action, const std::string& path) {
  throw std::system_error(errno, std::generic_category(),
                          std::string("cannot ").append(action).append(" '").append(path) + "'");
}

}  // namespace bigmul::detail::os

// How the program fails: a command throws, and the exception becomes a line on standard error.
#pragma once

#include <functional>
#include <stdexcept>
#include <string>

namespace bigmul::cli {

inline constexpr int kExitFailure = 1;  // bad input, or a file or memory that failed
inline constexpr int kExitUsage = 2;    // a command line that makes no sense

class UsageError : public std::runtime_error {
 public:
  using runtime_error::runtime_error;
};

// Throws "<action>: <what errno says>".
[[noreturn]] void throw_errno(const std::string& action);

// Runs `body`, reports whatever it throws as "bigmul: <message>", and returns the exit status.
int run_and_report(const std::function<void()>& body);

}  // namespace bigmul::cli

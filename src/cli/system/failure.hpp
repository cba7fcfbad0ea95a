// How the program fails: a command throws, and the exception becomes a line on standard error.
#pragma once

#include <functional>
#include <stdexcept>
#include <string>

namespace bigmul::cli {

inline constexpr int kExitFailure = 1;  // bad input, or a file or memory that failed
inline constexpr int kExitUsage = 2;    // a command line that makes no sense

inline constexpr const char* kOutOfMemory = "there is not enough memory for numbers this large";

inline constexpr const char* kBeyondMemoryHint =
    "; --memory SIZE --work-dir DIR would use the disk";

class UsageError : public std::runtime_error {
 public:
  using runtime_error::runtime_error;
};

// Throws "<action>: <what errno says>".
[[noreturn]] void throw_errno(const std::string& action);

// Prepares for the ends that no `catch` sees: signals, and memory that runs out in a static
// constructor, in a thread that oneTBB is starting, or so fully that no exception can be made.
// Allocates nothing.
void prepare_for_sudden_ends() noexcept;

// The one file that such an end removes, or null. The path must last until the next call.
void remove_at_sudden_end(const char* path) noexcept;

// Runs `body`, reports whatever it throws as "bigmul: <message>", and returns the exit status.
int run_and_report(const std::function<void()>& body);

}  // namespace bigmul::cli

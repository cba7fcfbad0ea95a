// What the program asks of the operating system. os/ has an answer for each family of systems, and
// the others' compile to nothing.
//
// Arguments and paths are UTF-8, and files are read and written as bytes. A call that fails returns
// false, nothing or -1, with the cause in errno.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace bigmul::cli::os {

inline constexpr int kStandardInput = 0;
inline constexpr int kStandardOutput = 1;
inline constexpr int kStandardError = 2;

// The process

// Readies the standard streams, and returns the arguments that follow the program's name.
std::vector<std::string> start(int argc, char** argv);

using CleanUp = void (*)();

// Has `clean_up` called just before a signal ends the process, perhaps on another thread. A closed
// pipe or a limit on file size then fails the write instead. Allocates nothing.
void on_fatal_signal(CleanUp clean_up) noexcept;

// While this is on, Ctrl-C is only noted, unless whoever started the process had it ignored.
void catch_interrupts(bool on) noexcept;

// Whether one has been noted since the last call.
bool take_interrupt() noexcept;

// Ends the process as Ctrl-C would have.
[[noreturn]] void end_by_interrupt() noexcept;

struct MemoryBound {
  std::uint64_t bytes;
  const char* source;
  const char* used_label;  // the line of /proc/self/status that counts against it, or null
};

// The bounds that /proc and /sys do not show.
std::vector<MemoryBound> memory_bounds();

std::optional<std::uint64_t> file_size_limit();

// Open files

bool is_terminal(int descriptor);
bool is_regular_file(int descriptor);
int open_to_read(const std::string& path);

// Waits for some bytes, and returns how many came: none at the end of the file.
std::optional<std::size_t> read_some(int descriptor, std::span<char> room);

// The same from a terminal on standard input, but an interrupt is taken, and fails it with EINTR.
std::optional<std::size_t> read_typed(std::span<char> room);

// What is yet to be read of a regular file. Only a hint, since files change and some have no size.
std::optional<std::size_t> bytes_left(int descriptor);

bool write_all(int descriptor, std::string_view bytes);
bool close(int descriptor) noexcept;

// Where results go

// A stream that is written in place, or else a regular file that is to be made or replaced.
struct Destination {
  int descriptor = -1;
  std::string target;  // with symbolic links followed
};

// "-" is standard output.
std::optional<Destination> open_destination(const std::string& path);

// On the disk of a regular file.
std::optional<std::uint64_t> free_space(const Destination& destination);

// A path in the folder of `target` that is this process's own.
std::string temporary_beside(const std::string& target, unsigned attempt);

// Creates `path`, which must not exist, fit to take the place of `target`.
int create_replacement(const std::string& path, const std::string& target);

// The file may be open. Safe within a `clean_up`.
void remove_file(const char* path) noexcept;

}  // namespace bigmul::cli::os

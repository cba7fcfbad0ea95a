// Where a command's result goes.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "cli/system/os.hpp"

namespace bigmul::cli {

// A regular file is written under a temporary name and renamed by commit(), so that an error, a
// signal or a full disk leaves neither a partial file nor a damaged older one. A symbolic link is
// followed, and an older file passes on its permissions. Pipes, devices and /dev/stdout are written
// in place. Every failure throws, naming the file and the cause.
//
// Only one Output at a time may be writing a regular file.
class Output {
 public:
  // "-" is standard output. Throws at once if `path` cannot be written, so construct it before the
  // work whose result it takes.
  //
  // With a tag, the temporary name is the same in every run, so that one can clean up after
  // another. The new name is then synced as well, since the caller will remove its checkpoint.
  explicit Output(const std::string& path = "-", std::string tag = "");
  Output(const Output&) = delete;
  Output& operator=(const Output&) = delete;

  // Without commit(), a file is abandoned, while a stream still gets all that was written.
  ~Output();

  [[nodiscard]] bool is_stream() const { return to_.target.empty(); }

  // Removes what a killed run with this tag left. No run with it may be going on.
  void remove_leftover() const;

  // Makes the temporary file, for others to fill. Not for a stream.
  const std::string& temporary_path();

  // Removes the temporary file, with all that was sent to it.
  void abandon() noexcept;

  // Throws, with both figures, if a regular file plainly could not take this many bytes.
  void require_room(std::uint64_t bytes) const;

  void write(std::string_view text);
  void write_line(std::string_view text);

  // Writes `size` characters, which fill(std::span<char>) makes where they wait to be sent.
  template <class Fill>
  void write(std::size_t size, const Fill& fill) {
    make_room(size);
    fill(std::span(buffer_).subspan(filled_, size));
    filled_ += size;
  }

  // About this much waits at most, so that it is sent from the cache.
  static constexpr std::size_t kBufferBytes = std::size_t{256} << 10;

  // Hands buffered text to a reader who may be waiting for it.
  void flush();

  // Completes the output. Call it once, last.
  void commit();

 private:
  [[nodiscard]] std::string beside_target(const std::string& name) const;
  bool try_temporary(std::string name);
  void open_temporary();
  void make_room(std::size_t size);
  void send(std::string_view text);
  [[noreturn]] void fail() const;

  std::string name_;  // for messages
  std::string tag_;
  std::string temporary_;  // empty while there is none
  os::Destination to_;     // for a file, the descriptor is that of the temporary one
  std::string buffer_;
  std::size_t filled_ = 0;
};

}  // namespace bigmul::cli

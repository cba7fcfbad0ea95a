// Text from a file or standard input, as UTF-8 with "\n" line ends however it was saved.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "runtime/buffer.hpp"

namespace bigmul::cli {

// Turns UTF-8, UTF-16 or UTF-32 with any line ends into UTF-8 with "\n", a piece at a time. A
// byte-order mark names the encoding; without one, the zero bytes of the first character do.
class TextDecoder {
 public:
  // Appends to `text` as much as is now certain. Empty `bytes` mark the end of the input.
  void decode(std::string_view bytes, std::string& text);

  // Whether these bytes, if they came next, would be text as they are. They may then skip decode.
  [[nodiscard]] bool would_keep(std::string_view bytes) const;

 private:
  bool detect_encoding(bool at_end);
  void append_wide(std::string& text);
  void unify_line_ends(std::string& text, std::size_t start);

  std::string pending_;
  std::size_t unit_bytes_ = 0;  // 0 until the encoding is known
  bool big_endian_ = false;
  bool after_carriage_return_ = false;
};

// Text, and a share in whatever holds it.
struct SharedText {
  std::string_view text;
  std::shared_ptr<const void> owner;
};

// Every failure to open or read throws, naming the file and the cause.
class Input {
 public:
  Input();  // standard input
  explicit Input(const std::string& path);
  Input(const Input&) = delete;
  Input& operator=(const Input&) = delete;
  ~Input();

  // All that is left. Throws std::length_error if that is more than `most_bytes`.
  SharedText read_all(std::size_t most_bytes = std::string::npos);

  // The next line without its end, valid until the next call; nothing after the last.
  std::optional<std::string_view> read_line();

  // Gives up the line last read, and with it the memory that a long one took.
  void drop_line();

  // The number of the line last read, from 1.
  [[nodiscard]] std::size_t line_number() const { return line_number_; }

  // Whether read_line may have to wait. Flush output first if so: the writer may be waiting for it.
  [[nodiscard]] bool may_wait() const;

 private:
  [[nodiscard]] std::string_view unread() const;
  void read_more();
  void make_room(std::size_t bytes);
  void reallocate(std::size_t capacity);

  std::string name_;
  int descriptor_;
  bool owns_descriptor_ = false;
  bool ended_ = false;
  TextDecoder decoder_;
  detail::Buffer<char> buffer_;
  std::size_t consumed_ = 0;
  std::size_t filled_ = 0;
  std::size_t line_number_ = 0;
};

}  // namespace bigmul::cli

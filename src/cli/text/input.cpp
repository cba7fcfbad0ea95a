#include "cli/text/input.hpp"

#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <stdexcept>
#include <utility>

#include "cli/system/failure.hpp"
#include "cli/system/quantity.hpp"
#include "cli/text/unicode.hpp"

namespace bigmul::cli {
namespace {

using namespace std::string_view_literals;

constexpr char32_t kReplacement = 0xfffd;

struct Signature {
  std::string_view pattern;  // '?' matches any byte but zero
  std::size_t mark_bytes;
  std::size_t unit_bytes;
  bool big_endian;
};

// The first that matches holds.
constexpr std::array<Signature, 9> kSignatures = {{
    {"\xef\xbb\xbf"sv, 3, 1, false},
    {"\xff\xfe\0\0"sv, 4, 4, false},
    {"\0\0\xfe\xff"sv, 4, 4, true},
    {"\xff\xfe"sv, 2, 2, false},
    {"\xfe\xff"sv, 2, 2, true},
    {"?\0\0\0"sv, 0, 4, false},
    {"\0\0\0?"sv, 0, 4, true},
    {"?\0"sv, 0, 2, false},
    {"\0?"sv, 0, 2, true},
}};

// Whether they agree as far as both go.
bool agrees(std::string_view bytes, std::string_view pattern) {
  for (std::size_t i = 0; i < std::min(bytes.size(), pattern.size()); ++i) {
    if (pattern[i] == '?' ? bytes[i] == '\0' : bytes[i] != pattern[i]) return false;
  }
  return true;
}

}  // namespace

void TextDecoder::decode(std::string_view bytes, std::string& text) {
  const bool at_end = bytes.empty();
  pending_ += bytes;
  if (unit_bytes_ == 0 && !detect_encoding(at_end)) return;
  const std::size_t start = text.size();
  if (unit_bytes_ == 1) {
    text += pending_;
    pending_.clear();
  } else {
    append_wide(text);
    if (at_end && !pending_.empty()) append_character(text, kReplacement);
  }
  unify_line_ends(text, start);
}

// Returns false if it needs more bytes.
bool TextDecoder::detect_encoding(bool at_end) {
  for (const Signature& signature : kSignatures) {
    if (!agrees(pending_, signature.pattern)) continue;
    if (pending_.size() < signature.pattern.size()) {
      if (at_end) continue;
      return false;
    }
    pending_.erase(0, signature.mark_bytes);
    unit_bytes_ = signature.unit_bytes;
    big_endian_ = signature.big_endian;
    return true;
  }
  unit_bytes_ = 1;
  return true;
}

// No character of a number needs a surrogate pair, so those are replaced rather than decoded.
void TextDecoder::append_wide(std::string& text) {
  std::size_t used = 0;
  for (; used + unit_bytes_ <= pending_.size(); used += unit_bytes_) {
    char32_t code = 0;
    for (std::size_t i = 0; i < unit_bytes_; ++i) {
      const char byte = pending_[used + (big_endian_ ? i : unit_bytes_ - 1 - i)];
      code = code << 8 | static_cast<unsigned char>(byte);
    }
    const bool valid = code < 0xd800 || (code > 0xdfff && code <= 0x10ffff);
    append_character(text, valid ? code : kReplacement);
  }
  pending_.erase(0, used);
}

void TextDecoder::unify_line_ends(std::string& text, std::size_t start) {
  if (!after_carriage_return_ && text.find('\r', start) == std::string::npos) return;
  std::size_t kept = start;
  for (const char byte : std::string_view(text).substr(start)) {
    if (byte != '\n' || !after_carriage_return_) text[kept++] = byte == '\r' ? '\n' : byte;
    after_carriage_return_ = byte == '\r';
  }
  text.resize(kept);
}

Input::Input() : name_("standard input"), descriptor_(STDIN_FILENO) {}

Input::Input(const std::string& path)
    : name_("'" + path + "'"),
      descriptor_(open(path.c_str(), O_RDONLY | O_CLOEXEC)),
      owns_descriptor_(true) {
  if (descriptor_ < 0) throw_errno("cannot read " + name_);
}

Input::~Input() {
  if (owns_descriptor_) close(descriptor_);
}

std::string Input::read_all(std::size_t most_bytes) {
  while (!ended_) {
    read_more();
    if (text_.size() - consumed_ <= most_bytes) continue;
    throw std::length_error(name_ + " is longer than the limit of " + format_bytes(most_bytes));
  }
  text_.erase(0, std::exchange(consumed_, 0));
  return std::exchange(text_, {});
}

std::optional<std::string_view> Input::read_line() {
  std::size_t end = text_.find('\n', consumed_);
  while (end == std::string::npos && !ended_) {
    text_.erase(0, std::exchange(consumed_, 0));
    const std::size_t searched = text_.size();
    read_more();
    end = text_.find('\n', searched);
  }
  if (consumed_ == text_.size()) return std::nullopt;
  const std::string_view line = std::string_view(text_).substr(consumed_, end - consumed_);
  consumed_ = std::min(consumed_ + line.size() + 1, text_.size());
  ++line_number_;
  return line;
}

bool Input::may_wait() const { return !ended_ && text_.find('\n', consumed_) == std::string::npos; }

void Input::read_more() {
  std::array<char, 1 << 16> bytes;
  ssize_t count = 0;
  while ((count = read(descriptor_, bytes.data(), bytes.size())) < 0) {
    if (errno != EINTR && errno != EAGAIN) throw_errno("cannot read " + name_);
    pollfd readable = {descriptor_, POLLIN, 0};
    poll(&readable, 1, -1);
  }
  ended_ = count == 0;
  decoder_.decode({bytes.data(), static_cast<std::size_t>(count)}, text_);
}

}  // namespace bigmul::cli

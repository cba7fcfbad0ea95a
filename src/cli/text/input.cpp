#include "cli/text/input.hpp"

#include <algorithm>
#include <array>
#include <cstring>
#include <stdexcept>
#include <utility>

#include "cli/system/failure.hpp"
#include "cli/system/os.hpp"
#include "cli/system/quantity.hpp"
#include "cli/text/unicode.hpp"

namespace bigmul::cli {
namespace {

using namespace std::string_view_literals;

constexpr char32_t kReplacement = 0xfffd;

// The most that is read at once. It is then scanned while it is in the cache.
constexpr std::size_t kPieceBytes = std::size_t{64} << 10;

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

bool TextDecoder::would_keep(std::string_view bytes) const {
  return unit_bytes_ == 1 && !after_carriage_return_ && bytes.find('\r') == std::string_view::npos;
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

Input::Input() : name_("standard input"), descriptor_(os::kStandardInput) {}

Input::Input(const std::string& path)
    : name_("'" + path + "'"), descriptor_(os::open_to_read(path)), owns_descriptor_(true) {
  if (descriptor_ < 0) throw_errno("cannot read " + name_);
}

Input::~Input() {
  if (owns_descriptor_) os::close(descriptor_);
}

SharedText Input::read_all(std::size_t most_bytes) {
  if (const auto left = os::bytes_left(descriptor_)) {
    reallocate(std::min(unread().size() + *left, most_bytes) + kPieceBytes);
  }
  while (!ended_) {
    read_more();
    if (unread().size() <= most_bytes) continue;
    throw std::length_error(name_ + " is longer than the limit of " + format_bytes(most_bytes));
  }
  SharedText all{unread(), std::make_shared<detail::Buffer<char>>(std::exchange(buffer_, {}))};
  consumed_ = filled_ = 0;
  return all;
}

std::optional<std::string_view> Input::read_line() {
  std::size_t end = unread().find('\n');
  while (end == std::string_view::npos && !ended_) {
    const std::size_t searched = unread().size();
    read_more();
    end = unread().find('\n', searched);
  }
  if (unread().empty()) return std::nullopt;
  const std::string_view line = unread().substr(0, end);
  consumed_ = std::min(consumed_ + line.size() + 1, filled_);
  ++line_number_;
  return line;
}

void Input::drop_line() {
  constexpr std::size_t kLongLineBytes = 64 * kPieceBytes;
  if (consumed_ >= kLongLineBytes) reallocate(unread().size() + 2 * kPieceBytes);
}

bool Input::may_wait() const { return !ended_ && unread().find('\n') == std::string_view::npos; }

std::string_view Input::unread() const {
  return {buffer_.span().data() + consumed_, filled_ - consumed_};
}

// Bytes are read into their place, and most can stay there.
void Input::read_more() {
  make_room(kPieceBytes);
  char* const place = buffer_.span().data() + filled_;
  const std::optional<std::size_t> count = os::read_some(descriptor_, {place, kPieceBytes});
  if (!count) throw_errno("cannot read " + name_);
  ended_ = *count == 0;
  const std::string_view bytes(place, *count);
  if (decoder_.would_keep(bytes)) {
    filled_ += bytes.size();
    return;
  }
  std::string text;
  decoder_.decode(bytes, text);
  make_room(text.size());
  filled_ += text.copy(buffer_.span().data() + filled_, text.size());
}

// Pages that are never touched cost nothing, so the buffer grows in long strides. For a file they
// are chosen to end at its size, which keeps the copying below a seventh of that.
void Input::make_room(std::size_t bytes) {
  constexpr std::size_t kGrowth = 8;
  const std::size_t needed = unread().size() + bytes;
  if (filled_ + bytes <= buffer_.span().size()) return;
  if (needed <= buffer_.span().size()) {
    std::memmove(buffer_.span().data(), unread().data(), unread().size());
    filled_ -= std::exchange(consumed_, 0);
    return;
  }
  const auto left = os::bytes_left(descriptor_);
  std::size_t capacity = left ? needed + *left : 4 * needed;
  while (capacity / kGrowth >= 2 * needed) capacity /= kGrowth;
  reallocate(capacity);
}

void Input::reallocate(std::size_t capacity) {
  detail::Buffer<char> larger(std::max(capacity, unread().size()));
  filled_ = unread().copy(larger.span().data(), unread().size());
  consumed_ = 0;
  buffer_ = std::move(larger);
}

}  // namespace bigmul::cli

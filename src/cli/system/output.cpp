#include "cli/system/output.hpp"

#include <cerrno>
#include <optional>
#include <utility>

#include "cli/system/failure.hpp"
#include "cli/system/quantity.hpp"
#include "runtime/file.hpp"
#include "runtime/os.hpp"

namespace bigmul::cli {

Output::Output(const std::string& path, std::string tag)
    : name_(path == "-" ? "standard output" : "'" + path + "'"), tag_(std::move(tag)) {
  std::optional<os::Destination> destination = os::open_destination(path);
  if (!destination) fail();
  to_ = std::move(*destination);
  if (is_stream()) return;
  // Only a trial, so that a long computation that is killed outright leaves nothing behind.
  open_temporary();
  abandon();
}

Output::~Output() {
  try {
    if (is_stream()) flush();
  } catch (const std::exception&) {
    // Only an earlier failure leaves text unsent, and that is the one to report.
  }
  abandon();
}

std::string Output::beside_target(const std::string& name) const {
  // What the system puts in place of the last name shows where that starts.
  const std::string sibling = os::temporary_beside(to_.target, 0);
  return sibling.substr(0, sibling.rfind(".bigmul-")) + name;
}

void Output::remove_leftover() const {
  if (!is_stream() && !tag_.empty()) os::remove_file(beside_target(".bigmul-" + tag_).c_str());
}

const std::string& Output::temporary_path() {
  if (!temporary_.empty()) return temporary_;
  if (tag_.empty()) {
    open_temporary();
    return temporary_;
  }
  if (!try_temporary(beside_target(".bigmul-" + tag_))) fail();
  return temporary_;
}

void Output::require_room(std::uint64_t bytes) const {
  if (is_stream() && !os::is_regular_file(to_.descriptor)) return;
  const auto require = [&](std::optional<std::uint64_t> room, const std::string& limit) {
    if (!room || bytes <= *room) return;
    throw std::runtime_error("cannot write " + name_ + ": it needs " + format_bytes(bytes) +
                             ", but " + limit + " is " + format_bytes(*room));
  };
  require(os::file_size_limit(), "the limit on file size");
  // An older file frees nothing, since it stays until the new one is whole.
  require(os::free_space(to_), "the free space");
}

void Output::write(std::string_view text) {
  if (text.size() <= kBufferBytes) {
    return write(text.size(), [&](std::span<char> room) { text.copy(room.data(), room.size()); });
  }
  flush();
  send(text);
}

void Output::write_line(std::string_view text) {
  write(text);
  write("\n");
}

void Output::flush() {
  if (filled_ != 0) send({buffer_.data(), std::exchange(filled_, 0)});
}

void Output::commit() {
  send({buffer_.data(), std::exchange(filled_, 0)});
  // Some file systems find the disk full only now, and a crash must not expose an empty file.
  if (!is_stream() && !detail::os::sync_to_disk(to_.descriptor)) fail();
  if (!os::close(std::exchange(to_.descriptor, -1))) fail();
  if (is_stream()) return;
  detail::rename_file(temporary_, to_.target);
  remove_at_sudden_end(nullptr);
  temporary_.clear();
  if (!tag_.empty()) detail::sync_folder(beside_target("."));
}

// Returns false if there is such a file already.
bool Output::try_temporary(std::string name) {
  to_.descriptor = os::create_replacement(name, to_.target);
  if (to_.descriptor < 0) {
    if (errno != EEXIST) throw_errno("cannot create a file in the folder of " + name_);
    return false;
  }
  temporary_ = std::move(name);
  remove_at_sudden_end(temporary_.c_str());
  return true;
}

void Output::open_temporary() {
  for (unsigned attempt = 0; !try_temporary(os::temporary_beside(to_.target, attempt));) ++attempt;
}

void Output::abandon() noexcept {
  if (to_.descriptor >= 0) os::close(std::exchange(to_.descriptor, -1));
  if (temporary_.empty()) return;
  os::remove_file(temporary_.c_str());
  remove_at_sudden_end(nullptr);
  temporary_.clear();
}

void Output::make_room(std::size_t size) {
  if (filled_ + size > kBufferBytes) flush();
  if (filled_ + size > buffer_.size()) buffer_.resize(filled_ + size);
}

void Output::send(std::string_view text) {
  if (to_.descriptor < 0 && !is_stream()) temporary_path();
  if (!os::write_all(to_.descriptor, text)) fail();
}

void Output::fail() const { throw_errno("cannot write " + name_); }

}  // namespace bigmul::cli

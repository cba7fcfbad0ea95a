#include "far/text/number_file.hpp"

#include <algorithm>
#include <cstring>
#include <stdexcept>

#include "runtime/file.hpp"
#include "text/groups.hpp"
#include "text/syntax.hpp"

namespace bigmul::detail {
namespace {

constexpr std::string_view kBlanks = " \t\r\n";
constexpr std::size_t kEndBytes = std::size_t{64} << 10;  // in which blanks or a first line end
constexpr std::size_t kLeastLine = 32;  // shorter lines are more likely to be several numbers

// The fingerprint is the widest groups, read in this arbitrary radix. Checkpoints store it.
constexpr Limb kFingerprintRadix = 0x13198a2e03707344;

unsigned base_of_prefix(std::string_view text) {
  if (text.size() < 2 || text[0] != '0') return 0;
  if (text[1] == 'x' || text[1] == 'X') return 16;
  if (text[1] == 'o' || text[1] == 'O') return 8;
  return text[1] == 'b' || text[1] == 'B' ? 2 : 0;
}

}  // namespace

TextSource file_source(const std::string& path) {
  const auto file = std::make_shared<File>(File::open(path));
  const std::string name = quoted_path(path);
  return {name, file->size(), [file, name](std::uint64_t position, std::span<char> bytes) {
            if (file->read(position, std::as_writable_bytes(bytes)) == bytes.size()) return;
            throw std::runtime_error(name + " has been cut short while in use");
          }};
}

TextSource string_source(std::string name, std::string_view text) {
  return {std::move(name), text.size(), [text](std::uint64_t position, std::span<char> bytes) {
            text.copy(bytes.data(), bytes.size(), position);
          }};
}

NumberFile::NumberFile(const TextSource& source, unsigned base) : source_(source), base_(base) {
  std::string head(std::min<std::uint64_t>(source.size, kEndBytes), ' ');
  std::string tail = head;
  source.read(0, head);
  source.read(source.size - tail.size(), tail);
  constexpr std::string_view kByteOrderMark = "\xef\xbb\xbf";
  start_ = head.find_first_not_of(kBlanks, head.starts_with(kByteOrderMark) ? 3 : 0);
  const std::uint64_t stop = source.size - tail.size() + (tail.find_last_not_of(kBlanks) + 1);
  if (start_ >= stop) reject(0, "there are no digits");

  const std::string_view text = std::string_view(head).substr(start_, stop - start_);
  negative_ = text.starts_with('-');
  first_ = sign_length(text);
  if (const unsigned shown = base_of_prefix(text.substr(first_)); shown == base) {
    first_ += 2;
  } else if (shown != 0 && digit_value(text[first_ + 1]) >= base) {
    reject(start_ + first_, std::string("the number is in base ").append(std::to_string(shown)) +
                                ", but the product is to be in base " + std::to_string(base) +
                                ", and a file this large is not converted");
  }
  find_lines(text, stop);
  if (first_ >= end_) reject(stop, "there are no digits");
}

void NumberFile::find_lines(std::string_view head, std::uint64_t stop) {
  end_ = stop - start_;
  const std::size_t length = head.find_first_of("\\\r\n");
  if (length == std::string_view::npos || length < kLeastLine) return;
  for (const std::string_view line_break : {"\n", "\r\n", "\\\n", "\\\r\n"}) {
    if (head.substr(length).starts_with(line_break)) line_break_ = line_break;
  }
  if (line_break_.empty()) return;
  line_length_ = length;
  const std::uint64_t period = length + line_break_.size();
  const std::uint64_t last_line = (end_ - 1) % period + 1;
  if (last_line > length) reject(stop - last_line + length, "the lines differ in length");
  end_ = (end_ - 1) / period * length + last_line;
}

std::uint64_t NumberFile::position_of(std::uint64_t character) const {
  return start_ + character + character / line_length_ * line_break_.size();
}

// They are at the start of the result.
Buffer<char> NumberFile::read_digits(std::uint64_t begin, std::uint64_t end) const {
  // Starting from the break before, if there is one, leaves none unchecked.
  const bool after_break = begin != 0 && begin % line_length_ == 0;
  const std::uint64_t from = position_of(begin) - (after_break ? line_break_.size() : 0);
  Buffer<char> storage(position_of(end - 1) + 1 - from);
  const std::span<char> bytes = storage.span();
  source_.read(from, bytes);
  for (std::uint64_t next = begin; next < end;) {
    const std::size_t at = position_of(next) - from;
    const std::string_view before(bytes.data(), at);
    if (at != 0 && !before.ends_with(line_break_)) {
      reject(from + at - line_break_.size(), "the lines differ in length");
    }
    const std::size_t count = std::min(end - next, line_length_ - next % line_length_);
    const std::size_t valid = count_digits({&bytes[at], count}, base_);
    if (valid != count) {
      reject(
          from + at + valid,
          std::string("expected a digit of base ").append(std::to_string(base_)) +
              "; a file this large must hold just digits, on one line or in lines of one length");
    }
    if (at != 0) std::memmove(&bytes[next - begin], &bytes[at], count);
    next += count;
  }
  return storage;
}

Cut NumberFile::cut_for(const Runner& runner, const Grouping& grouping) const {
  const std::size_t groups = divide_up(digits(), grouping.digits);
  return {groups, runner.budget().stream_tasks(groups, 2 + grouping.digits / 7)};
}

// Notes how many digits there are without leading zeros.
TaskOutput NumberFile::read_groups(const Cut& cut, std::size_t i, const Grouping& grouping) const {
  const std::uint64_t end = end_ - cut.begin(i) * grouping.digits;
  const std::size_t length = std::min<std::uint64_t>(cut.length(i) * grouping.digits, end - first_);
  const Buffer<char> storage = read_digits(end - length, end);
  const std::string_view text(storage.span().data(), length);
  TaskOutput output{
      Buffer<Limb>(cut.length(i)), cut.length(i), {without_leading_zeros(text).size()}};
  static_cast<void>(GroupedText(text, grouping).pack(output.storage.span(), Fields::limbs));
  return output;
}

void NumberFile::survey(Runner& runner) {
  const Grouping grouping = widest_grouping(base_);
  const Cut cut = cut_for(runner, grouping);
  const auto compute = [&](std::size_t i, const Buffer<Limb>&) {
    const TaskOutput groups = read_groups(cut, i, grouping);
    const auto value_at = [&](Limb radix) {
      return Residue61::of(groups.storage.span(), radix).value();
    };
    return TaskOutput{
        .notes = {groups.notes[0], value_at(grouping.radix), value_at(kFingerprintRadix)}};
  };
  const PassResult ranges =
      runner.run({cut.count, Footprint::stream, 0, 0, digits(), nullptr, compute});
  std::uint64_t significant = 0;
  for (std::size_t i = 0; i < cut.count; ++i) {
    const Notes& notes = ranges.receipts[i].notes;
    if (notes[0] != 0) significant = cut.begin(i) * grouping.digits + notes[0];
    residue_ = residue_ + Residue61(notes[1]) * Residue61(grouping.radix).power(cut.begin(i));
    fingerprint_ =
        fingerprint_ + Residue61(notes[2]) * Residue61(kFingerprintRadix).power(cut.begin(i));
  }
  first_ = end_ - significant;
}

Rope NumberFile::load(Runner& runner, const Grouping& grouping) const {
  const Cut cut = cut_for(runner, grouping);
  const auto compute = [&](std::size_t i, const Buffer<Limb>&) {
    return read_groups(cut, i, grouping);
  };
  return runner.run({cut.count, Footprint::stream, 0, cut.size, digits(), nullptr, compute}).limbs;
}

void NumberFile::reject(std::uint64_t position, const std::string& cause) const {
  throw std::invalid_argument(source_.name + ", byte " + std::to_string(position + 1) + ": " +
                              cause);
}

}  // namespace bigmul::detail

#include "cli/text/layout.hpp"

#include <algorithm>
#include <array>
#include <cassert>

#include "cli/text/unicode.hpp"
#include "natural/radix.hpp"

namespace bigmul::cli {
namespace {

// From this many digits, a group or a line is too long for an everyday number.
constexpr std::size_t kLeastWidth = 30;

// Fewer groups than this may well be a list.
constexpr std::size_t kManyGroups = 5;

Verdict odd_group(std::string_view place, std::size_t size, const char* rule) {
  return {place, "this group has " + std::to_string(size) + (size == 1 ? " digit" : " digits") +
                     ", but " + rule};
}

// The digits are whole groups.
bool has_leading_zero(std::string_view digits, std::size_t size) {
  for (std::size_t at = 0; at < digits.size(); at += size) {
    if (digits[at] == '0') return true;
  }
  return false;
}

bool rises(std::string_view digits, std::size_t size) {
  for (std::size_t at = size; at < digits.size(); at += size) {
    if (digits.substr(at - size, size) >= digits.substr(at, size)) return false;
  }
  return true;
}

std::size_t count_alphanumerics(std::string_view text) {
  std::size_t count = 0;
  for (const char c : text) count += detail::digit_value(c) < detail::kMaxBase ? 1U : 0U;
  return count;
}

struct Spacing {
  std::size_t groups = 1;
  std::size_t second_size = 0;
};

Spacing spacing_of(std::string_view line) {
  Spacing spacing;
  for (bool in_gap = false; !line.empty(); line.remove_prefix(first_character(line).bytes)) {
    const bool space = is_space(first_character(line).code);
    if (in_gap && !space) ++spacing.groups;
    if (spacing.groups == 2 && !space) ++spacing.second_size;
    in_gap = space;
  }
  return spacing;
}

bool is_usual_width(std::size_t width) {
  constexpr auto kUsual =
      std::to_array<std::size_t>({32, 40, 50, 60, 64, 70, 72, 76, 80, 100, 120, 132, 1000});
  return std::ranges::binary_search(kUsual, width);
}

// Whether lines of these widths are one number wrapped. All but the last must have one width, to
// within `slack`, and there must be two signs of wrapping, counting those already `seen`.
bool looks_wrapped(std::span<const std::size_t> widths, std::size_t slack, int seen) {
  const auto [narrowest, width] = std::ranges::minmax(widths.first(widths.size() - 1));
  if (width < kLeastWidth || widths.back() > width || narrowest + slack < width) return false;
  return seen + (widths.size() >= 3) + (widths.back() < narrowest) + is_usual_width(width) >= 2;
}

// Whether they are the rows of a table: alike to within a group, but for a shorter last one.
bool looks_tabulated(std::span<const std::size_t> widths, std::size_t group_size) {
  const auto [narrowest, width] = std::ranges::minmax(widths.first(widths.size() - 1));
  return narrowest + group_size >= width && widths.back() < width + group_size;
}

// Whether the last of the lines that passed as wrapped might yet be a number of its own.
bool last_may_stand_alone(std::span<const std::string_view> lines) {
  constexpr auto kPublicExponents =
      std::to_array<std::string_view>({"3", "17", "65537", "10001", "010001"});
  const std::string_view last = lines.back();
  if (lines.size() <= 3 && std::ranges::count(kPublicExponents, last) != 0) return true;
  if (last.starts_with('0')) return false;
  const std::size_t width = lines[lines.size() - 2].size();
  const bool nearly_as_long = last.size() < width && last.size() + 2 >= width;
  constexpr std::size_t kEverydayDigits = 10;
  if (lines.size() == 2) return nearly_as_long || last.size() <= kEverydayDigits;
  return nearly_as_long && width > 132 && !is_usual_width(width);
}

}  // namespace

Separator separator_of(char32_t code) {
  if (code == ',') return Separator::comma;
  if (code == '_') return Separator::underscore;
  if (code == '\'' || code == 0x2019 || code == 0x02bc) return Separator::apostrophe;
  if (code == ':') return Separator::colon;
  return is_space(code) ? Separator::space : Separator::none;
}

void Groups::add(std::size_t size, std::string_view place) {
  constexpr std::size_t kMostRuns = 4;
  ++count_;
  if (runs_.size() >= 2 && runs_.back().size == size) {
    ++runs_.back().count;
  } else if (runs_.size() < kMostRuns) {
    runs_.push_back({size, 1, place});
  }
}

std::size_t Groups::whole_size() const {
  assert(count_ >= 1);
  return count_ >= 2 ? runs_[1].size : std::max<std::size_t>(runs_[0].size, 3);
}

// The first group may be shorter.
const Groups::Run* Groups::first_unlike(std::size_t size) const {
  if (runs_[0].size > size) return runs_.data();
  const auto found = std::find_if(runs_.begin() + 1, runs_.end(),
                                  [&](const Run& run) { return run.size != size; });
  return found == runs_.end() ? nullptr : &*found;
}

Verdict Groups::judge(const Number& number) const {
  assert(count_ >= 2);
  switch (number.separator) {
    case Separator::underscore:
      return {};
    case Separator::colon: {
      const Run* const odd = runs_[0].size != 2 ? runs_.data() : first_unlike(2);
      if (odd == nullptr) return {};
      return {odd->place, "colon-separated bytes have two digits each"};
    }
    case Separator::comma:
      return judge_commas(number);
    default:
      return first_unlike(3) == nullptr && !number.has_wide_gap ? Verdict()
                                                                : judge_any_size(number);
  }
}

Verdict Groups::judge_commas(const Number& number) const {
  if (runs_[0].size == 1 && number.digits.starts_with('0')) {
    return {runs_[0].place,
            "the comma after 0 may be a decimal comma, and only integers are accepted"};
  }
  const bool indian = number.base == 10 && runs_.size() == 3 && runs_[0].size <= 2 &&
                      runs_[1].size == 2 && runs_[2].size == 3 && runs_[2].count == 1;
  const Run* const odd = first_unlike(3);
  if (indian || odd == nullptr) return {};
  return odd_group(odd->place, odd->size,
                   "commas group as in 1,234,567 or 12,34,567; it may be a fraction or a list");
}

// Groups are counted off from one end, so only the one at the other end may be short.
Verdict Groups::judge_any_size(const Number& number) const {
  const std::size_t first = runs_[0].size;
  const std::size_t size = count_ == 2 ? std::max(first, runs_[1].size) : runs_[1].size;
  const Run* const odd = first_unlike(size);
  const bool short_last =
      odd == &runs_.back() && odd->count == 1 && odd->size < size && first == size;
  if (odd != nullptr && !short_last) {
    return odd_group(odd->place, odd->size,
                     "groups must have one size; these may be separate numbers");
  }

  const bool decimal = number.base == 10;
  const bool spaces = number.separator == Separator::space;
  if (!decimal && size >= 4 && (number.has_prefix || !spaces)) return {};
  Verdict list = {runs_[1].place,
                  "these may be separate numbers; if they are one, join them with '_'"};
  constexpr std::size_t kLeastDigits = 12;
  if (count_ == 2) return list;
  if (!spaces) return {};
  if (number.digits.size() < kLeastDigits && (decimal || size == 1)) return list;

  // No number in a list begins with a zero.
  const std::string_view whole = number.digits.substr(first % size);
  const bool many = count_ >= kManyGroups;
  if (has_leading_zero(whole, size)) return {};
  if (size >= kLeastWidth && !many) return list;
  if (!decimal || short_last) return {};
  if (rises(whole, size) && (first == size || many)) return list;
  if (many) return {};
  return {runs_[1].place, {}, "these groups were read as one number, but may be a list"};
}

// Some programs count the label, sign, prefix and separators in the width, and some do not.
Verdict judge_lines(const UnmarkedLines& text) {
  const std::span<const std::string_view> lines = text.lines;
  const Verdict doubt = {
      lines.back(), {}, "this line was joined to the one before it, but they may be two numbers"};
  const Spacing spacing = spacing_of(lines[0]);
  // A label speaks for the lines that are set off below it.
  const int seen = text.labelled && lines[1].data()[-1] != '\n';
  std::vector<std::size_t> widths(lines.size());
  const auto wrapped = [&](std::size_t first_width, std::size_t slack) {
    widths[0] = first_width;
    return looks_wrapped(widths, slack, seen);
  };

  std::ranges::transform(lines, widths.begin(), count_characters);
  // Lines that break at the spaces between groups are ragged, by less than a space and a group.
  const std::size_t slack = spacing.groups == 1 ? 0 : std::max<std::size_t>(spacing.second_size, 3);
  // In a typeset page, a label takes the room of no fixed number of digits.
  const bool shortened =
      text.labelled && lines.size() >= 3 && widths[0] >= kLeastWidth && widths[0] < widths[1];
  bool joined = wrapped(count_characters(text.signed_line), slack) ||
                wrapped(count_characters(text.whole_line), slack) ||
                (shortened && wrapped(widths[1], slack));
  if (!joined) {
    std::ranges::transform(lines, widths.begin(), count_alphanumerics);
    joined = looks_wrapped(widths, 0, seen);
  }
  if (joined) return spacing.groups == 1 && last_may_stand_alone(lines) ? doubt : Verdict();

  // Threes are how the numbers of a list would be grouped too.
  if (spacing.groups < 3 || spacing.second_size == 3 ||
      !looks_tabulated(widths, spacing.second_size)) {
    return {lines[1], kSecondNumber};
  }
  const bool twins = lines.size() == 2 && widths[0] == widths[1];
  return twins && !text.labelled && spacing.second_size != 2 ? doubt : Verdict();
}

}  // namespace bigmul::cli

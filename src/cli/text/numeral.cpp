#include "cli/text/numeral.hpp"

#include <algorithm>
#include <array>
#include <cassert>
#include <span>
#include <utility>
#include <vector>

#include "cli/text/unicode.hpp"
#include "runtime/scratch.hpp"
#include "text/syntax.hpp"

namespace bigmul::cli {
namespace {

using detail::digit_value;
using detail::prefix_base;

std::size_t count_alphanumerics(std::string_view text) {
  std::size_t count = 0;
  for (const char c : text) count += digit_value(c) < detail::kMaxBase ? 1U : 0U;
  return count;
}

enum class Separator { none, comma, space, underscore, apostrophe, colon };

Separator separator_of(char32_t code) {
  if (code == ',') return Separator::comma;
  if (code == '_') return Separator::underscore;
  if (code == '\'' || code == 0x2019 || code == 0x02bc) return Separator::apostrophe;
  if (code == ':') return Separator::colon;
  return is_space(code) ? Separator::space : Separator::none;
}

// The lines that are not blank, without their padding.
std::vector<std::string_view> filled_lines(std::string_view text) {
  std::vector<std::string_view> lines;
  for (std::size_t start = 0; start < text.size();) {
    const std::size_t end = std::min(text.find('\n', start), text.size());
    const std::string_view line = trim_padding(text.substr(start, end - start));
    if (!line.empty()) lines.push_back(line);
    start = end + 1;
  }
  return lines;
}

bool has_space(std::string_view text) {
  for (; !text.empty(); text.remove_prefix(first_character(text).bytes)) {
    if (is_space(first_character(text).code)) return true;
  }
  return false;
}

// Whether lines of these widths are one number wrapped, rather than a list of numbers. All but the
// last must have one width, to within `slack`, too great for everyday numbers, and they must show
// two of three signs.
bool looks_wrapped(const std::vector<std::size_t>& widths, std::size_t slack) {
  constexpr std::size_t kLeastWidth = 30;
  constexpr std::array<std::size_t, 12> kUsualWidths = {40, 50, 60,  64,  70,  72,
                                                        76, 80, 100, 120, 132, 1000};
  const auto [narrowest, width] = std::ranges::minmax(std::span(widths).first(widths.size() - 1));
  if (width < kLeastWidth || widths.back() > width || narrowest + slack < width) return false;
  const bool many_lines = widths.size() >= 3;
  const bool short_last_line = widths.back() < narrowest;
  const bool usual_width = std::count(kUsualWidths.begin(), kUsualWidths.end(), width) != 0;
  return many_lines ? short_last_line || usual_width : short_last_line && usual_width;
}

class Scanner {
 public:
  Scanner(std::string_view text, std::optional<int> base)
      : text_(text), given_base_(base), lines_(filled_lines(text)) {}

  Numeral scan() && {
    if (lines_.empty()) fail(text_, "there is no number");
    const std::string_view whole_first_line = lines_.front();
    take_sign();
    take_base();
    check_lines_join(whole_first_line);
    digits_.reserve(text_.size());
    detail::prefer_huge_pages(digits_.data(), digits_.capacity());
    group_ = lines_.front();
    for (const std::string_view line : lines_) scan_line(line);
    if (digits_.empty()) fail(group_, "digits must follow the sign or prefix");
    if (separator_ != Separator::none) check_group();
    if (separator_ == Separator::colon) check_colons_mean_hex();
    const auto owner = std::make_shared<const std::string>(std::move(digits_));
    return {numeral_.negative, numeral_.base, *owner, owner};
  }

 private:
  // `place` is a part of the text.
  [[noreturn]] void fail(std::string_view place, const std::string& cause) const {
    throw NumeralError(static_cast<std::size_t>(place.data() - text_.data()), cause);
  }

  void take_sign() {
    const Character sign = first_character(lines_.front());
    numeral_.negative = is_minus(sign.code);
    if (numeral_.negative || sign.code == '+') lines_.front().remove_prefix(sign.bytes);
  }

  // A prefix that differs from the given base is left alone: in base 16, 0b11 is four digits.
  void take_base() {
    const std::optional<int> prefix = prefix_base(lines_.front());
    const bool has_colons = lines_.front().find(':') == 2;
    numeral_.base = given_base_.value_or(prefix.value_or(10));
    if (has_colons && !given_base_) numeral_.base = 16;
    if (prefix == numeral_.base) lines_.front().remove_prefix(2);
  }

  // Lines join if each but the last ends in bc's backslash or OpenSSL's colon, or if they are
  // wrapped. Some programs count the sign, prefix and separators in the width, and some do not.
  void check_lines_join(std::string_view whole_first_line) const {
    const auto continues = [](std::string_view line) {
      return line.ends_with('\\') || line.ends_with(':');
    };
    const std::string_view last = lines_.back();
    if (continues(last)) {
      fail(last.substr(last.size() - 1), "the number is cut short: nothing follows this mark");
    }
    const auto open_end = std::find_if_not(lines_.begin(), lines_.end(), continues);
    if (open_end + 1 == lines_.end()) return;

    const bool unmarked = open_end == lines_.begin();
    if (unmarked) {
      std::vector<std::size_t> widths(lines_.size());
      std::transform(lines_.begin(), lines_.end(), widths.begin(), count_characters);
      widths.front() = count_characters(whole_first_line);
      // Lines that break at the spaces between groups are ragged, by less than a space and a group.
      if (looks_wrapped(widths, has_space(lines_.front()) ? 3 : 0)) return;
      std::transform(lines_.begin(), lines_.end(), widths.begin(), count_alphanumerics);
      if (looks_wrapped(widths, 0)) return;
    }
    fail(open_end[1],
         "this line may be a second number, as the lines are not clearly wrapped at one width; "
         "to join lines, end each but the last with a backslash");
  }

  void scan_line(std::string_view line) {
    if (line.ends_with('\\')) line = trim_padding(line.substr(0, line.size() - 1));
    // A space between groups is lost where the line breaks at it.
    if (separator_ == Separator::space && group_size() == 3) start_group(line);
    while (!line.empty()) {
      const std::size_t run = detail::count_digits(line, static_cast<unsigned>(numeral_.base));
      digits_.append(line, 0, run);
      line.remove_prefix(run);
      if (!line.empty()) line = take_separator(line);
    }
  }

  // Returns what follows the separator that must begin `rest`.
  std::string_view take_separator(std::string_view rest) {
    const Character character = first_character(rest);
    const Separator separator = separator_of(character.code);
    if (separator == Separator::none || digits_.empty()) reject_character(rest);
    if (separator == Separator::colon && numeral_.base != 16) {
      fail(rest, "colons separate hexadecimal bytes, but this number is in base " +
                     std::to_string(numeral_.base));
    }
    if (separator_ != Separator::none && separator != separator_) {
      fail(rest, quote_character(rest) + " differs from the separator used before it");
    }
    separator_ = separator;
    check_group();
    rest.remove_prefix(character.bytes);
    start_group(rest);
    return rest;
  }

  [[noreturn]] void reject_character(std::string_view rest) const {
    const char32_t code = first_character(rest).code;
    if (code == '.') fail(rest, "'.' may be a decimal point, and only integers are accepted");
    if (code == '\t') fail(rest, "a tab may separate two numbers, and one is expected");
    if (code == kMalformed) {
      fail(rest, quote_character(rest) + " is not UTF-8; save the file as UTF-8 or UTF-16");
    }
    std::string cause = quote_character(rest) + " is not a digit in base ";
    cause += std::to_string(numeral_.base);
    if (!given_base_ && numeral_.base == 10 && digit_value(rest.front()) < 16) {
      cause += "; hexadecimal needs 0x or --base 16";
    }
    fail(rest, cause);
  }

  [[nodiscard]] std::size_t group_size() const { return digits_.size() - group_start_; }

  void start_group(std::string_view rest) {
    group_ = rest;
    group_start_ = digits_.size();
  }

  void check_group() const {
    const std::size_t size = group_size();
    if (separator_ == Separator::colon) {
      if (size != 2) fail(group_, "colon-separated bytes have two digits each");
      return;
    }
    const bool first = group_start_ == 0;
    if (first && separator_ == Separator::comma && digits_ == "0") {
      fail(group_, "the comma after 0 may be a decimal comma, and only integers are accepted");
    }
    if (size == 3 || (first && size < 3)) return;
    if (size == 0) fail(group_, "digits must follow a separator");
    std::string cause = "digits may be grouped only in threes, and this group has ";
    cause += std::to_string(size);
    if (separator_ == Separator::comma) cause += "; it may be a fraction or a list";
    if (separator_ == Separator::space) cause += "; these may be separate numbers";
    fail(group_, cause);
  }

  void check_colons_mean_hex() const {
    const bool decimal = digits_.find_first_not_of("0123456789") == std::string::npos;
    if (!given_base_ && decimal && digits_.size() <= 6) {
      fail(lines_.front(), "this may be a time of day; for hexadecimal bytes, give --base 16");
    }
  }

  std::string_view text_;
  std::optional<int> given_base_;
  std::vector<std::string_view> lines_;
  Numeral numeral_;  // but for its digits
  std::string digits_;
  Separator separator_ = Separator::none;  // the one kind in use
  std::string_view group_;                 // the text from the start of the current group
  std::size_t group_start_ = 0;            // the number of digits before it
};

}  // namespace

Integer Numeral::value() const {
  Integer result = Integer::parse(digits, base);
  if (negative) result.negate();
  return result;
}

Numeral Numeral::in_base(int other) const {
  if (other == base) return *this;
  const auto text =
      std::make_shared<const std::string>(Integer::parse(digits, base).to_string(other));
  return {negative, other, *text, text};
}

// No prefix is made of digits of the base that it names, nor of decimal ones.
std::optional<Numeral> plain_prefix(std::string_view text, std::optional<int> base) {
  const bool negative = text.starts_with('-');
  if (negative) text.remove_prefix(1);
  const std::size_t count = detail::count_digits(text, static_cast<unsigned>(base.value_or(10)));
  if (count == 0) return std::nullopt;
  return Numeral{negative, base.value_or(10), text.substr(0, count)};
}

Numeral scan_numeral(std::string_view text, std::optional<int> base) {
  assert(!base || (*base >= 2 && *base <= 36));
  const std::string_view number = trim_padding(text);
  if (const auto plain = plain_prefix(number, base); plain && plain->length() == number.size()) {
    return *plain;
  }
  return Scanner(text, base).scan();
}

}  // namespace bigmul::cli

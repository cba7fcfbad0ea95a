#include "cli/text/numeral.hpp"

#include <algorithm>
#include <array>
#include <cassert>
#include <utility>
#include <vector>

#include "cli/text/label.hpp"
#include "cli/text/layout.hpp"
#include "cli/text/unicode.hpp"
#include "runtime/scratch.hpp"
#include "text/syntax.hpp"

namespace bigmul::cli {
namespace {

using detail::count_digits;
using detail::digit_value;
using detail::prefix_base;

constexpr std::size_t kNone = std::string_view::npos;

// `place` is a part of the text.
std::size_t offset_in(std::string_view text, std::string_view place) {
  return static_cast<std::size_t>(place.data() - text.data());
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

// Whether some of its letters and digits need base 16, and none needs more.
bool needs_hexadecimal(std::string_view text) {
  unsigned highest = 0;
  for (const char c : text) {
    if (digit_value(c) < detail::kMaxBase) highest = std::max<unsigned>(highest, digit_value(c));
  }
  return highest >= 10 && highest < 16;
}

// Whether the text is the end of 5e21 or 5E+21.
bool is_exponent(std::string_view text) {
  constexpr std::size_t kMostDigits = 6;
  if (!text.starts_with('e') && !text.starts_with('E')) return false;
  text.remove_prefix(1 + detail::sign_length(text.substr(1)));
  return !text.empty() && text.size() <= kMostDigits && count_digits(text, 10) == text.size();
}

// The digits of four or more bytes that each have a prefix, as in 0xde, 0xad or \xde\xad.
std::optional<std::string> prefixed_bytes(std::string_view text) {
  std::string digits;
  while (text.starts_with("0x") || text.starts_with("\\x")) {
    if (count_digits(text.substr(2, 3), 16) != 2) return std::nullopt;
    digits += text.substr(2, 2);
    text = trim_padding(text.substr(text.substr(4).starts_with(',') ? 5 : 4));
  }
  if (!text.empty() || digits.size() < 8) return std::nullopt;
  return digits;
}

class Scanner {
 public:
  Scanner(std::string_view text, const Entry& entry, std::optional<int> base)
      : text_(text), entry_(entry), given_base_(base), lines_(filled_lines(entry.value)) {}

  Numeral scan() && {
    if (lines_.empty()) fail(entry_.value, "there is no number");
    if (entry_.value.starts_with("-----BEGIN ")) {
      fail(entry_.value, "this is a PEM file; 'openssl pkey -text' prints the numbers in a key");
    }
    const std::string_view signed_line = lines_.front();
    take_sign();
    take_base();
    take_suffix();
    check_lines_join(signed_line);
    digits_.reserve(entry_.value.size());
    detail::prefer_huge_pages(digits_.data(), digits_.capacity());
    group_ = lines_.front();
    for (const std::string_view line : lines_) scan_line(line);
    if (digits_.empty()) fail(group_, "digits must follow the sign or prefix");
    if (separator_ != Separator::none) {
      end_group(group_);
      accept(groups_.judge({digits_, separator_, numeral_.base, has_prefix_, has_wide_gap_}));
    }
    if (!given_base_ && !has_prefix_) check_base_is_clear();
    return owning(std::move(numeral_), std::move(digits_));
  }

 private:
  [[noreturn]] void fail(std::string_view place, const std::string& cause) const {
    throw NumeralError(offset_in(text_, place), cause);
  }

  void accept(const Verdict& verdict) {
    if (!verdict.refusal.empty()) fail(verdict.place, verdict.refusal);
    if (verdict.doubt != nullptr) numeral_.doubt = {verdict.doubt, offset_in(text_, verdict.place)};
  }

  void take_sign() {
    const Character sign = first_character(lines_.front());
    numeral_.negative = is_minus(sign.code);
    if (numeral_.negative || sign.code == '+') lines_.front().remove_prefix(sign.bytes);
  }

  // OpenSSL prints hexadecimal after these, with no prefix.
  [[nodiscard]] bool has_openssl_label() const {
    return entry_.label == "Modulus=" || entry_.label == "Public Key=" || entry_.label == "serial=";
  }

  [[nodiscard]] bool begins_with_spaced_pairs() const {
    const std::string_view line = lines_.front();
    return line.substr(0, 6).find(' ') == 2 && line.substr(0, 6).find(' ', 3) == 5;
  }

  [[nodiscard]] bool shows_hexadecimal() const {
    if (lines_.front().find(':') == 2) return true;
    const bool bare = has_openssl_label() || begins_with_spaced_pairs();
    if (bare && needs_hexadecimal(entry_.value)) return true;
    if (prefix_base(lines_.front())) return false;
    return std::ranges::any_of(std::array{"hex", "Hex", "HEX"},
                               [&](const char* word) { return entry_.label.find(word) != kNone; });
  }

  // A prefix that differs from the given base is left alone: in base 16, 0b11 is four digits. Nor
  // is the byte 0b a prefix.
  void take_base() {
    std::string_view& line = lines_.front();
    const std::optional<int> prefix = prefix_base(line);
    numeral_.base = given_base_ ? *given_base_ : shows_hexadecimal() ? 16 : prefix.value_or(10);
    has_prefix_ = prefix == numeral_.base;
    if (has_prefix_) line.remove_prefix(line.substr(2).starts_with('_') ? 3 : 2);
  }

  // The suffixes of JavaScript, Java and C, in the bases where their letters are not digits.
  void take_suffix() {
    std::string_view& line = lines_.back();
    for (const std::string_view suffix :
         {"n", "ULL", "ull", "UL", "ul", "LL", "ll", "L", "l", "U", "u"}) {
      if (line.size() <= suffix.size() || !line.ends_with(suffix)) continue;
      if (digit_value(suffix.back()) >= numeral_.base) line.remove_suffix(suffix.size());
      return;
    }
  }

  // Lines join if each but the last ends in bc's backslash or OpenSSL's colon, or by their shape.
  void check_lines_join(std::string_view signed_line) {
    const auto continues = [](std::string_view line) {
      return line.ends_with('\\') || line.ends_with(':');
    };
    const std::string_view last = lines_.back();
    if (continues(last)) {
      fail(last.substr(last.size() - 1), "the number is cut short: nothing follows this mark");
    }
    const auto open_end = std::find_if_not(lines_.begin(), lines_.end(), continues);
    if (open_end + 1 == lines_.end()) return;
    if (open_end != lines_.begin()) fail(open_end[1], kSecondNumber);
    const std::string_view so_far =
        text_.substr(0, offset_in(text_, signed_line) + signed_line.size());
    const std::string_view whole_line = trim_padding(so_far.substr(so_far.rfind('\n') + 1));
    accept(judge_lines({lines_, signed_line, whole_line, !entry_.label.empty()}));
  }

  void scan_line(std::string_view line) {
    if (line.ends_with('\\')) line = trim_padding(line.substr(0, line.size() - 1));
    // A space between groups is lost where the line breaks at it.
    if (separator_ == Separator::space && group_size() == groups_.whole_size()) end_group(line);
    while (!line.empty()) {
      const std::size_t run = count_digits(line, static_cast<unsigned>(numeral_.base));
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
    rest.remove_prefix(character.bytes);
    while (separator == Separator::space && !rest.empty() && is_space(first_character(rest).code)) {
      has_wide_gap_ = true;
      rest.remove_prefix(first_character(rest).bytes);
    }
    end_group(rest);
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
    if (given_base_ || numeral_.base != 10) fail(rest, cause);
    if (!digits_.empty() && is_exponent(rest)) {
      cause += "; scientific notation is read only in an expression of calc";
    } else if (digit_value(rest.front()) < 16 && needs_hexadecimal(entry_.value) &&
               entry_.value.find_first_of(".+") == kNone) {
      cause +=
          "; if the number is hexadecimal, put 0x before it, or give --base 16, which then holds "
          "for every number and the result";
    }
    fail(rest, cause);
  }

  [[nodiscard]] std::size_t group_size() const { return digits_.size() - group_start_; }

  // The next group, if any, begins `rest`.
  void end_group(std::string_view rest) {
    if (group_size() == 0) fail(group_, "digits must follow a separator");
    groups_.add(group_size(), group_);
    group_ = rest;
    group_start_ = digits_.size();
  }

  // A short run of hexadecimal digits may happen to have no letter.
  void check_base_is_clear() {
    constexpr std::size_t kTimeDigits = 6;
    constexpr std::size_t kSurelyDecimalDigits = 50;
    if (digits_.size() >= kSurelyDecimalDigits || needs_hexadecimal(digits_)) return;
    if (separator_ == Separator::colon && digits_.size() <= kTimeDigits) {
      fail(lines_.front(), "this may be a time of day; for hexadecimal bytes, give --base 16");
    }
    if (numeral_.base != 10) return;
    if (has_openssl_label()) {
      fail(lines_.front(),
           "this looks decimal, but OpenSSL writes hexadecimal after such a label; give --base 10 "
           "or --base 16");
    }
    if (begins_with_spaced_pairs()) {
      accept(
          {lines_.front(), {}, "these pairs were read as decimal, but may be hexadecimal bytes"});
    }
  }

  std::string_view text_;
  Entry entry_;
  std::optional<int> given_base_;
  std::vector<std::string_view> lines_;
  Numeral numeral_;  // but for its digits
  std::string digits_;
  bool has_prefix_ = false;
  bool has_wide_gap_ = false;
  Separator separator_ = Separator::none;  // the one kind in use
  Groups groups_;                          // those that have ended
  std::string_view group_;                 // the text from the start of the current group
  std::size_t group_start_ = 0;            // the number of digits before it
};

Numeral scan_entry(std::string_view text, const Entry& entry, std::optional<int> base) {
  const std::string_view value = entry.value;
  if (base.value_or(16) == 16) {
    if (auto digits = prefixed_bytes(value)) return owning({false, 16, {}}, std::move(*digits));
  }
  // OpenSSL gives a small number twice: 65537 (0x10001).
  const std::size_t bracket = value.ends_with(')') ? value.find(" (0x") : kNone;
  if (bracket == kNone) return Scanner(text, entry, base).scan();
  const std::string_view again = value.substr(bracket + 2, value.size() - bracket - 3);
  const Numeral decimal = Scanner(text, {entry.label, value.substr(0, bracket)}, 10).scan();
  if (decimal.value() != Scanner(text, {entry.label, again}, 16).scan().value()) {
    throw NumeralError(offset_in(text, again), "this differs from the number before it");
  }
  return decimal.in_base(base.value_or(10));
}

// The keys of the entries that hold numbers. Throws the first fault if none does.
std::vector<std::string> keys_of_numbers(std::string_view text, const std::vector<Entry>& entries,
                                         std::optional<int> base) {
  std::vector<std::string> keys;
  std::optional<NumeralError> fault;
  for (const Entry& entry : entries) {
    try {
      scan_entry(text, entry, base);
      keys.push_back(label_key(entry.label));
    } catch (const NumeralError& error) {
      if (!fault) fault = error;
    }
  }
  if (keys.empty()) throw NumeralError(*fault);
  return keys;
}

[[noreturn]] void reject_several(std::string_view text, const std::vector<Entry>& entries,
                                 std::optional<int> base) {
  constexpr std::size_t kMostListed = 12;
  const std::vector<std::string> keys = keys_of_numbers(text, entries, base);
  std::string cause = keys.size() == 1 ? "this holds other entries beside the number "
                      : keys.size() == 2
                          ? "this holds two numbers, "
                          : "this holds " + std::to_string(keys.size()) + " numbers, ";
  for (std::size_t i = 0; i < std::min(keys.size(), kMostListed); ++i) {
    cause.append(i == 0 ? "'" : i + 1 == keys.size() ? " and '" : ", '").append(keys[i]) += '\'';
  }
  if (keys.size() > kMostListed) cause += " and others";
  throw SeveralNumbers(offset_in(text, entries[1].label), cause, keys[0]);
}

}  // namespace

Integer Numeral::value() const {
  Integer result = Integer::parse(digits, base);
  if (negative) result.negate();
  return result;
}

Numeral owning(Numeral numeral, std::string digits) {
  const auto owner = std::make_shared<const std::string>(std::move(digits));
  numeral.digits = *owner;
  numeral.owner = owner;
  return numeral;
}

Numeral Numeral::in_base(int other) const {
  if (other == base) return *this;
  return owning({negative, other, {}}, Integer::parse(digits, base).to_string(other));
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
  if (number.empty()) throw NumeralError(0, "there is no number");
  const std::vector<Entry> entries = split_entries(text);
  if (entries.size() > 1) reject_several(text, entries, base);
  return scan_entry(text, entries[0], base);
}

Numeral scan_labelled(std::string_view text, std::string_view label, std::optional<int> base) {
  const std::string wanted = label_key(label);
  std::vector<Entry> entries = split_entries(text);
  const auto keep = [&](auto same) {
    std::erase_if(entries, [&](const Entry& entry) {
      return entry.label.empty() || !std::ranges::equal(label_key(entry.label), wanted, same);
    });
  };
  keep([](char a, char b) { return digit_value(a) == digit_value(b); });
  if (entries.empty()) throw NumeralError(0, "no number has the label '" + wanted + "'");
  const std::string_view last = entries.back().label;
  if (entries.size() > 1) keep(std::equal_to<>());
  if (entries.size() != 1) {
    throw NumeralError(offset_in(text, last), "several numbers have this label; rename one");
  }
  return scan_entry(text, entries[0], base);
}

}  // namespace bigmul::cli

#include "cli/text/label.hpp"

#include <algorithm>

#include "cli/text/unicode.hpp"
#include "text/syntax.hpp"

namespace bigmul::cli {
namespace {

constexpr std::size_t kNone = std::string_view::npos;

// Whether a name that begins with a digit is a formula, such as 2^127 - 1 or 100!, and so holds no
// number that would be lost with it.
bool is_formula(std::string_view name) {
  name = trim_padding(name.substr(detail::count_digits(name, 10)));
  if (name.empty()) return false;
  const char32_t code = first_character(name).code;
  return code == '^' || code == '!' || code == '*' || superscript_digit(code).has_value();
}

// Whether the colon between these may be one of those in 00:c3:4a.
bool may_join_bytes(std::string_view name, std::string_view rest) {
  if (detail::count_digits(name, 16) != name.size()) return false;
  if (rest.empty() || trim_padding(rest) == "\\") return name.size() == 2;
  if (rest.starts_with(' ') || rest.starts_with('\t')) return false;
  return name.size() != 1 || rest.find(':') != kNone;
}

// The label that begins a line without padding, or nothing.
std::string_view leading_label(std::string_view line) {
  constexpr std::size_t kLongestLabel = 100;
  const std::size_t mark = line.substr(0, kLongestLabel).find_first_of("=:");
  if (mark == kNone || mark == 0) return {};
  const std::string_view name = line.substr(0, mark);
  const char32_t first = first_character(name).code;
  if (is_minus(first) || first == '+' || name.ends_with('<') || name.ends_with('>')) return {};
  if (first >= '0' && first <= '9' && !is_formula(name)) return {};
  if (line.substr(mark).starts_with(":=")) return line.substr(0, mark + 2);
  if (line[mark] == ':' && may_join_bytes(name, line.substr(mark + 1))) return {};
  return line.substr(0, mark + 1);
}

// Takes `before` and `after` from the ends of the text, if both are there.
bool unwrap(std::string_view& text, std::string_view before, std::string_view after) {
  const std::size_t both = before.size() + after.size();
  if (text.size() <= both || !text.starts_with(before) || !text.ends_with(after)) return false;
  text = trim_padding(text.substr(before.size(), text.size() - both));
  return true;
}

std::string_view bare(std::string_view value, bool labelled) {
  value = trim_padding(value);
  unwrap(value, "", ";");
  // These end a sentence or an item of a list, unless they also stand among the digits.
  for (const std::string_view stop : {".", ","}) {
    if (labelled && value.find(stop) + 1 == value.size()) unwrap(value, "", stop);
  }
  for (const char* const call : {"mpz(", "int(", "Integer(", "ZZ(", "BigInt(", "new BigInteger("}) {
    if (unwrap(value, call, ")")) break;
  }
  if (!unwrap(value, "\"", "\"")) unwrap(value, "'", "'");
  return value;
}

bool is_heading(const Entry& entry) {
  const std::string_view value = entry.value;
  if (value.empty()) return entry.label.ends_with(':');
  return value.starts_with('(') && (value.ends_with(" bit)") || value.ends_with(" primes)"));
}

}  // namespace

std::vector<Entry> split_entries(std::string_view text) {
  text = trim_padding(text);
  std::vector<Entry> entries;
  for (std::string_view rest = text; !rest.empty();) {
    const std::string_view line = rest.substr(0, rest.find('\n'));
    const std::string_view label = leading_label(trim_padding(line));
    if (label.empty() && entries.empty()) break;
    if (line.starts_with("-----BEGIN ")) break;  // OpenSSL repeats the key, in base 64
    if (!label.empty()) entries.push_back({label, label.substr(label.size())});
    entries.back().value = {entries.back().value.data(), line.data() + line.size()};
    rest.remove_prefix(std::min(line.size() + 1, rest.size()));
  }
  if (entries.empty()) return {{text.substr(0, 0), bare(text, false)}};
  for (Entry& entry : entries) entry.value = bare(entry.value, true);
  const Entry last = entries.back();
  std::erase_if(entries, is_heading);
  if (entries.empty()) entries.push_back(last);
  return entries;
}

std::string label_key(std::string_view label) {
  std::string key(label.substr(0, label.find(" (")));
  std::erase_if(key, [](char c) { return detail::digit_value(c) >= detail::kMaxBase; });
  return key;
}

}  // namespace bigmul::cli

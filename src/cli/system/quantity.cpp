#include "cli/system/quantity.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <charconv>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <optional>

#include "cli/system/failure.hpp"

namespace bigmul::cli {
namespace {

bool is_digits(std::string_view text) {
  return !text.empty() && text.find_first_not_of("0123456789") == std::string_view::npos;
}

// The digits of a number that may be in groups of three.
std::optional<std::string> ungrouped(std::string_view text) {
  const std::size_t first = std::min(text.find_first_of(",_"), text.size());
  std::string digits(text.substr(0, first));
  if (first < text.size() && (first == 0 || first > 3 || text[0] == '0')) return std::nullopt;
  for (std::size_t at = first; at < text.size(); at += 4) {
    if (text[at] != text[first] || at + 4 > text.size()) return std::nullopt;
    digits += text.substr(at + 1, 3);
  }
  if (!is_digits(digits)) return std::nullopt;
  return digits;
}

// The power of ten that an ending such as "e6" or "M" stands for.
std::optional<std::uint8_t> power_of(std::string_view ending) {
  if (ending.empty()) return 0;
  const int letter = std::tolower(static_cast<unsigned char>(ending[0]));
  ending.remove_prefix(1);
  if (letter == 'e') {
    if (ending.starts_with('+')) ending.remove_prefix(1);
    if (!is_digits(ending)) return std::nullopt;
    std::uint8_t power = UINT8_MAX;  // stays so if the text is larger still
    std::from_chars(ending.data(), ending.data() + ending.size(), power);
    return power;
  }
  if (!ending.empty()) return std::nullopt;
  if (letter == 'k') return 3;
  if (letter == 'm') return 6;
  if (letter == 'g' || letter == 'b') return 9;
  if (letter == 't') return 12;
  return std::nullopt;
}

// The whole number that the text stands for, in plain digits.
std::optional<std::string> written_out(std::string_view text) {
  const std::string_view number = text.substr(0, text.find_first_not_of("0123456789,_."));
  const std::size_t point = number.find('.');
  const std::optional<std::string> whole = ungrouped(number.substr(0, point));
  const std::optional<std::uint8_t> power = power_of(text.substr(number.size()));
  if (!whole || !power) return std::nullopt;
  if (point == std::string_view::npos) return *whole + std::string(*power, '0');

  // Without a power, 1.000 is more likely a thousand than one, so it is refused.
  std::string fraction(number.substr(point + 1));
  if (!is_digits(fraction) || *power == 0 ||
      fraction.find_first_not_of('0', *power) != std::string::npos) {
    return std::nullopt;
  }
  fraction.resize(*power, '0');
  return *whole + fraction;
}

}  // namespace

std::uint64_t parse_count(std::string_view text, const std::string& what) {
  const std::string quoted = std::string("'").append(text).append("'");
  const std::optional<std::string> digits = written_out(text);
  if (!digits) {
    throw UsageError(what + " must be a whole number such as 1000000, 1e6 or 1M, not " + quoted);
  }
  std::uint64_t count = 0;
  if (std::from_chars(digits->data(), digits->data() + digits->size(), count).ec != std::errc()) {
    throw UsageError(what + ", " + quoted + ", is too large");
  }
  return count;
}

std::uint64_t parse_size(std::string_view text, const std::string& what) {
  constexpr std::string_view kPrefixes = "kmgt";
  const std::string_view number = text.substr(0, text.find_first_not_of("0123456789."));
  std::string unit(text.substr(number.size()));
  for (char& letter : unit)
    letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  // "MB" is a million bytes, as on a disk.
  double scale = 1;
  if (const std::size_t prefix = kPrefixes.find(unit[0]); prefix != std::string_view::npos) {
    unit.erase(0, 1);
    scale = std::pow(unit == "b" ? 1000.0 : 1024.0, static_cast<double>(prefix + 1));
    if (unit == "ib") unit.clear();
  }
  const std::string digits(number);
  char* end = nullptr;
  const double bytes = std::strtod(digits.c_str(), &end) * scale;
  if (*end != '\0' || !(unit.empty() || unit == "b") || bytes < 1 || bytes >= 0x1p63) {
    throw UsageError(what + " takes a size such as 96M or 1.5G, not '" + std::string(text) + "'");
  }
  return static_cast<std::uint64_t>(bytes);
}

std::string format_real(const char* format, double value) {
  std::array<char, 64> text{};
  std::snprintf(text.data(), text.size(), format, value);
  return text.data();
}

}  // namespace bigmul::cli

// Numbers as people type and save them. docs/program.md lists the forms; whatever could mean two
// things is refused.
#pragma once

#include <bigmul/integer.hpp>

#include <cstddef>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>

namespace bigmul::cli {

// Why a text that was accepted may not mean what it was read as.
struct Doubt {
  const char* cause = nullptr;  // null if there is no doubt
  std::size_t offset = 0;       // in the text, in bytes
};

struct Numeral {
  bool negative = false;
  int base = 10;
  std::string_view digits;  // at least one, and all valid in the base
  // Holds the digits. If it is null, they lie in the text that was scanned.
  std::shared_ptr<const void> owner = nullptr;
  Doubt doubt = {};

  [[nodiscard]] Integer value() const;

  // The same number, converted if it is in another base.
  [[nodiscard]] Numeral in_base(int other) const;

  // The characters of its sign and digits.
  [[nodiscard]] std::size_t length() const { return (negative ? 1 : 0) + digits.size(); }
};

// The numeral with these digits, which it holds itself.
Numeral owning(Numeral numeral, std::string digits);

class NumeralError : public std::invalid_argument {
 public:
  NumeralError(std::size_t offset, const std::string& cause)
      : invalid_argument(cause), offset_(offset) {}

  // Where in the text the fault is, in bytes.
  [[nodiscard]] std::size_t offset() const { return offset_; }

 private:
  std::size_t offset_;
};

// The text holds more than one entry with a label.
class SeveralNumbers : public NumeralError {
 public:
  SeveralNumbers(std::size_t offset, const std::string& cause, std::string label)
      : NumeralError(offset, cause), label_(std::move(label)) {}

  // One that scan_labelled would find.
  [[nodiscard]] const std::string& label() const { return label_; }

 private:
  std::string label_;
};

// A number in its commonest form, a run of digits after any hyphen, if the text begins with one.
// It is the number that scan_numeral would find there, were nothing to follow it.
std::optional<Numeral> plain_prefix(std::string_view text, std::optional<int> base);

// Reads the one number in `text`, which is UTF-8 with "\n" line ends. Without a base, from 2 to 36,
// the number is decimal unless it shows another. Throws NumeralError. The text must outlive a
// numeral that has no owner.
Numeral scan_numeral(std::string_view text, std::optional<int> base);

// The same for the number after one of several labels, of which only letters and digits count.
Numeral scan_labelled(std::string_view text, std::string_view label, std::optional<int> base);

}  // namespace bigmul::cli

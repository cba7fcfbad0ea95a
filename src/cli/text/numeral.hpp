// Numbers as people type and save them. docs/program.md lists the forms; whatever could mean two
// things is refused.
#pragma once

#include <bigmul/integer.hpp>

#include <cstddef>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>

namespace bigmul::cli {

struct Numeral {
  bool negative = false;
  int base = 10;
  std::string digits;  // at least one, and all valid in the base

  [[nodiscard]] Integer value() const;
};

class NumeralError : public std::invalid_argument {
 public:
  NumeralError(std::size_t offset, const std::string& cause)
      : invalid_argument(cause), offset_(offset) {}

  // Where in the text the fault is, in bytes.
  [[nodiscard]] std::size_t offset() const { return offset_; }

 private:
  std::size_t offset_;
};

// Reads the one number in `text`, which is UTF-8 with "\n" line ends. Without a base, from 2 to 36,
// the number is decimal unless it shows another. Throws NumeralError.
Numeral scan_numeral(std::string_view text, std::optional<int> base);

}  // namespace bigmul::cli

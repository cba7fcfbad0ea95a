// A number in a file too large to hold. Any range of its digits can be found without reading the
// rest, so it is a sign, a prefix and digits, on one line or in lines of one length.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>

#include "far/residue.hpp"
#include "far/runner.hpp"
#include "kernels/radix/table.hpp"

namespace bigmul::detail {

// Bytes that can be read from anywhere, by any task.
struct TextSource {
  std::string name;  // for messages
  std::uint64_t size;
  std::function<void(std::uint64_t position, std::span<char> bytes)> read;  // all, or throws
};

TextSource file_source(const std::string& path);
TextSource string_source(std::string name, std::string_view text);  // borrows the text

class NumberFile {
 public:
  // Looks at both ends. This and survey() throw std::invalid_argument, naming the place.
  NumberFile(const TextSource& source, unsigned base);

  // Reads it all, to check the digits, drop leading zeros and find the residue.
  void survey(Runner& runner);

  [[nodiscard]] bool is_negative() const { return negative_; }
  [[nodiscard]] std::uint64_t digits() const { return end_ - first_; }
  [[nodiscard]] Residue61 residue() const { return residue_; }

  // Tells apart numbers with one residue. Those are no rarity in a base that is a power of two,
  // where digits 61 places apart have the same weight.
  [[nodiscard]] Residue61 fingerprint() const { return fingerprint_; }

  [[nodiscard]] Rope load(Runner& runner, const Grouping& grouping) const;

 private:
  void find_lines(std::string_view head, std::uint64_t stop);

  // Characters are numbered from the sign, without the line breaks.
  [[nodiscard]] std::uint64_t position_of(std::uint64_t character) const;
  [[nodiscard]] Buffer<char> read_digits(std::uint64_t begin, std::uint64_t end) const;
  [[nodiscard]] Cut cut_for(const Runner& runner, const Grouping& grouping) const;
  [[nodiscard]] TaskOutput read_groups(const Cut& cut, std::size_t i,
                                       const Grouping& grouping) const;
  [[noreturn]] void reject(std::uint64_t position, const std::string& cause) const;

  const TextSource& source_;
  unsigned base_;
  bool negative_ = false;
  std::uint64_t start_ = 0;  // in the file
  std::uint64_t line_length_ = UINT64_MAX;
  std::string line_break_;
  std::uint64_t first_ = 0;  // the characters that are digits
  std::uint64_t end_ = 0;
  Residue61 residue_;
  Residue61 fingerprint_;
};

}  // namespace bigmul::detail

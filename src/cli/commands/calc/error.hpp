// How a line of the calculator fails.
#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>
#include <string_view>

namespace bigmul::cli::calc {

class Error : public std::runtime_error {
 public:
  Error(std::size_t offset, const std::string& cause) : runtime_error(cause), offset_(offset) {}

  // Where in the line the fault is, in bytes. It may be the line's end.
  [[nodiscard]] std::size_t offset() const { return offset_; }

 private:
  std::size_t offset_;
};

// 'word', cut short if it is long. The word is ASCII.
inline std::string quote(std::string_view word) {
  constexpr std::size_t kLongest = 40;
  return std::string("'")
      .append(word.substr(0, kLongest))
      .append(word.size() > kLongest ? "...'" : "'");
}

}  // namespace bigmul::cli::calc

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

  void reword(const std::string& message) { runtime_error::operator=(runtime_error(message)); }

 private:
  std::size_t offset_;
};

// 'word', cut short if it is long, and with a question mark for each byte that is not ASCII.
inline std::string quote(std::string_view word) {
  constexpr std::size_t kLongest = 40;
  std::string quoted(1, '\'');
  for (const char c : word.substr(0, kLongest)) quoted += c >= ' ' && c <= '~' ? c : '?';
  return quoted.append(word.size() > kLongest ? "...'" : "'");
}

inline std::string counted(std::size_t count, std::string_view noun) {
  return std::to_string(count).append(" ").append(noun).append(count == 1 ? "" : "s");
}

inline std::string values_for_names(std::size_t values, std::size_t names) {
  return "this gives " + counted(values, "value") + " for " + counted(names, "name");
}

}  // namespace bigmul::cli::calc

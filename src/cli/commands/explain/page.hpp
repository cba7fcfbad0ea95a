// Plain text in numbered steps, with tables.
#pragma once

#include <concepts>
#include <string>
#include <string_view>
#include <vector>

namespace bigmul::cli::explain {

// Strings and integers, end to end.
template <class... Parts>
std::string join(const Parts&... parts) {
  std::string text;
  [[maybe_unused]] const auto append = [&text]<class Part>(const Part& part) {
    if constexpr (std::integral<Part>) {
      text += std::to_string(part);
    } else {
      text += part;
    }
  };
  (append(parts), ...);
  return text;
}

using Row = std::vector<std::string>;

class Page {
 public:
  template <class... Parts>
  void line(const Parts&... parts) {
    text_.append(join(parts...)).push_back('\n');
  }

  // The next step's number and text, wrapped, between blank lines.
  template <class... Parts>
  void step(const Parts&... parts) {
    add_step(join(parts...));
  }

  // Indented, with each column aligned to the right.
  void table(const std::vector<Row>& rows);

  [[nodiscard]] const std::string& text() const { return text_; }

 private:
  void add_step(std::string_view words);

  std::string text_;
  unsigned steps_ = 0;
};

}  // namespace bigmul::cli::explain

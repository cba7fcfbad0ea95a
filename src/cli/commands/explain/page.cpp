#include "cli/commands/explain/page.hpp"

#include <algorithm>

namespace bigmul::cli::explain {

void Page::table(const std::vector<Row>& rows) {
  constexpr std::size_t kGap = 3;
  std::vector<std::size_t> widths;
  for (const Row& row : rows) {
    widths.resize(std::max(widths.size(), row.size()));
    for (std::size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], row[i].size());
  }
  for (const Row& row : rows) {
    std::string cells;
    for (std::size_t i = 0; i < row.size(); ++i) {
      cells.append(kGap + widths[i] - row[i].size(), ' ').append(row[i]);
    }
    line(cells.erase(cells.find_last_not_of(' ') + 1));
  }
}

void Page::add_step(std::string_view words) {
  constexpr std::size_t kWidth = 77;
  line();
  for (std::string margin = join(++steps_, ". "); !words.empty(); margin = "   ") {
    std::size_t end = words.size() <= kWidth ? words.size() : words.rfind(' ', kWidth);
    if (end == std::string_view::npos) end = words.find(' ');  // a number longer than a line
    const std::string_view taken = words.substr(0, end);
    line(margin, taken);
    words.remove_prefix(std::min(taken.size() + 1, words.size()));
  }
  line();
}

}  // namespace bigmul::cli::explain

// A calculator that is given lines as they were typed. It joins those that are continued, answers
// help, and says where each warning and error lies.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "cli/commands/calc/calculator.hpp"

namespace bigmul::cli::calc {

class Session {
 public:
  // How a message names its line, and what Ctrl-C does.
  enum class Source { one_line, argument, standard_input, terminal };

  Session(Calculator calculator, Source source);

  // Returns what to print. Warnings go to standard error. Throws Error or Interrupted, with the
  // place and a picture of it in the message; the session can then go on.
  std::string answer(std::string_view line);

  // Whether the last line ended in a backslash.
  [[nodiscard]] bool awaits_more() const { return !pieces_.empty(); }
  void forget_unfinished() { pieces_.clear(); }

  // At the end of the input. Throws Error if more was awaited.
  void finish();

  [[nodiscard]] bool has_quit() const { return has_quit_; }

  // The names that begin so, in order.
  [[nodiscard]] std::vector<std::string> completions(std::string_view start) const;

 private:
  // A line as it was typed, and where it lies in the joined one.
  struct Piece {
    std::size_t offset;
    std::size_t indent;  // the characters that were dropped before it
  };

  // The long number that ended a line.
  struct Ending {
    int base;
    std::size_t line_size;
    bool is_whole_value;  // it was assigned, or alone
  };

  void append(std::string_view line);
  std::string answer_joined();
  std::optional<std::string> answer_command(std::string_view line);
  void doubt_wrapping();
  void warn(std::size_t offset, const std::string& cause) const;
  [[nodiscard]] std::string message(std::size_t offset, const std::string& cause) const;

  Calculator calculator_;
  Source source_;
  std::size_t line_number_ = 0;  // of the last piece
  std::string joined_;
  std::vector<Piece> pieces_;
  std::optional<Ending> ending_;
  bool has_quit_ = false;
};

}  // namespace bigmul::cli::calc

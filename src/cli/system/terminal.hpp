// Lines that a person types at standard input, with the prompt on standard error. A build with
// libedit adds editing, history and completion.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace bigmul::cli {

// While one exists, interrupts are caught. There may be only one at a time.
class Terminal {
 public:
  // The names that begin so, in order.
  using Complete = std::function<std::vector<std::string>(std::string_view start)>;

  enum class Event { line, interrupt, end };

  struct Typed {
    Event event;
    std::string line = {};  // without its end
  };

  explicit Terminal(Complete complete);
  Terminal(const Terminal&) = delete;
  Terminal& operator=(const Terminal&) = delete;
  ~Terminal();

  // Throws if the terminal cannot be read.
  Typed read_line(const char* prompt);

 private:
  class Editor;

  Typed read_unedited(const char* prompt);

  std::unique_ptr<Editor> editor_;  // null where there can be none
  std::string unread_;
};

}  // namespace bigmul::cli

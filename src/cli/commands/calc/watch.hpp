// Evaluates a line while somebody watches: a search shows its progress on a terminal, and Ctrl-C
// stops it.
#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <string_view>

#include "cli/commands/calc/calculator.hpp"
#include "cli/commands/calc/error.hpp"

namespace bigmul::cli::calc {

using Warn = std::function<void(std::size_t offset, const std::string& cause)>;

// The message says what a search had found by then.
class Interrupted : public Error {
 public:
  using Error::Error;
};

// As Calculator::evaluate. Ctrl-C throws Interrupted during a search, and otherwise ends the
// process as ever.
std::string evaluate_in_script(Calculator& calculator, std::string_view line, const Warn& warn);

// The same while the caller catches interrupts. Ctrl-C always throws Interrupted, and promptly: an
// operation that cannot be stopped is left to finish on a thread of its own.
std::string evaluate_at_terminal(Calculator& calculator, std::string_view line, const Warn& warn);

// Whether such an operation is still running.
bool abandoned_work_remains();

}  // namespace bigmul::cli::calc

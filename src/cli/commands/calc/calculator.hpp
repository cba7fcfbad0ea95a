// The calculator as a function from text to text. It touches nothing that it is not given.
#pragma once

#include <bigmul/integer.hpp>

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <random>
#include <string>
#include <string_view>

#include "cli/commands/calc/budget.hpp"
#include "cli/commands/calc/error.hpp"
#include "cli/commands/calc/listener.hpp"
#include "cli/text/numeral.hpp"

namespace bigmul::cli::calc {

struct Settings {
  Limits limits = {};
  std::optional<int> base = std::nullopt;  // as for scan_numeral, and of the results

  // Gives the number in "@path", or throws a std::exception. Without it, files are refused.
  std::function<Numeral(std::string_view path)> read_file = nullptr;
};

using SharedValue = std::shared_ptr<const Integer>;
using Variables = std::map<std::string, SharedValue, std::less<>>;

// A copy shares the values of the variables, so it is cheap, and another thread may use it.
class Calculator {
 public:
  explicit Calculator(Settings settings = {}, const std::mt19937_64& generator = std::mt19937_64());

  // Takes any bytes. Returns a line of text for each statement that is not an assignment. If any
  // statement fails, or the listener interrupts, throws Error and changes no variable.
  std::string evaluate(std::string_view line, Listener& listener);
  std::string evaluate(std::string_view line);

  [[nodiscard]] std::optional<int> base() const { return settings_.base; }
  [[nodiscard]] const Variables& variables() const { return variables_; }

 private:
  Settings settings_;
  std::mt19937_64 generator_;
  Variables variables_;
  std::uint64_t variable_bits_ = 0;
  SharedValue last_result_;  // null until something is printed; beside the limit on what is held
};

}  // namespace bigmul::cli::calc

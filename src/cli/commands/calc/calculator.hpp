// The calculator as a function from text to text. It touches nothing that it is not given.
#pragma once

#include <bigmul/integer.hpp>

#include <functional>
#include <map>
#include <optional>
#include <random>
#include <string>
#include <string_view>

#include "cli/commands/calc/budget.hpp"
#include "cli/commands/calc/error.hpp"
#include "cli/text/numeral.hpp"

namespace bigmul::cli::calc {

struct Settings {
  Limits limits = {};
  std::optional<int> base = std::nullopt;  // as for scan_numeral, and of the results

  // Gives the number in "@path", or throws a std::exception. Without it, files are refused.
  std::function<Numeral(std::string_view path)> read_file = nullptr;
};

using Variables = std::map<std::string, Integer, std::less<>>;

class Calculator {
 public:
  explicit Calculator(Settings settings = {}, const std::mt19937_64& generator = std::mt19937_64());

  // Takes any bytes. Returns a line of text for each statement that is not an assignment. If any
  // statement fails, throws Error and changes no variable.
  std::string evaluate(std::string_view line);

 private:
  Settings settings_;
  std::mt19937_64 generator_;
  Variables variables_;
  std::uint64_t variable_bits_ = 0;
};

}  // namespace bigmul::cli::calc

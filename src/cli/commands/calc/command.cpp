#include "cli/commands/calc/command.hpp"

#include <algorithm>
#include <array>
#include <cstdio>
#include <functional>
#include <stdexcept>

#include "cli/commands/calc/calculator.hpp"
#include "cli/commands/calc/functions.hpp"
#include "cli/system/failure.hpp"
#include "cli/system/memory.hpp"
#include "cli/system/os.hpp"
#include "cli/system/output.hpp"
#include "cli/system/quantity.hpp"
#include "cli/text/input.hpp"
#include "cli/text/operand.hpp"
#include "cli/text/unicode.hpp"

namespace bigmul::cli {
namespace {

calc::Limits limits_of(const CalcOptions& options) {
  calc::Limits limits;
  if (options.max_bits) {
    limits.max_bits = parse_count(*options.max_bits, "--max-bits");
    if (limits.max_bits < 64 || limits.max_bits > Integer::kMaxBits) {
      throw UsageError("--max-bits takes a number from 64 to " + std::to_string(Integer::kMaxBits));
    }
  } else if (const std::optional<MemoryLimit> memory = available_memory()) {
    // What is held may take a byte for each bit of the limit, and an operation twice as much.
    limits.max_bits = std::min(limits.max_bits, memory->bytes / 3);
  }
  if (options.max_seconds) {
    limits.max_seconds = static_cast<double>(parse_count(*options.max_seconds, "--max-seconds"));
    if (limits.max_seconds == 0) throw UsageError("--max-seconds takes a number from 1 up");
  }
  return limits;
}

std::mt19937_64 generator_of(const CalcOptions& options) {
  if (options.seed) return std::mt19937_64(parse_count(*options.seed, "--seed"));
  std::random_device device;
  std::array<unsigned, 8> words{};
  std::ranges::generate(words, std::ref(device));
  std::seed_seq seed(words.begin(), words.end());
  return std::mt19937_64(seed);
}

calc::Calculator calculator_of(const CalcOptions& options) {
  const calc::Limits limits = limits_of(options);
  // Enough for the largest number in grouped decimal, yet an endless file is soon given up.
  const std::size_t most_bytes = limits.max_bits / 2 + 4096;
  const auto read_file = [base = options.base, most_bytes](std::string_view path) {
    return scan_file(path, base, most_bytes);
  };
  return calc::Calculator({limits, options.base, read_file}, generator_of(options));
}

// The line, or the part of it around `offset`, above a mark at that place.
std::string point_at(std::string_view line, std::size_t offset) {
  constexpr std::size_t kReach = 60;  // bytes on either side
  std::string shown = offset > kReach ? "  ..." : "  ";
  std::size_t column = shown.size();
  std::size_t at = 0;
  while (at < line.size() && at < offset + kReach) {
    const Character character = first_character(line.substr(at));
    if (at + kReach >= offset) {
      const bool control =
          character.code < ' ' || (character.code >= 0x7f && character.code < 0xa0);
      shown += control                        ? " "
               : character.code == kMalformed ? "?"
                                              : line.substr(at, character.bytes);
      if (at < offset) ++column;
    }
    at += character.bytes;
  }
  if (at < line.size()) shown += "...";
  return shown.append("\n").append(column, ' ').append("^");
}

// `place` is empty, or says which line this is and ends in ", ".
void answer(calc::Calculator& calculator, std::string_view line, const std::string& place,
            Output& output) {
  try {
    output.write(calculator.evaluate(line));
  } catch (const calc::Error& error) {
    const std::size_t column = count_characters(line.substr(0, error.offset())) + 1;
    throw std::invalid_argument(place + "column " + std::to_string(column) + ": " + error.what() +
                                "\n" + point_at(line, error.offset()));
  }
}

void answer_argument(calc::Calculator& calculator, std::string_view text, Output& output) {
  if (trim_padding(text).empty()) throw std::invalid_argument("the expression is empty");
  const bool numbered = text.find('\n') != std::string_view::npos;
  for (std::size_t number = 1; !text.empty(); ++number) {
    const std::string_view line = text.substr(0, text.find('\n'));
    answer(calculator, line, numbered ? "line " + std::to_string(number) + ", " : "", output);
    text.remove_prefix(std::min(line.size() + 1, text.size()));
  }
}

// A script stops at its first error, as later lines may depend on it. A person can try again.
void answer_lines(calc::Calculator& calculator, Output& output) {
  const bool interactive = os::is_terminal(os::kStandardInput);
  Input input;
  for (;;) {
    if (interactive || input.may_wait()) output.flush();
    if (interactive) std::fputs("> ", stderr);
    const std::optional<std::string_view> line = input.read_line();
    if (!line) break;
    try {
      const std::string place = "standard input, line " + std::to_string(input.line_number());
      answer(calculator, *line, interactive ? "" : place + ", ", output);
    } catch (const std::invalid_argument& error) {
      if (!interactive) throw;
      std::fprintf(stderr, "%s\n", error.what());
    }
  }
  if (interactive) std::fputs("\n", stderr);
}

}  // namespace

void run_calc(const CalcOptions& options) {
  calc::Calculator calculator = calculator_of(options);
  Output output(options.output);
  if (options.expression) {
    answer_argument(calculator, *options.expression, output);
  } else {
    answer_lines(calculator, output);
  }
  output.commit();
}

std::string calc_reference() {
  constexpr std::size_t kColumns = 3;
  constexpr std::size_t kWidth = 30;
  std::string text = "Operators, tightest first: !  ^  unary -  * / %  + -\n\nFunctions:";
  std::size_t index = 0;
  for (const calc::Function& function : calc::named_functions()) {
    if (index++ % kColumns == 0) text.erase(text.find_last_not_of(' ') + 1).append("\n  ");
    const std::size_t start = text.size();
    text.append(function.name).append("(").append(function.parameters).append(") ");
    text.resize(std::max(text.size(), start + kWidth), ' ');
  }
  return text.erase(text.find_last_not_of(' ') + 1).append("\n\n");
}

}  // namespace bigmul::cli

#include "cli/commands/calc/command.hpp"

#include <algorithm>
#include <array>
#include <cstdio>
#include <cstdlib>
#include <functional>
#include <stdexcept>
#include <utility>

#include "cli/commands/calc/calculator.hpp"
#include "cli/commands/calc/names.hpp"
#include "cli/commands/calc/session.hpp"
#include "cli/commands/calc/watch.hpp"
#include "cli/system/failure.hpp"
#include "cli/system/memory.hpp"
#include "cli/system/os.hpp"
#include "cli/system/output.hpp"
#include "cli/system/quantity.hpp"
#include "cli/system/terminal.hpp"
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

using calc::Session;

void answer_argument(calc::Calculator calculator, std::string_view text, Output& output) {
  if (trim_padding(text).empty()) throw std::invalid_argument("the expression is empty");
  const bool numbered = text.find('\n') != std::string_view::npos;
  Session session(std::move(calculator),
                  numbered ? Session::Source::argument : Session::Source::one_line);
  while (!text.empty() && !session.has_quit()) {
    const std::string_view line = text.substr(0, text.find('\n'));
    output.write(session.answer(line));
    text.remove_prefix(std::min(line.size() + 1, text.size()));
  }
  session.finish();
}

// A script stops at its first error, as later lines may depend on it.
void answer_script(calc::Calculator calculator, Output& output) {
  Session session(std::move(calculator), Session::Source::standard_input);
  Input input;
  while (!session.has_quit()) {
    if (input.may_wait()) output.flush();
    const std::optional<std::string_view> line = input.read_line();
    if (!line) break;
    output.write(session.answer(*line));
  }
  session.finish();
}

// Ctrl-C cuts short an answer that fills the screen.
void show(std::string_view text, Output& output) {
  constexpr std::size_t kScreenful = 4096;
  for (std::size_t at = 0; at < text.size(); at += kScreenful) {
    if (at != 0 && os::take_interrupt()) return output.write("...\n");
    output.write(text.substr(at, kScreenful));
    output.flush();
  }
}

// A person can try again.
void answer_person(calc::Calculator calculator, Output& output, bool output_is_seen) {
  Session session(std::move(calculator), Session::Source::terminal);
  Terminal terminal([&](std::string_view start) { return session.completions(start); });
  while (!session.has_quit()) {
    const auto [event, line] = terminal.read_line(session.awaits_more() ? ". " : "> ");
    if (event == Terminal::Event::end) break;
    if (event == Terminal::Event::interrupt) {
      session.forget_unfinished();
      continue;
    }
    try {
      const std::string answer = session.answer(line);
      output_is_seen ? show(answer, output) : output.write(answer);
      output.flush();
    } catch (const calc::Error& error) {
      std::fprintf(stderr, "%s\n", error.what());
    }
  }
}

void answer_all(const CalcOptions& options) {
  calc::Calculator calculator = calculator_of(options);
  Output output(options.output);
  if (options.expression) {
    answer_argument(std::move(calculator), *options.expression, output);
  } else if (os::is_terminal(os::kStandardInput)) {
    answer_person(std::move(calculator), output,
                  options.output == "-" && os::is_terminal(os::kStandardOutput));
  } else {
    answer_script(std::move(calculator), output);
  }
  output.commit();
}

}  // namespace

void run_calc(const CalcOptions& options) {
  try {
    answer_all(options);
  } catch (const calc::Interrupted& error) {
    // A shell stops a loop only for a program that the signal itself has ended.
    std::fprintf(stderr, "bigmul: %s\n", error.what());
    os::end_by_interrupt();
  }
  // Static objects must not be destroyed under it.
  if (calc::abandoned_work_remains()) std::_Exit(EXIT_SUCCESS);
}

std::string calc_reference() { return calc::reference() + '\n'; }

}  // namespace bigmul::cli

#include "cli/commands/pi.hpp"

#include <bigmul/pi.hpp>
#include <cstdio>
#include <stdexcept>

#include "cli/system/failure.hpp"
#include "cli/system/memory.hpp"
#include "cli/system/os.hpp"
#include "cli/system/output.hpp"
#include "cli/system/phase_display.hpp"
#include "cli/system/quantity.hpp"
#include "pi/progress.hpp"

namespace bigmul::cli {
namespace {

constexpr std::size_t kLongRunDigits = 1'000'000;

void require_memory(std::size_t count, const PiOptions& options) {
  std::uint64_t needed = 0;
  try {
    needed = pi_memory_estimate(count, options);
  } catch (const std::length_error& error) {
    throw std::length_error(std::string(error.what()) + " in memory" + kBeyondMemoryHint);
  }
  const std::optional<MemoryLimit> limit = available_memory();
  if (!limit || needed <= limit->bytes) return;
  throw std::runtime_error(std::to_string(count) + " digits of pi need about " +
                           format_bytes(needed) + " of memory, but " + limit->source +
                           " has only " + format_bytes(limit->bytes) + " available" +
                           kBeyondMemoryHint);
}

}  // namespace

void run_pi(const PiCommandOptions& options) {
  const std::size_t count = parse_count(options.count, "the number of digits");
  PiOptions request{.base = options.base, .verify = options.verify};
  require_memory(count, request);
  Output output(options.output);
  output.require_room(count == 0 ? 2 : count + 3);

  const bool terminal = os::is_terminal(os::kStandardError);
  PhaseDisplay display(terminal && count >= kLongRunDigits);
  request.progress = [&](const PiProgress& progress) {
    display.show(detail::name_of(progress.phase), progress.fraction);
    return true;
  };
  const std::string digits = pi_digits(count, request);

  display.start_unseen("output");  // which may go to the same terminal
  output.write_line(digits);
  output.commit();
  display.show_times();
  if (terminal && options.verify) std::fputs("The digits passed verification.\n", stderr);
}

}  // namespace bigmul::cli

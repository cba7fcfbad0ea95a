#include "cli/commands/pi.hpp"

#include <bigmul/pi.hpp>
#include <cstdio>
#include <stdexcept>

#include "cli/system/memory.hpp"
#include "cli/system/os.hpp"
#include "cli/system/output.hpp"
#include "cli/system/phase_display.hpp"
#include "cli/system/quantity.hpp"

namespace bigmul::cli {
namespace {

constexpr std::size_t kLongRunDigits = 1'000'000;

const char* name_of(PiPhase phase) {
  switch (phase) {
    case PiPhase::series:
      return "series";
    case PiPhase::square_root:
      return "square root";
    case PiPhase::division:
      return "division";
    case PiPhase::verification:
      return "verification";
    case PiPhase::conversion:
      break;
  }
  return "conversion";
}

void require_memory(std::size_t count, const PiOptions& options) {
  const std::uint64_t needed = pi_memory_estimate(count, options);
  const std::optional<MemoryLimit> limit = available_memory();
  if (!limit || needed <= limit->bytes) return;
  throw std::runtime_error(std::to_string(count) + " digits of pi need about " +
                           format_bytes(needed) + " of memory, but " + limit->source +
                           " has only " + format_bytes(limit->bytes) + " available");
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
    display.show(name_of(progress.phase), progress.fraction);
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

#include "pi/progress.hpp"

#include <algorithm>

#include "runtime/float_environment.hpp"
#include "runtime/threads.hpp"
#include "runtime/types.hpp"

namespace bigmul::detail {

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

Progress::Progress(const PiOptions& options) : callback_(options.progress) {
  if (callback_) std::fegetenv(&callers_floats_);
}

Progress::~Progress() {
  if (callback_) std::fesetenv(&callers_floats_);
}

void Progress::start(PiPhase phase, std::uint64_t total) {
  phase_ = phase;
  total_ = std::max<std::uint64_t>(total, 1);
  done_ = 0;
  report(0);
}

void Progress::finish() { report(1); }

void Progress::advance(std::uint64_t units) {
  if (!callback_) return;
  if (stopped_) std::rethrow_exception(reason_);
  const std::uint64_t done = done_ += units;
  if (std::this_thread::get_id() != owner_) return;
  // In whole steps, the fraction needs no rounding. The last step is kept for finish.
  constexpr int kSteps = 1 << 20;
  const DoubleLimb steps = std::min(DoubleLimb{done} * kSteps / total_, DoubleLimb{kSteps - 1});
  report(static_cast<double>(static_cast<int>(steps)) / kSteps);
}

void Progress::report(double fraction) {
  if (!callback_) return;
  try {
    const WholeFloatEnvironment environment(&callers_floats_);
    const CallersCode callers_code;
    const bool go_on = callback_({phase_, fraction});
    std::fegetenv(&callers_floats_);
    if (!go_on) throw PiCancelled("the computation of pi was cancelled");
  } catch (...) {
    reason_ = std::current_exception();
    stopped_ = true;
    throw;
  }
}

}  // namespace bigmul::detail

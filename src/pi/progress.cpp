#include "pi/progress.hpp"

#include <algorithm>

namespace bigmul::detail {

void Progress::start(PiPhase phase, std::uint64_t total) {
  phase_ = phase;
  total_ = total;
  done_ = 0;
  report(0);
}

void Progress::finish() { report(1); }

void Progress::advance(std::uint64_t units) {
  if (!callback_) return;
  if (stopped_) std::rethrow_exception(reason_);
  const std::uint64_t done = done_ += units;
  if (std::this_thread::get_id() != owner_) return;
  constexpr double kAlmostDone = 0.999;  // 1 is kept for finish
  report(std::min(kAlmostDone, static_cast<double>(done) / static_cast<double>(total_)));
}

void Progress::report(double fraction) {
  try {
    if (callback_ && !callback_({phase_, fraction})) {
      throw PiCancelled("the computation of pi was cancelled");
    }
  } catch (...) {
    reason_ = std::current_exception();
    stopped_ = true;
    throw;
  }
}

}  // namespace bigmul::detail

#include "cli/commands/far/display.hpp"

#include <cstdio>

#include "cli/system/os.hpp"
#include "cli/system/quantity.hpp"

namespace bigmul::cli {
namespace {

std::string format_time(std::chrono::duration<double> time) {
  const double seconds = time.count();
  if (seconds < 100) return format_real(seconds < 10 ? "%.1f s" : "%.0f s", seconds);
  if (seconds < 100 * 60) return format_real("%.0f min", seconds / 60);
  return format_real("%.1f h", seconds / 3600);
}

}  // namespace

FarDisplay::FarDisplay(Host& host, bool writes_a_file)
    : host_(host),
      writes_a_file_(writes_a_file),
      phases_(host.speaks() && os::is_terminal(os::kStandardError)) {}

std::string FarDisplay::time_left(const FarProgress& progress) const {
  constexpr double kEnoughToTell = 0.01;
  const double done = progress.fraction - progress.resumed;
  if (done < kEnoughToTell) return "";
  return format_time((Clock::now() - start_) * ((1 - progress.fraction) / done))
             .insert(0, ", about ") +
         " left";
}

void FarDisplay::show(const FarProgress& progress) {
  if (!host_.speaks()) return;
  if (!std::exchange(has_begun_, true)) {
    std::fputs(host_.describe(progress.expected).c_str(), stderr);
    start_ = Clock::now();
  }
  if (progress.resumed > 0 && !std::exchange(has_told_of_resuming_, true)) {
    phases_.erase();
    std::fputs("Going on from the checkpoint\n", stderr);
  }
  if (progress.phase == "output" && !writes_a_file_) return phases_.erase();
  phases_.show(progress.phase, progress.fraction, time_left(progress));

  // The lines grow rarer, so that a run of days leaves a few hundred.
  const Clock::time_point now = Clock::now();
  const auto quiet_time = std::max<Clock::duration>(std::chrono::seconds(10), (now - start_) / 20);
  if (phases_.is_visible() || now - last_line_ < quiet_time) return;
  last_line_ = now;
  std::fprintf(stderr, "%s... %d%%%s\n", std::string(progress.phase).c_str(),
               static_cast<int>(100 * progress.fraction), time_left(progress).c_str());
}

void FarDisplay::warn(const std::string& message) {
  if (!host_.speaks()) return;
  phases_.erase();
  std::fprintf(stderr, "bigmul: warning: %s\n", message.c_str());
}

void FarDisplay::finish(const FarReport& report) {
  const std::string costs = host_.describe(report);
  if (!host_.speaks()) return;
  phases_.show_times();
  std::fprintf(stderr, "%sDone in %s. The hash, modulo 2^61 - 1, is %s\n", costs.c_str(),
               format_time(Clock::now() - start_).c_str(), std::to_string(report.hash).c_str());
}

}  // namespace bigmul::cli

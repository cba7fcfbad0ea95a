#include "cli/system/phase_display.hpp"

#include <cstdio>
#include <string>

namespace bigmul::cli {
namespace {

void print_time(std::string_view name, std::chrono::duration<double> time) {
  std::fprintf(stderr, "%-12s %9.3f s\n", std::string(name).c_str(), time.count());
}

}  // namespace

void PhaseDisplay::show(std::string_view name, double fraction, std::string_view remark) {
  if (!visible_) return;
  const auto percent = static_cast<int>(100 * fraction);
  if (phases_.empty() || phases_.back().name != name) {
    start_unseen(name);
  } else if (percent == percent_) {
    return;
  }
  percent_ = percent;
  // Some phases cannot tell how far they are, so no figure is better than a 0% that never moves.
  std::string line = std::string(name).append("...");
  if (percent != 0) line.append(" ").append(std::to_string(percent)).append("%").append(remark);
  std::fprintf(stderr, "\r%-*s", drawn_width_, line.c_str());
  drawn_width_ = static_cast<int>(line.size());
}

void PhaseDisplay::start_unseen(std::string_view name) {
  if (!visible_) return;
  erase();
  phases_.push_back({name, Clock::now()});
}

void PhaseDisplay::show_times() {
  erase();
  if (!visible_ || phases_.empty()) return;
  const Clock::time_point now = Clock::now();
  for (std::size_t i = 0; i < phases_.size(); ++i) {
    const Clock::time_point end = i + 1 < phases_.size() ? phases_[i + 1].start : now;
    print_time(phases_[i].name, end - phases_[i].start);
  }
  print_time("total", now - phases_.front().start);
}

void PhaseDisplay::erase() {
  if (drawn_width_ != 0) std::fprintf(stderr, "\r%*s\r", drawn_width_, "");
  drawn_width_ = 0;
}

}  // namespace bigmul::cli

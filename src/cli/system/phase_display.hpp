// Shows a long computation's phases on standard error: one line that is redrawn, then their times.
#pragma once

#include <chrono>
#include <string_view>
#include <vector>

namespace bigmul::cli {

// Names must outlive the display.
class PhaseDisplay {
 public:
  // Unless `visible`, it writes nothing.
  explicit PhaseDisplay(bool visible) : visible_(visible) {}
  PhaseDisplay(const PhaseDisplay&) = delete;
  PhaseDisplay& operator=(const PhaseDisplay&) = delete;
  ~PhaseDisplay() { erase(); }

  [[nodiscard]] bool is_visible() const { return visible_; }

  // A new name ends the phase before it. The remark follows the percentage.
  void show(std::string_view name, double fraction, std::string_view remark = {});

  // Clears the line, until there is news.
  void erase();

  // Starts a phase that is timed, but leaves the terminal clear.
  void start_unseen(std::string_view name);

  // Ends the last phase, and lists them all.
  void show_times();

 private:
  using Clock = std::chrono::steady_clock;

  struct Phase {
    std::string_view name;
    Clock::time_point start;
  };

  bool visible_;
  std::vector<Phase> phases_;
  int percent_ = 0;
  int drawn_width_ = 0;
};

}  // namespace bigmul::cli

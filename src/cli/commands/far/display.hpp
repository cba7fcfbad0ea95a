// What a far command says on standard error as it goes: one line that is redrawn on a terminal, and
// in a log a line now and then.
#pragma once

#include <chrono>
#include <optional>
#include <string>

#include "cli/commands/far/host.hpp"
#include "cli/system/phase_display.hpp"

namespace bigmul::cli {

class FarDisplay {
 public:
  // The text may be going to the same terminal if it is not going to a file.
  FarDisplay(Host& host, bool writes_a_file);

  void show(const FarProgress& progress);
  void warn(const std::string& message);
  void finish(const FarReport& report);

 private:
  using Clock = std::chrono::steady_clock;

  [[nodiscard]] std::string time_left(const FarProgress& progress) const;

  Host& host_;
  bool writes_a_file_;
  PhaseDisplay phases_;
  Clock::time_point start_ = Clock::now();
  Clock::time_point last_line_ = start_;
  bool has_begun_ = false;
  bool has_told_of_resuming_ = false;
};

}  // namespace bigmul::cli

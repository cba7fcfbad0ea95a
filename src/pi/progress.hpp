// Carries progress to the caller's callback, and cancellation back to every thread.
#pragma once

#include <bigmul/pi.hpp>

#include <atomic>
#include <cfenv>
#include <cstdint>
#include <exception>
#include <thread>

namespace bigmul::detail {

// For people to read.
const char* name_of(PiPhase phase);

class Progress {
 public:
  // Borrows the options' callback, and calls it only on this thread. Even within a forked task,
  // the callback has the caller's floating-point state, and may change it.
  explicit Progress(const PiOptions& options);
  ~Progress();

  // Starts a phase of `total` units of work, or ends it. Only for the constructing thread.
  void start(PiPhase phase, std::uint64_t total = 1);
  void finish();

  // Any thread may count work as done. Once the callback has cancelled or thrown, all of them
  // throw.
  void advance(std::uint64_t units);

 private:
  void report(double fraction);

  const decltype(PiOptions::progress)& callback_;
  std::thread::id owner_ = std::this_thread::get_id();
  std::fenv_t callers_floats_{};
  PiPhase phase_ = PiPhase::series;
  std::uint64_t total_ = 1;
  std::atomic<std::uint64_t> done_ = 0;
  std::atomic<bool> stopped_ = false;
  std::exception_ptr reason_;  // set before stopped_
};

}  // namespace bigmul::detail

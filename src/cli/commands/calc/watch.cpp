#include "cli/commands/calc/watch.hpp"

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <cstdio>
#include <exception>
#include <memory>
#include <mutex>
#include <optional>
#include <system_error>
#include <thread>
#include <utility>
#include <vector>

#include "cli/system/os.hpp"

namespace bigmul::cli::calc {
namespace {

using namespace std::chrono_literals;
using Clock = std::chrono::steady_clock;

constinit std::atomic<int> abandoned_jobs = 0;

std::string describe(const SearchProgress& progress, double used) {
  return std::string(progress.method) + ", " + std::to_string(progress.bits) +
         " bits: " + std::to_string(static_cast<int>(100 * used)) + "% of the limit";
}

// One line of a terminal that is redrawn, once there has been time to wonder.
class StatusLine {
 public:
  StatusLine() = default;
  StatusLine(const StatusLine&) = delete;
  StatusLine& operator=(const StatusLine&) = delete;
  ~StatusLine() { draw(""); }

  void show(const std::string& text) {
    if (visible_ && Clock::now() >= first_shown_) draw(text);
  }

 private:
  void draw(const std::string& text) {
    if (text == drawn_) return;
    std::fprintf(stderr, "\r%-*s%s", static_cast<int>(drawn_.size()), text.c_str(),
                 text.empty() ? "\r" : "");
    drawn_ = text;
  }

  bool visible_ = os::is_terminal(os::kStandardError);
  Clock::time_point first_shown_ = Clock::now() + 300ms;
  std::string drawn_;
};

class ScriptListener final : public Listener {
 public:
  explicit ScriptListener(const Warn& warn) : warn_(warn) {}

  void warn(std::size_t offset, const std::string& cause) override { warn_(offset, cause); }

  void search_goes_on(const SearchProgress& progress, double used) override {
    if (!status_) {
      status_.emplace();
      os::catch_interrupts(true);
    }
    status_->show(describe(progress, used));
  }

  void search_ended() noexcept override {
    if (!status_) return;
    os::catch_interrupts(false);
    interrupted();
    status_.reset();
  }

  bool interrupted() override {
    if (status_ && os::take_interrupt()) interrupted_ = true;
    return interrupted_;
  }

 private:
  const Warn& warn_;
  std::optional<StatusLine> status_;  // while a search catches interrupts
  bool interrupted_ = false;
};

// A line and a calculator of its own, so that nobody need wait for it.
class Job final : public Listener {
 public:
  Job(Calculator calculator, std::string_view line)
      : calculator_(std::move(calculator)), line_(line) {}

  void run() {
    try {
      printed_ = calculator_.evaluate(line_, *this);
    } catch (...) {
      failure_ = std::current_exception();
    }
    const std::lock_guard lock(mutex_);
    done_ = true;
    if (abandoned_) --abandoned_jobs;
    finished_.notify_one();
  }

  // Passes on what the job has to say, and returns whether it is done.
  bool wait(Clock::duration time, const Warn& warn, StatusLine& status) {
    std::unique_lock lock(mutex_);
    finished_.wait_for(lock, time, [&] { return done_; });
    status.show(warnings_.empty() ? status_ : "");
    for (const auto& [offset, cause] : std::exchange(warnings_, {})) warn(offset, cause);
    return done_;
  }

  // Of a job that is done.
  std::string result(Calculator& calculator) {
    if (failure_) std::rethrow_exception(failure_);
    calculator = std::move(calculator_);
    return std::move(printed_);
  }

  // A search ends within moments, and then has its findings to report.
  Interrupted stop() {
    interrupted_ = true;
    std::unique_lock lock(mutex_);
    if (!finished_.wait_for(lock, status_.empty() ? 200ms : 5000ms, [&] { return done_; })) {
      return {0, "interrupted; the operation under way will end unseen"};
    }
    try {
      if (failure_) std::rethrow_exception(failure_);
    } catch (const Error& error) {
      return {error.offset(), error.what()};
    }
    return {0, "interrupted"};
  }

  // Returns whether it was abandoned.
  bool abandon_unless_done() {
    const std::lock_guard lock(mutex_);
    abandoned_ = !done_;
    if (abandoned_) ++abandoned_jobs;
    return abandoned_;
  }

  void warn(std::size_t offset, const std::string& cause) override {
    const std::lock_guard lock(mutex_);
    warnings_.emplace_back(offset, cause);
  }

  void search_goes_on(const SearchProgress& progress, double used) override {
    const std::lock_guard lock(mutex_);
    status_ = describe(progress, used);
  }

  void search_ended() noexcept override {
    const std::lock_guard lock(mutex_);
    status_.clear();
  }

  bool interrupted() override { return interrupted_; }

 private:
  // These four are the running thread's until it is done.
  Calculator calculator_;
  std::string line_;
  std::string printed_;
  std::exception_ptr failure_;

  std::atomic<bool> interrupted_ = false;
  std::mutex mutex_;  // for all that follows
  std::condition_variable finished_;
  bool done_ = false;
  bool abandoned_ = false;
  std::string status_;  // empty unless a search is under way
  std::vector<std::pair<std::size_t, std::string>> warnings_;
};

// Runs a job on a thread, which outlives this only if the job is not done.
class Runner {
 public:
  explicit Runner(const std::shared_ptr<Job>& job) : job_(*job) {
    try {
      thread_ = std::thread([job] { job->run(); });
    } catch (const std::system_error&) {
      job->run();
    }
  }
  Runner(const Runner&) = delete;
  Runner& operator=(const Runner&) = delete;
  ~Runner() {
    if (thread_.joinable()) job_.abandon_unless_done() ? thread_.detach() : thread_.join();
  }

 private:
  Job& job_;
  std::thread thread_;
};

}  // namespace

std::string evaluate_in_script(Calculator& calculator, std::string_view line, const Warn& warn) {
  ScriptListener listener(warn);
  try {
    std::string printed = calculator.evaluate(line, listener);
    if (listener.interrupted()) throw Error(0, "interrupted");
    return printed;
  } catch (const Error& error) {
    if (listener.interrupted()) throw Interrupted(error.offset(), error.what());
    throw;
  }
}

std::string evaluate_at_terminal(Calculator& calculator, std::string_view line, const Warn& warn) {
  const auto job = std::make_shared<Job>(calculator, line);
  const Runner runner(job);
  StatusLine status;
  while (!job->wait(50ms, warn, status)) {
    if (!os::take_interrupt()) continue;
    status.show("");
    std::fputs("\n", stderr);  // past the ^C that the terminal shows
    throw job->stop();
  }
  return job->result(calculator);
}

bool abandoned_work_remains() { return abandoned_jobs != 0; }

}  // namespace bigmul::cli::calc

// How far a run could be shared among many cores, found on one.
//
// The library plans for 64 threads, and its tasks are run one after another and timed. The work is
// the sum of those times. The critical path is the longest chain of them in which each must wait
// for the one before, and so is the time on unlimited cores. This is a model: it leaves out memory
// bandwidth, the cost of forking, and the cost of moving data between cores.
//
//   critical_path_bench product LIMBS [RUNS]    two operands of that size
//   critical_path_bench pi DIGITS [RUNS]
//
// The longest of many tasks is otherwise the one that was interrupted, so each time is the least
// over the runs.
#include <algorithm>
#include <bigmul/limbs.hpp>
#include <bigmul/pi.hpp>
#include <bigmul/runtime.hpp>
#include <chrono>
#include <cstdio>
#include <deque>
#include <functional>
#include <stdexcept>
#include <string>
#include <vector>

#include "operands.hpp"
#include "runtime/stand_in.hpp"

namespace bigmul::bench {
namespace {

constexpr unsigned kThreads = 64;

// What ends a strand, which is a stretch of work with no fork or join inside it.
enum class Event { fork, end_of_task, join, end_of_part };

struct Strand {
  float seconds;
  Event event;
};

class Recording {
 public:
  void start_run() {
    next_ = 0;
    since_ = Clock::now();
  }

  void note(Event event) {
    const float seconds = std::chrono::duration<float>(Clock::now() - since_).count();
    if (next_ == strands_.size()) strands_.push_back({seconds, event});
    Strand& strand = strands_[next_++];
    if (strand.event != event) throw std::runtime_error("the runs forked differently");
    strand.seconds = std::min(strand.seconds, seconds);
    since_ = Clock::now();
  }

  [[nodiscard]] const std::deque<Strand>& strands() const { return strands_; }

 private:
  using Clock = std::chrono::steady_clock;

  std::deque<Strand> strands_;
  std::size_t next_ = 0;
  Clock::time_point since_;
};

Recording& recording() {
  static Recording the_one;
  return the_one;
}

void run_and_record(std::size_t count, void (*task)(const void*, std::size_t),
                    const void* context) {
  recording().note(Event::fork);
  for (std::size_t index = 0; index < count; ++index) {
    task(context, index);
    recording().note(Event::end_of_task);
  }
  recording().note(Event::join);
}

struct Cost {
  double work = 0;
  double path = 0;
};

std::vector<Cost> cost_of_parts(const std::deque<Strand>& strands) {
  struct Fork {
    double start;
    double latest_end;
  };
  std::vector<Fork> open;
  std::vector<Cost> parts;
  Cost cost;
  for (const Strand& strand : strands) {
    cost.work += strand.seconds;
    cost.path += strand.seconds;
    switch (strand.event) {
      case Event::fork:
        open.push_back({cost.path, cost.path});
        break;
      case Event::end_of_task:
        open.back().latest_end = std::max(open.back().latest_end, cost.path);
        cost.path = open.back().start;
        break;
      case Event::join:
        cost.path = open.back().latest_end;
        open.pop_back();
        break;
      case Event::end_of_part:
        parts.push_back(cost);
        cost = {};
    }
  }
  return parts;
}

void print_row(const char* name, Cost cost) {
  std::printf("%-12s %10.1f %10.2f %8.0f\n", name, 1e3 * cost.work, 1e3 * cost.path,
              cost.work / cost.path);
}

// `run` notes the end of each part but the last.
void study(const std::vector<const char*>& part_names, unsigned long runs,
           const std::function<void()>& run) {
  detail::stand_in_for_threads(kThreads, run_and_record);
  if (thread_count() != kThreads) throw std::runtime_error("this build has no threads");
  for (unsigned long i = 0; i < std::max(runs, 1UL); ++i) {
    release_memory();  // every run pays for its page faults
    recording().start_run();
    run();
    recording().note(Event::end_of_part);
  }
  std::printf("%-12s %10s %10s %8s\n", "", "work, ms", "path, ms", "ratio");
  const std::vector<Cost> parts = cost_of_parts(recording().strands());
  Cost whole;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    if (i < part_names.size()) print_row(part_names[i], parts[i]);
    whole.work += parts[i].work;
    whole.path += parts[i].path;
  }
  print_row("whole", whole);
}

void study_product(std::size_t limbs, unsigned long runs) {
  const std::vector<Limb> a = random_limbs(limbs, 1);
  const std::vector<Limb> b = random_limbs(limbs, 2);
  std::vector<Limb> product(2 * limbs);
  study({}, runs, [&] { multiply(product, a, b); });
}

void study_pi(std::size_t digits, unsigned long runs) {
  const auto note_phase = [](const PiProgress& now) {
    if (now.fraction == 1 && now.phase != PiPhase::conversion) recording().note(Event::end_of_part);
    return true;
  };
  study({"series", "square root", "division", "conversion"}, runs,
        [&] { static_cast<void>(pi_digits(digits, {.progress = note_phase})); });
}

}  // namespace
}  // namespace bigmul::bench

int main(int argc, char** argv) try {
  const std::vector<std::string> arguments(argv + 1, argv + argc);
  if (arguments.size() < 2 || arguments.size() > 3 ||
      (arguments[0] != "product" && arguments[0] != "pi")) {
    throw std::invalid_argument("expected 'product LIMBS [RUNS]' or 'pi DIGITS [RUNS]'");
  }
  const auto study = arguments[0] == "pi" ? bigmul::bench::study_pi : bigmul::bench::study_product;
  study(std::stoul(arguments[1]), arguments.size() == 3 ? std::stoul(arguments[2]) : 3);
} catch (const std::exception& error) {
  std::fprintf(stderr, "critical_path_bench: %s\n", error.what());
  return 1;
}

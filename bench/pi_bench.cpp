// Digits of pi, with the seconds spent in each phase.
#include <benchmark/benchmark.h>

#include <array>
#include <bigmul/pi.hpp>
#include <bigmul/runtime.hpp>
#include <chrono>
#include <cstddef>

namespace bigmul::bench {
namespace {

constexpr std::array kPhaseNames = {"series", "root", "division", "verification", "conversion"};

void pi(benchmark::State& state, PiOptions options) {
  using Clock = std::chrono::steady_clock;
  const auto digits = static_cast<std::size_t>(state.range(0));
  set_threads(static_cast<unsigned>(state.range(1)));

  Clock::time_point last;
  options.progress = [&](const PiProgress& progress) {
    if (progress.fraction == 0) last = Clock::now();
    if (progress.fraction == 1) {
      benchmark::Counter& seconds =
          state.counters[kPhaseNames.at(static_cast<std::size_t>(progress.phase))];
      seconds.value += std::chrono::duration<double>(Clock::now() - last).count();
      seconds.flags = benchmark::Counter::kAvgIterations;
    }
    return true;
  };
  for ([[maybe_unused]] auto iteration : state) {
    release_memory();  // a program that computes pi once pays for its page faults
    benchmark::DoNotOptimize(pi_digits(digits, options));
  }
}

// Zero threads is every core.
void up_to(benchmark::internal::Benchmark* family, std::int64_t most_digits) {
  family->ArgNames({"digits", "threads"})
      ->ArgsProduct({benchmark::CreateRange(1000, most_digits, 10), {1, 0}})
      ->Unit(benchmark::kMillisecond)
      ->UseRealTime();
}

BENCHMARK_CAPTURE(pi, decimal, {})->Apply([](auto* family) { up_to(family, 100'000'000); });
BENCHMARK_CAPTURE(pi, hexadecimal, {.base = 16})->Apply([](auto* family) {
  up_to(family, 10'000'000);
});
BENCHMARK_CAPTURE(pi, verified, {.verify = true})->Apply([](auto* family) {
  up_to(family, 10'000'000);
});

}  // namespace
}  // namespace bigmul::bench

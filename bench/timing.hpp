// How contenders are timed side by side.
#pragma once

#include <benchmark/benchmark.h>

#include <cstddef>
#include <cstdint>

namespace bigmul::bench {

// Registers one short timing, time(state, arguments...), at a size. Let the contenders take turns
// at each size, so that a slow spell of the machine hits them alike.
template <class Time, class... Arguments>
auto* add_turn(const char* contender, std::size_t size, Time time, const Arguments&... arguments) {
  return benchmark::RegisterBenchmark(contender, time, arguments...)
      ->Arg(static_cast<std::int64_t>(size))
      ->MinTime(0.01)
      ->UseRealTime();
}

// The size of the turn being taken.
inline std::size_t size_of(const benchmark::State& state) {
  return static_cast<std::size_t>(state.range(0));
}

template <class Work>
void repeat(benchmark::State& state, Work work) {
  for ([[maybe_unused]] const auto iteration : state) {
    work();
    benchmark::ClobberMemory();
  }
}

}  // namespace bigmul::bench

// How a transform's work is shared among threads.
#pragma once

#include <atomic>
#include <cstddef>
#include <new>

#include "runtime/threads.hpp"

namespace bigmul::detail {

// The number of points from which threads pay.
inline constexpr std::size_t kDftForkSize = std::size_t{1} << 16;

// Cuts [0, count) into a run for each worker, and calls body(worker, first, end) on each. It never
// fails, since the caller's data would be left half transformed.
template <class Body>
void share_runs(std::size_t workers, std::size_t count, const Body& body) {
  if (workers == 1) return body(0, 0, count);
  std::atomic<std::size_t> next = 0;
  const auto work = [&](std::size_t /*task*/) {
    for (std::size_t worker = next++; worker < workers; worker = next++) {
      body(worker, count * worker / workers, count * (worker + 1) / workers);
    }
  };
  try {
    parallel_for(true, workers, work);
  } catch (const std::bad_alloc&) {
    work(0);  // what the scheduler had no memory to hand out
  }
}

// The same, as body(worker, tile) on every tile.
template <class Body>
void share_tiles(std::size_t workers, std::size_t tiles, const Body& body) {
  share_runs(workers, tiles, [&](std::size_t worker, std::size_t first, std::size_t end) {
    for (std::size_t tile = first; tile < end; ++tile) body(worker, tile);
  });
}

}  // namespace bigmul::detail

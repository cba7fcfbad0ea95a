// What a far job has to work with, and so how it cuts up its work. All ranks have the same one.
//
// *Work* is counted in rough nanoseconds of one core. Only its ratios matter.
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <optional>

#include "runtime/types.hpp"

namespace bigmul::detail {

enum class FarMethod { pieces, matrix };

struct Budget {
  // For the tasks that one process has at work.
  std::size_t bytes;
  // The longest product that fits those, and the longest if it is by the NTT, which takes less.
  std::size_t product_limbs;
  std::size_t ntt_limbs;
  unsigned ranks = 1;
  // How many streaming tasks a process runs at once, and on how many threads in all.
  unsigned overlap = 1;
  unsigned threads = 1;
  // To read or write a limb.
  Limb move_work = 6;
  // More rows suit the cache better, but make shorter transfers.
  std::size_t least_rows = 1;
  // So do more tiles, which are had only while a transfer stays long enough.
  std::size_t wanted_tiles = 1;
  // Unless parts are kept, each gathering of an operand serves this many primes, whose transforms
  // are then stored at once.
  unsigned primes_at_once = 1;
  // Fewer limbs than this are not worth a task of their own.
  std::size_t least_share = std::size_t{1} << 14;
  // A subtree of more limbs than this is too much to lose, and has steps within it.
  std::size_t grain = SIZE_MAX;
  // Less work than this is not worth a checkpoint.
  Limb least_saved_work = 20'000'000;
  // For tests: taken wherever it is possible.
  std::optional<FarMethod> method = std::nullopt;

  // A streaming task's memory. The FFT's tables of roots may be holding the last quarter.
  [[nodiscard]] std::size_t stream_limbs() const { return bytes / sizeof(Limb) / 4 * 3 / overlap; }
  [[nodiscard]] std::size_t stream_width() const { return std::size_t{ranks} * overlap; }

  // The least power of two of equal tasks that keeps the ranks busy five sixths of the time.
  [[nodiscard]] std::size_t spread() const {
    std::size_t tasks = std::bit_ceil(ranks);
    while (6 * tasks < 5 * round_up(tasks, ranks)) tasks *= 2;
    return tasks;
  }

  // How many tasks should stream `size` limbs, if each limb takes `weight` of their memory.
  [[nodiscard]] std::size_t stream_tasks(std::size_t size, std::size_t weight) const {
    const std::size_t needed = divide_up(size, std::max<std::size_t>(stream_limbs() / weight, 1));
    return std::max(needed, std::min(round_up(needed, stream_width()), size / least_share));
  }
};

constexpr Limb log_of(std::size_t size) { return static_cast<Limb>(std::bit_width(size)); }

constexpr Limb product_work(std::size_t a_size, std::size_t b_size) {
  return (a_size + b_size) * log_of(std::min(a_size, b_size)) * 5 / 2;
}

// [0, size) in `count` nearly equal ranges.
struct Cut {
  std::size_t size;
  std::size_t count;

  [[nodiscard]] std::size_t begin(std::size_t i) const {
    return low_limb(DoubleLimb{size} * i / count);
  }
  [[nodiscard]] std::size_t length(std::size_t i) const { return begin(i + 1) - begin(i); }
};

// The greatest n for which fits(n) holds, or else `least`. It fails for all n from some point on.
template <class Fits>
std::size_t greatest_fitting(std::size_t least, const Fits& fits) {
  constexpr std::size_t kBeyondMemory = std::size_t{1} << 44;
  for (std::size_t step = kBeyondMemory; step != 0; step /= 2) {
    if (fits(least + step)) least += step;
  }
  return least;
}

}  // namespace bigmul::detail

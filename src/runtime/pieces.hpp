// A long pass, cut up for the threads.
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>

#include "runtime/threads.hpp"

namespace bigmul::detail {

// Nearly equal pieces of [0, size): a few for each thread, but none shorter than `least`, unless it
// is the only one.
class Pieces {
 public:
  static constexpr std::size_t kMost = 256;

  Pieces(std::size_t size, std::size_t least) : size_(size) {
    if (size < 2 * least) return;
    const std::size_t threads = thread_count();
    if (threads > 1) count_ = std::min({size / least, 4 * threads, kMost});
  }

  [[nodiscard]] std::size_t count() const { return count_; }

  // Where a piece starts. For count(), that is the size.
  [[nodiscard]] std::size_t begin(std::size_t piece) const { return size_ * piece / count_; }

  template <class T>
  [[nodiscard]] std::span<T> of(std::span<T> whole, std::size_t piece) const {
    return whole.subspan(begin(piece), begin(piece + 1) - begin(piece));
  }

  // Runs body(piece) for each, side by side.
  template <class Body>
  void for_each(const Body& body) const {
    parallel_for(true, count_, body);
  }

 private:
  std::size_t size_;
  std::size_t count_ = 1;
};

}  // namespace bigmul::detail

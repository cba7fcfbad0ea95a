// The free list of an allocator that splits and rejoins its blocks.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <functional>
#include <optional>

namespace bigmul::detail {

struct Mapping {
  std::byte* data = nullptr;
  std::size_t bytes = 0;
};

// Disjoint ranges of addresses, in order, with neighbours joined. It never allocates.
class IdleRanges {
 public:
  static constexpr std::size_t kCapacity = 256;

  [[nodiscard]] std::size_t bytes() const { return bytes_; }

  // The start of the lowest range that is long enough. Always taking the lowest keeps to pages that
  // have been touched before, and are likeliest to be in cache.
  std::optional<Mapping> take_lowest(std::size_t bytes) {
    for (std::size_t i = 0; i < count_; ++i) {
      if (ranges_[i].bytes < bytes) continue;
      const Mapping taken{ranges_[i].data, bytes};
      ranges_[i].data += bytes;
      shorten(i, bytes);
      return taken;
    }
    return std::nullopt;
  }

  // The end of the highest range, or all of it if it is no longer than `most_bytes`. There is one.
  Mapping take_highest(std::size_t most_bytes) {
    const Mapping range = ranges_[count_ - 1];
    const std::size_t bytes = std::min(most_bytes, range.bytes);
    shorten(count_ - 1, bytes);
    return {range.data + range.bytes - bytes, bytes};
  }

  // Returns false, and changes nothing, if that would make more than kCapacity ranges.
  [[nodiscard]] bool add(Mapping range) {
    std::size_t at = 0;
    while (at < count_ && std::less()(ranges_[at].data, range.data)) ++at;
    const bool joins_below = at != 0 && ranges_[at - 1].data + ranges_[at - 1].bytes == range.data;
    const bool joins_above = at != count_ && range.data + range.bytes == ranges_[at].data;
    if (joins_above) {
      range.bytes += ranges_[at].bytes;
      shorten(at, ranges_[at].bytes);
    }
    if (joins_below) {
      ranges_[at - 1].bytes += range.bytes;
    } else {
      if (count_ == kCapacity) return false;
      std::copy_backward(ranges_.data() + at, ranges_.data() + count_, ranges_.data() + count_ + 1);
      ranges_[at] = range;
      ++count_;
    }
    bytes_ += range.bytes;
    return true;
  }

 private:
  void shorten(std::size_t index, std::size_t bytes) {
    bytes_ -= bytes;
    ranges_[index].bytes -= bytes;
    if (ranges_[index].bytes != 0) return;
    std::copy(ranges_.data() + index + 1, ranges_.data() + count_, ranges_.data() + index);
    --count_;
  }

  std::array<Mapping, kCapacity> ranges_{};
  std::size_t count_ = 0;
  std::size_t bytes_ = 0;
};

}  // namespace bigmul::detail

// An operand's bytes as if zeros lay all around them.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstring>
#include <utility>

#include "kernels/transform/table.hpp"
#include "runtime/types.hpp"

namespace bigmul::detail {

// Vector code reads whole windows. Near either end these come from padded copies, so nothing
// outside the operand is touched.
class DigitSource {
 public:
  static constexpr std::size_t kWindow = 128;

  // The limbs are not empty, and outlive this.
  explicit DigitSource(ConstLimbs limbs)
      : bytes_(std::as_bytes(limbs)), direct_(bytes_.size() - std::min(bytes_.size(), kWindow)) {
    // Each part is written once and with a size that the compiler knows, which short products feel.
    head_[0] = std::byte{0};
    std::memcpy(tail_.data() + kWindow, kZeros.data(), kWindow);
    const bool is_short = bytes_.size() < kWindow;
    std::memcpy(head_.data() + 1, is_short ? kZeros.data() : bytes_.data(), kWindow);
    std::memcpy(tail_.data(), is_short ? kZeros.data() : bytes_.data() + direct_, kWindow);
    if (is_short) {
      std::ranges::copy(bytes_, head_.begin() + 1);
      std::ranges::copy(bytes_, tail_.begin());
    }
  }

  [[nodiscard]] std::size_t bits() const { return 8 * bytes_.size(); }

  // kWindow bytes from `offset`, which may be past the end.
  [[nodiscard]] const std::byte* window(std::size_t offset) const {
    if (offset < direct_) return bytes_.data() + offset;
    return tail_.data() + std::min(offset - direct_, kWindow);
  }

  // kWindow bytes from offset - 1.
  [[nodiscard]] const std::byte* window_from_below(std::size_t offset) const {
    return offset == 0 ? head_.data() : window(offset - 1);
  }

 private:
  static constexpr std::array<std::byte, kWindow> kZeros{};

  std::span<const std::byte> bytes_;
  std::size_t direct_;  // windows that start below this lie inside the operand
  std::array<std::byte, kWindow + 1> head_;
  std::array<std::byte, 2 * kWindow> tail_;
};

// Cuts a range into the columns where an operand of `bits` reaches the upper half of the stripes,
// which starts at `half_bits`, and those where it does not. Operands seldom fill much more than
// half.
inline std::pair<ColumnRange, ColumnRange> split_at_upper_half(ColumnRange range, std::size_t bits,
                                                               std::size_t half_bits,
                                                               unsigned digit_bits) {
  const std::size_t end = range.begin + range.count;
  const std::size_t reach =
      bits <= half_bits ? 0 : 8 * divide_up(bits - half_bits, std::size_t{8} * digit_bits);
  const std::size_t cut = std::clamp(reach, range.begin, end);
  return {{range.begin, cut - range.begin}, {cut, end - cut}};
}

}  // namespace bigmul::detail

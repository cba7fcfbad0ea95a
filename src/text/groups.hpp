// Between text and groups of its digits, which kernels/radix/table.hpp defines.
#pragma once

#include <algorithm>
#include <span>
#include <string_view>

#include "kernels/radix/table.hpp"

namespace bigmul::detail {

// The widest groups whose radix is at most `most_radix`, which is at least the base.
constexpr Grouping widest_grouping(unsigned base, Limb most_radix = Grouping::kRadixLimit - 1) {
  Grouping grouping{base, 1, base};
  for (; grouping.radix * base <= most_radix; grouping.radix *= base) ++grouping.digits;
  return grouping;
}

// One digit fewer. With none left, the radix is 1.
constexpr Grouping narrower(const Grouping& grouping) {
  return {grouping.base, grouping.digits - 1, grouping.radix / grouping.base};
}

// Valid digits, seen as a span of groups with the least significant first. The last may be short.
class GroupedText {
 public:
  GroupedText(std::string_view digits, const Grouping& grouping)
      : digits_(digits), grouping_(grouping), size_(divide_up(digits.size(), grouping.digits)) {}

  [[nodiscard]] std::string_view digits() const { return digits_; }
  [[nodiscard]] std::size_t size() const { return size_; }

  [[nodiscard]] GroupedText first(std::size_t count) const {
    return {digits_.substr(digits_.size() - digits_in(count)), grouping_};
  }
  [[nodiscard]] GroupedText subspan(std::size_t offset) const {
    return {digits_.substr(0, digits_.size() - digits_in(offset)), grouping_};
  }
  [[nodiscard]] GroupedText subspan(std::size_t offset, std::size_t count) const {
    return subspan(offset).first(count);
  }

  // The limbs that its fields take, which are never more than size().
  [[nodiscard]] std::size_t packed_size(Fields kind) const {
    return divide_up(size_ * static_cast<std::size_t>(kind), sizeof(Limb));
  }

  // Makes the fields, padded with zeros, at the start of `space`, and returns them. Uses threads.
  [[nodiscard]] ConstLimbs pack(Limbs space, Fields kind) const;

 private:
  [[nodiscard]] std::size_t digits_in(std::size_t count) const {
    return std::min(count * grouping_.digits, digits_.size());
  }
  void pack_exactly(std::byte* fields, Fields kind) const;

  std::string_view digits_;
  Grouping grouping_;
  std::size_t size_;
};

// Fills `digits` from the groups. Any digits that do not fit, which are fewer than a group's, must
// be leading zeros. Uses threads.
void spell(std::span<char> digits, ConstLimbs groups, const Grouping& grouping);

// sum += addend, in groups. The sum is no shorter. Returns the carry.
Limb add_groups(Limbs sum, ConstLimbs addend, Limb radix);

}  // namespace bigmul::detail

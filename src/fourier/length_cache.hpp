// Tables that depend on a transform's length, which may be anything.
#pragma once

#include <array>
#include <memory>

#include "runtime/cache.hpp"
#include "runtime/types.hpp"

namespace bigmul::detail {

// Keeps the tables of some recent lengths: up to sixteen short ones, and one long one. A Table is
// built from its `length`, and has that as a member. Declare the cache `constinit`.
template <class Table>
class LengthCache {
 public:
  std::shared_ptr<const Table> get(std::size_t length) {
    const auto build = [&](const Table* /*old*/) { return std::make_shared<const Table>(length); };
    if (length > kMaxLongLength) return build(nullptr);
    constexpr Limb kGoldenRatio = 0x9e37'79b9'7f4a'7c15;
    TableCache<Table>& slot =
        length > kMaxShortLength ? long_ : short_[length * kGoldenRatio >> (kLimbBits - kSlotBits)];
    return slot.get([&](const Table& table) { return table.length == length; }, build);
  }

 private:
  static constexpr std::size_t kMaxShortLength = std::size_t{1} << 16;
  static constexpr std::size_t kMaxLongLength = std::size_t{1} << 21;
  static constexpr unsigned kSlotBits = 4;

  std::array<TableCache<Table>, std::size_t{1} << kSlotBits> short_;
  TableCache<Table> long_;
};

}  // namespace bigmul::detail

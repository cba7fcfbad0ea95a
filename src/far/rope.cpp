#include "far/rope.hpp"

#include <algorithm>
#include <cassert>

namespace bigmul::detail {

Rope Rope::filled(std::size_t size, Limb value) {
  Rope rope;
  rope.append({nullptr, value, size});
  return rope;
}

Rope Rope::literal(ConstLimbs limbs) {
  Rope rope;
  for (const Limb limb : limbs) rope.append({nullptr, limb, 1});
  return rope;
}

bool Rope::is_plainly_zero() const {
  return extents_.empty() || (extents_.size() == 1 && extents_[0] == Extent{nullptr, 0, size()});
}

Rope& Rope::append(const Extent& extent) {
  if (extent.size == 0) return *this;
  const auto goes_on = [&](const Extent& last) {
    return last.chunk == extent.chunk && last.start + (last.chunk ? last.size : 0) == extent.start;
  };
  if (!extents_.empty() && goes_on(extents_.back())) {
    extents_.back().size += extent.size;
    ends_.back() += extent.size;
  } else {
    extents_.push_back(extent);
    ends_.push_back(size() + extent.size);
  }
  return *this;
}

Rope& Rope::append(const Rope& other, std::size_t offset, std::size_t count) {
  assert(&other != this);
  auto i =
      static_cast<std::size_t>(std::ranges::upper_bound(other.ends_, offset) - other.ends_.begin());
  for (; count != 0 && i < other.ends_.size(); ++i) {
    const Extent& extent = other.extents_[i];
    const std::size_t left = other.ends_[i] - offset;
    const std::size_t taken = std::min(left, count);
    append({extent.chunk, extent.start + (extent.chunk ? extent.size - left : 0), taken});
    offset += taken;
    count -= taken;
  }
  return append({nullptr, 0, count});
}

Rope Rope::slice(std::size_t offset, std::size_t count) const {
  Rope part;
  part.append(*this, offset, count);
  return part;
}

Rope Rope::from(std::size_t offset) const {
  return slice(offset, size() - std::min(offset, size()));
}

void Rope::replace(std::size_t offset, const Rope& part) {
  const std::size_t end = offset + part.size();
  assert(end <= size());
  Rope whole = first(offset);
  whole.append(part).append(*this, end, size() - end);
  *this = std::move(whole);
}

}  // namespace bigmul::detail

#include <algorithm>
#include <stdexcept>

#include "integer/access.hpp"
#include "natural/short_limbs.hpp"

namespace bigmul::detail {

static_assert(IntegerStorage::kMaxLimbs * kLimbBits == Integer::kMaxBits);

namespace {

[[noreturn]] void throw_too_long() {
  throw std::length_error("the result would pass the size limit of 2^40 bits");
}

Limbs take_block(std::size_t size) {
  if (size <= kMaxCachedLimbs) return LimbCache::take(size);
  if (size > IntegerStorage::kMaxLimbs) throw_too_long();
  return {static_cast<Limb*>(::operator new(size * sizeof(Limb))), size};
}

}  // namespace

void require_room(DoubleLimb bits) {
  constexpr std::uint64_t kWorthProbing = 1 << 30;
  if (bits > Integer::kMaxBits) throw_too_long();
  // The block's pages are never touched, so this costs two system calls.
  if (bits > kWorthProbing) ::operator delete(::operator new(low_limb(bits) / 8));
}

Limb* IntegerStorage::allocate(std::size_t capacity) { return take_block(capacity).data(); }

void IntegerStorage::deallocate(Limb* limbs, std::size_t capacity) noexcept {
  if (capacity > kMaxCachedLimbs) return ::operator delete(limbs);
  LimbCache::give(limbs, capacity);
}

// A value that creeps upward gets room to spare, so that it is seldom moved.
Limbs Destination::allocate_growing(std::size_t old_size, std::size_t size) {
  const std::size_t ample = std::min(old_size + old_size / 4 + 2, IntegerStorage::kMaxLimbs);
  return take_block(std::max(size, ample));
}

[[gnu::flatten]] void IntegerStorage::detach() {
  const ConstLimbs source = magnitude(*this);
  if (source.size() > kLocalLimbs) {
    const Limbs block = take_block(source.size());
    body_.heap = {block.data(), block.size()};
  } else {
    header_ &= ~kOnHeap;
  }
  copy_short({data(), source.size()}, source);
}

[[gnu::noinline, gnu::flatten]] void assign_magnitude(IntegerStorage& result, ConstLimbs source,
                                                      bool negative) {
  Destination destination(result, source.size());
  copy_short(destination.limbs().first(source.size()), source);
  destination.commit(source.size(), negative);
}

[[gnu::flatten]] IntegerStorage& IntegerStorage::operator=(const IntegerStorage& other) {
  const ConstLimbs source = magnitude(other);
  if (source.size() > capacity()) {
    assign_magnitude(*this, source, other.negative());
  } else {
    header_ = (other.header_ & ~kOnHeap) | (header_ & kOnHeap);
    copy_short({data(), source.size()}, source);
  }
  return *this;
}

Limbs edit_limbs(Integer& value, std::size_t size) {
  IntegerStorage& storage = IntegerAccess::storage(value);
  write_in_place(storage, size, storage.negative(),
                 [&](Limbs padded) { assign(padded, magnitude(storage)); });
  return {storage.data(), size};
}

}  // namespace bigmul::detail

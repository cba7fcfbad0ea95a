#include <algorithm>
#include <cstring>
#include <stdexcept>

#include "integer/access.hpp"

namespace bigmul::detail {

static_assert(IntegerStorage::kMaxLimbs * kLimbBits == Integer::kMaxBits);

namespace {

[[noreturn]] void throw_too_long() {
  throw std::length_error("the result would pass the size limit of 2^40 bits");
}

Limb* allocate_limbs(std::size_t capacity) {
  if (capacity > IntegerStorage::kMaxLimbs) throw_too_long();
  return static_cast<Limb*>(::operator new(capacity * sizeof(Limb)));
}

}  // namespace

void require_room(DoubleLimb bits) {
  constexpr std::uint64_t kWorthProbing = 1 << 30;
  if (bits > Integer::kMaxBits) throw_too_long();
  // The block's pages are never touched, so this costs two system calls.
  if (bits > kWorthProbing) ::operator delete(::operator new(low_limb(bits) / 8));
}

Limb* IntegerStorage::allocate(std::size_t capacity) { return allocate_limbs(capacity); }

// A value that creeps upward gets room to spare, so that it is seldom moved.
Limbs Destination::allocate_growing(std::size_t old_size, std::size_t size) {
  const std::size_t ample = std::min(old_size + old_size / 4 + 2, IntegerStorage::kMaxLimbs);
  const std::size_t capacity = std::max(size, ample);
  return {allocate_limbs(capacity), capacity};
}

void IntegerStorage::detach() {
  const ConstLimbs source = magnitude(*this);
  if (source.size() > kLocalLimbs) {
    body_.heap = {allocate(source.size()), source.size()};
  } else {
    body_.local = {};
    header_ &= ~kOnHeap;
  }
  std::memcpy(data(), source.data(), source.size_bytes());
}

[[gnu::flatten]] IntegerStorage& IntegerStorage::operator=(const IntegerStorage& other) {
  const ConstLimbs source = magnitude(other);
  Destination destination(*this, source.size());
  std::memmove(destination.limbs().data(), source.data(), source.size_bytes());
  destination.commit(source.size(), other.negative());
  return *this;
}

Limbs edit_limbs(Integer& value, std::size_t size) {
  IntegerStorage& storage = IntegerAccess::storage(value);
  write_in_place(storage, size, storage.negative(),
                 [&](Limbs padded) { assign(padded, magnitude(storage)); });
  return {storage.data(), size};
}

}  // namespace bigmul::detail

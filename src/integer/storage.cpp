#include <algorithm>
#include <stdexcept>

#include "integer/access.hpp"

namespace bigmul::detail {

static_assert(IntegerStorage::kMaxLimbs * kLimbBits == Integer::kMaxBits);

namespace {

[[noreturn]] void throw_too_long() {
  throw std::length_error("the result would pass the size limit of 2^40 bits");
}

}  // namespace

void require_room(double bits) {
  constexpr double kWorthProbing = 0x1p30;
  if (bits > static_cast<double>(Integer::kMaxBits)) throw_too_long();
  // The block's pages are never touched, so this costs two system calls.
  if (bits > kWorthProbing) ::operator delete(::operator new(static_cast<std::size_t>(bits / 8)));
}

Limb* IntegerStorage::allocate(std::size_t capacity) {
  if (capacity > kMaxLimbs) throw_too_long();
  return static_cast<Limb*>(::operator new(capacity * sizeof(Limb)));
}

void IntegerStorage::detach() {
  const ConstLimbs source = magnitude(*this);
  if (source.size() > kLocalLimbs) {
    body_.heap = {allocate(source.size()), source.size()};
  } else {
    body_.local = {};
    header_ &= ~kOnHeap;
  }
  std::ranges::copy(source, data());
}

// NOLINTNEXTLINE(bugprone-unhandled-self-assignment,cert-oop54-cpp): assign handles it
IntegerStorage& IntegerStorage::operator=(const IntegerStorage& other) {
  write_in_place(*this, other.size(), other.negative(),
                 [&](Limbs copy) { detail::assign(copy, magnitude(other)); });
  return *this;
}

Limbs edit_limbs(Integer& value, std::size_t size) {
  IntegerStorage& storage = IntegerAccess::storage(value);
  write_in_place(storage, size, storage.negative(),
                 [&](Limbs padded) { assign(padded, magnitude(storage)); });
  return {storage.data(), size};
}

}  // namespace bigmul::detail

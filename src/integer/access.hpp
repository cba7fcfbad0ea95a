// How the library writes an Integer's limbs in place.
#pragma once

#include <bigmul/integer.hpp>

#include <algorithm>
#include <array>
#include <cassert>

#include "kernels/linear.hpp"
#include "runtime/scratch.hpp"

namespace bigmul::detail {

struct IntegerAccess {
  static IntegerStorage& storage(Integer& value) { return value.storage_; }
  static const IntegerStorage& storage(const Integer& value) { return value.storage_; }
  static Integer with_capacity(std::size_t size) { return Integer(Integer::Capacity{size}); }
};

// Call before long work toward a result of at least this many bits. Throws std::length_error or
// std::bad_alloc now if there is no hope of storing it.
void require_room(double bits);

inline ConstLimbs magnitude(const IntegerStorage& value) { return {value.data(), value.size()}; }

// Takes the first `size` limbs, less any high zeros, as the magnitude.
inline void commit(IntegerStorage& value, std::size_t size, bool negative) {
  assert(size <= value.capacity());
  value.set_shape(trimmed(Limbs(value.data(), size)).size(), negative);
}

// The value whose magnitude fill(Limbs) writes into `size` uninitialised limbs. High zeros are
// allowed.
template <class Fill>
IntegerStorage make_storage(std::size_t size, bool negative, const Fill& fill) {
  IntegerStorage value(size);
  fill(Limbs(value.data(), size));
  commit(value, size, negative);
  return value;
}

// Zero, with room for `size` limbs to replace `old`. A value that creeps upward gets room to spare,
// so that it is seldom moved.
inline IntegerStorage grown_storage(const IntegerStorage& old, std::size_t size) {
  const std::size_t ample = std::min(old.size() + old.size() / 4 + 2, IntegerStorage::kMaxLimbs);
  return IntegerStorage(std::max(size, ample));
}

// As make_storage, but in the limbs of `result` if there is room. So `fill` must cope with writing
// over an operand, limb for limb, and must not throw once it has begun to write.
template <class Fill>
void write_in_place(IntegerStorage& result, std::size_t size, bool negative, const Fill& fill) {
  if (size <= result.capacity()) {
    fill(Limbs(result.data(), size));
    commit(result, size, negative);
  } else {
    IntegerStorage grown = grown_storage(result, size);
    fill(Limbs(grown.data(), size));
    commit(grown, size, negative);
    result = std::move(grown);
  }
}

// The same for a `fill` that may throw, or that must not write over an operand. No operand is zero.
template <class Fill>
void write_aside(IntegerStorage& result, std::size_t size, bool negative, const Fill& fill) {
  if (result.size() == 0) {
    write_in_place(result, size, negative, fill);  // no operand, and no limbs to lose
  } else if (size > result.capacity() || !result.on_heap()) {
    result = make_storage(size, negative, fill);
  } else {
    const ScratchLimbs aside(size);
    fill(aside.limbs());
    assign(Limbs(result.data(), size), aside.limbs());
    commit(result, size, negative);
  }
}

// Zero, with room for `size` limbs. Write them through raw_limbs, then call commit.
inline Integer with_capacity(std::size_t size) { return IntegerAccess::with_capacity(size); }

inline Limbs raw_limbs(Integer& value, std::size_t size) {
  IntegerStorage& storage = IntegerAccess::storage(value);
  assert(size <= storage.capacity());
  return {storage.data(), size};
}

// The magnitude of `value`, padded with zeros to `size` limbs, for changing in place. Call commit
// afterwards. Requires size >= value.limbs().size().
Limbs edit_limbs(Integer& value, std::size_t size);

inline void commit(Integer& value, std::size_t size, bool negative) {
  commit(IntegerAccess::storage(value), size, negative);
}

// As make_storage.
template <class Fill>
Integer make_integer(std::size_t size, bool negative, const Fill& fill) {
  Integer value = with_capacity(size);
  fill(raw_limbs(value, size));
  commit(value, size, negative);
  return value;
}

// The same where `size` is a loose bound, which must not send to the heap a value that can do
// without.
template <class Fill>
Integer make_integer_trimmed(std::size_t size, bool negative, const Fill& fill) {
  std::array<Limb, 2 * IntegerStorage::kLocalLimbs> local;
  if (size <= IntegerStorage::kLocalLimbs || size > local.size())
    return make_integer(size, negative, fill);
  fill(Limbs(local).first(size));
  return Integer::from_limbs(Limbs(local).first(size), negative);
}

}  // namespace bigmul::detail

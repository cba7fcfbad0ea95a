// How the library writes an Integer's limbs in place.
#pragma once

#include <bigmul/integer.hpp>

#include <algorithm>
#include <array>
#include <cassert>
#include <utility>

#include "kernels/linear.hpp"
#include "natural/word.hpp"
#include "runtime/limb_cache.hpp"
#include "runtime/scratch.hpp"

namespace bigmul::detail {

struct IntegerAccess {
  static IntegerStorage& storage(Integer& value) { return value.storage_; }
  static const IntegerStorage& storage(const Integer& value) { return value.storage_; }
  static Integer with_capacity(std::size_t size) { return Integer(Integer::Capacity{size}); }
};

// Call before long work toward a result of at least this many bits. Throws std::length_error or
// std::bad_alloc now if there is no hope of storing it.
void require_room(DoubleLimb bits);

inline ConstLimbs magnitude(const IntegerStorage& value) { return {value.data(), value.size()}; }

// The first 64 bits of a != 0, padded with zeros.
inline Limb leading_limb(const Integer& a) {
  const ConstLimbs limbs = a.limbs();
  const Limb below = limbs.size() > 1 ? limbs[limbs.size() - 2] : 0;
  return shifted_in(limbs.back(), below, leading_zeros(limbs.back()));
}

// size + 1 if the limb above is not zero, found by a branch. Every address in the next operation
// depends on this size, and a predicted one lets that start before the limbs are ready.
[[gnu::always_inline]] inline std::size_t size_with(Limb above, std::size_t size) {
  if (above == 0) return size;
  __asm__ volatile("");
  return size + 1;
}

// Takes the first `size` limbs, less any high zeros, as the magnitude.
inline void commit(IntegerStorage& value, std::size_t size, bool negative) {
  assert(size <= value.capacity());
  value.set_shape(trimmed(Limbs(value.data(), size)).size(), negative);
}

// Copies a magnitude with no high zeros, which is the result's own or apart from it.
void assign_magnitude(IntegerStorage& result, ConstLimbs source, bool negative);

// Where a result is written: in the limbs that it has, or else in a new block, which replaces them
// on commit. Either way the operands can be read until then, whichever of them is the result.
class Destination {
 public:
  [[gnu::always_inline]] Destination(IntegerStorage& result, std::size_t size)
      : result_(result), limbs_(result.data(), result.capacity()) {
    if (size <= limbs_.size()) return;
    limbs_ =
        size <= kMaxCachedLimbs ? LimbCache::take(size) : allocate_growing(result.size(), size);
    is_new_ = true;
  }
  Destination(const Destination&) = delete;
  Destination& operator=(const Destination&) = delete;
  [[gnu::always_inline]] ~Destination() {
    if (is_new_) IntegerStorage::deallocate(limbs_.data(), limbs_.size());
  }

  // At least as many as were asked for.
  [[nodiscard]] Limbs limbs() const { return limbs_; }

  // Takes the first `size` limbs as the magnitude. The last of them must not be zero.
  [[gnu::always_inline]] void commit(std::size_t size, bool negative) {
    if (std::exchange(is_new_, false)) result_.adopt(limbs_.data(), limbs_.size());
    result_.set_shape(size, negative);
  }

 private:
  static Limbs allocate_growing(std::size_t old_size, std::size_t size);

  IntegerStorage& result_;
  Limbs limbs_;
  bool is_new_ = false;
};

// Sets `result` to the value whose magnitude fill(Limbs) writes into `size` limbs. High zeros are
// allowed. These may be the limbs that it has, so `fill` must cope with writing over an operand,
// limb for limb, and must not throw once it has begun to write.
template <class Fill>
void write_in_place(IntegerStorage& result, std::size_t size, bool negative, const Fill& fill) {
  Destination destination(result, size);
  const Limbs limbs = destination.limbs().first(size);
  fill(limbs);
  destination.commit(trimmed(limbs).size(), negative);
}

// The same for a `fill` that returns one more limb, its carry. That and the limb below are not both
// zero, and the carry is zero unless may_carry(). Asking for a limb that cannot be needed would
// push full values out of their storage.
template <class MayCarry, class Fill>
void write_with_carry(IntegerStorage& result, std::size_t size, bool negative,
                      const MayCarry& may_carry, const Fill& fill) {
  const bool just_fits = size == result.capacity() && !may_carry();
  Destination destination(result, just_fits ? size : size + 1);
  const Limb carry = fill(destination.limbs().first(size));
  if (carry != 0) destination.limbs()[size++] = carry;
  destination.commit(size, negative);
}

// As write_in_place, for a `fill` that may throw, or that must not write over an operand. No
// operand is zero.
template <class Fill>
void write_aside(IntegerStorage& result, std::size_t size, bool negative, const Fill& fill) {
  // Limbs that are new, or that belong to a zero, are no operand's and are no loss.
  if (result.size() == 0 || size > result.capacity()) {
    return write_in_place(result, size, negative, fill);
  }
  const ScratchLimbs aside(size);
  fill(aside.limbs());
  assign(Limbs(result.data(), size), aside.limbs());
  commit(result, size, negative);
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

// The value whose magnitude fill(Limbs) writes into `size` uninitialised limbs. High zeros are
// allowed.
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

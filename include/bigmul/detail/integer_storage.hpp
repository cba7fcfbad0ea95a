// The representation of an Integer. Nothing here is for use outside the library.
#pragma once

#include <bigmul/api.h>

#include <array>
#include <bigmul/limbs.hpp>
#include <cstddef>
#include <cstring>
#include <new>
#include <utility>

namespace bigmul::detail {

// A sign and a magnitude. The magnitude has no high zero limb, and zero is not negative. Its limbs
// lie in the object until they outgrow it, and from then on in a heap block that never shrinks.
class BIGMUL_API IntegerStorage {
 public:
  static constexpr std::size_t kLocalLimbs = 4;
  static constexpr std::size_t kMaxLimbs = std::size_t{1} << 34;

  constexpr IntegerStorage() noexcept = default;

  constexpr IntegerStorage(Limb low, Limb high, bool negative) noexcept
      : header_(header(size_of(low, high), negative)), body_{{low, high}} {}

  // Zero, with room for `capacity` limbs. Throws std::length_error past kMaxLimbs.
  explicit IntegerStorage(std::size_t capacity) {
    if (capacity <= kLocalLimbs) return;
    body_.heap = {allocate(capacity), capacity};
    header_ = kOnHeap;
  }

  IntegerStorage(const IntegerStorage& other) : header_(other.header_) {
    copy_body(other);
    if (on_heap()) detach();
  }
  IntegerStorage(IntegerStorage&& other) noexcept : header_(std::exchange(other.header_, 0)) {
    copy_body(other);
  }

  IntegerStorage& operator=(const IntegerStorage& other);
  IntegerStorage& operator=(IntegerStorage&& other) noexcept {
    // In this order, moving a value to itself keeps it.
    const std::size_t taken = std::exchange(other.header_, 0);
    release();
    header_ = taken;
    copy_body(other);
    return *this;
  }

  constexpr ~IntegerStorage() { release(); }

  [[nodiscard]] constexpr std::size_t size() const noexcept { return header_ >> kSizeShift; }
  [[nodiscard]] constexpr bool negative() const noexcept { return (header_ & kNegative) != 0; }
  [[nodiscard]] constexpr bool on_heap() const noexcept { return (header_ & kOnHeap) != 0; }
  [[nodiscard]] std::size_t capacity() const noexcept {
    return on_heap() ? body_.heap.capacity : kLocalLimbs;
  }
  [[nodiscard]] Limb* data() noexcept { return on_heap() ? body_.heap.limbs : body_.local.data(); }
  [[nodiscard]] const Limb* data() const noexcept {
    return on_heap() ? body_.heap.limbs : body_.local.data();
  }

  // Takes the first `size` limbs as the magnitude. The last of them must not be zero.
  void set_shape(std::size_t size, bool negative) noexcept {
    header_ = header(size, negative) | (header_ & kOnHeap);
  }

  void assign(Limb low, Limb high, bool negative) noexcept {
    Limb* const limbs = data();
    limbs[0] = low;
    limbs[1] = high;
    set_shape(size_of(low, high), negative);
  }

  // Becomes zero, and the owner of a block from allocate in place of any that it had.
  void adopt(Limb* limbs, std::size_t capacity) noexcept {
    release();
    header_ = kOnHeap;
    body_.heap = {limbs, capacity};
  }

  // A block may come from the calling thread's cache, and go back to any thread's. It is always
  // from operator new, because programs built on the first headers end it with operator delete.
  static Limb* allocate(std::size_t capacity);
  static void deallocate(Limb* limbs, std::size_t capacity) noexcept;

 private:
  static constexpr std::size_t kOnHeap = 1;
  static constexpr std::size_t kNegative = 2;
  static constexpr unsigned kSizeShift = 2;

  struct HeapBlock {
    Limb* limbs;
    std::size_t capacity;  // more than kLocalLimbs
  };
  union Body {
    std::array<Limb, kLocalLimbs> local;
    HeapBlock heap;
  };

  static constexpr std::size_t size_of(Limb low, Limb high) noexcept {
    if (high != 0) return 2;
    return low != 0 ? 1 : 0;
  }
  static constexpr std::size_t header(std::size_t size, bool negative) noexcept {
    return size == 0 ? 0 : size << kSizeShift | (negative ? kNegative : 0);
  }

  constexpr void release() noexcept {
    if (on_heap()) deallocate(body_.heap.limbs, body_.heap.capacity);
  }

  // A limb at a time, which the empty asm enforces. Results are often moved just after their limbs
  // are stored, and a vector load of them would stall for longer than a small sum takes.
  void copy_body(const IntegerStorage& other) noexcept {
#pragma GCC unroll 4
    for (std::size_t offset = 0; offset < sizeof(Body); offset += sizeof(Limb)) {
      Limb word = 0;
      std::memcpy(&word, reinterpret_cast<const std::byte*>(&other.body_) + offset, sizeof word);
      __asm__("" : "+r"(word));
      std::memcpy(reinterpret_cast<std::byte*>(&body_) + offset, &word, sizeof word);
    }
  }

  // Replaces a heap block that belongs to another object by a copy of its limbs.
  void detach();

  std::size_t header_ = 0;
  Body body_{};
};

}  // namespace bigmul::detail

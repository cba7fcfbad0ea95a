// Temporary memory. Large blocks are reused and backed by huge pages, since page faults would
// otherwise cost as much as the arithmetic.
#pragma once

#include <array>
#include <cstddef>
#include <utility>

#include "runtime/types.hpp"

namespace bigmul::detail {

// The most idle memory that is kept for reuse, for each kind of Tenure. One larger brief block may
// also stay mapped, with its pages on offer to the system.
inline constexpr std::size_t kBriefCacheBytes = std::size_t{1} << 30;
inline constexpr std::size_t kLastingCacheBytes = std::size_t{64} << 20;

// The bytes of large blocks that are now mapped, whether in use or idle.
std::size_t mapped_scratch_bytes();

// Asks for huge pages under memory that is yet to be touched. Only advice: small pages work too.
void prefer_huge_pages(void* data, std::size_t bytes);

// Throws std::bad_alloc unless the system would grant this much, far below SIZE_MAX, as one block.
void require_mappable(std::size_t bytes);

// For a long computation whose blocks come in ever-changing sizes. The pools would map most of them
// afresh, and the system would clear each page many times. While a Recycling exists, the large
// blocks of every thread are instead cut from one list of idle pages, to which they all return. If
// no idle range is long enough, as many idle pages are unmapped as must be mapped. So no more is
// ever mapped than was reserved or is in use at once, whichever is greater.
class Recycling {
 public:
  // Reserves that much, which should be about what is needed at once. Throws std::bad_alloc.
  explicit Recycling(std::size_t bytes);
  Recycling(const Recycling&) = delete;
  Recycling& operator=(const Recycling&) = delete;
  ~Recycling();

  // Unmaps that much of what is reserved and idle, to make room for memory from elsewhere.
  void give_up(std::size_t bytes);

 private:
  std::size_t reserved_bytes_;
};

enum class Tenure {
  brief,    // held for one transform: may borrow an idle block of any greater size
  lasting,  // held across other operations: must not tie up a block far larger than it needs
};

// Uninitialised bytes, aligned to a cache line. Throws std::bad_alloc.
class Block {
 public:
  Block() = default;
  Block(std::size_t bytes, Tenure tenure);
  Block(Block&& other) noexcept { swap(other); }
  Block& operator=(Block&& other) noexcept {
    swap(other);
    return *this;
  }
  ~Block() {
    if (base_ != nullptr) release();
  }

  [[nodiscard]] std::byte* data() const { return data_; }

  // While a Recycling exists, a large block gives back its pages beyond these bytes.
  void shrink(std::size_t bytes);

  template <class T>
  [[nodiscard]] T* as() const {
    return reinterpret_cast<T*>(data_);
  }

 private:
  void swap(Block& other) noexcept {
    std::swap(base_, other.base_);
    std::swap(data_, other.data_);
    std::swap(mapped_bytes_, other.mapped_bytes_);
    std::swap(tenure_, other.tenure_);
  }
  void release() noexcept;

  std::byte* base_ = nullptr;
  std::byte* data_ = nullptr;
  std::size_t mapped_bytes_ = 0;  // zero for a small block, which comes from the heap
  Tenure tenure_ = Tenure::brief;
};

// Uninitialised limbs for one scope. A small request stays on the stack.
class ScratchLimbs {
 public:
  explicit ScratchLimbs(std::size_t size)
      : block_(size > kLocalSize ? Block(size * sizeof(Limb), Tenure::lasting) : Block()),
        limbs_(size > kLocalSize ? block_.as<Limb>() : local_.data(), size) {}
  ScratchLimbs(const ScratchLimbs&) = delete;
  ScratchLimbs& operator=(const ScratchLimbs&) = delete;
  ~ScratchLimbs() = default;

  [[nodiscard]] Limbs limbs() const { return limbs_; }

 private:
  static constexpr std::size_t kLocalSize = 256;

  alignas(kCacheLine) std::array<Limb, kLocalSize> local_;
  Block block_;
  Limbs limbs_;
};

}  // namespace bigmul::detail

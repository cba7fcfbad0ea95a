// Scratch memory with a size and a type.
#pragma once

#include <cstddef>
#include <span>

#include "runtime/scratch.hpp"

namespace bigmul::detail {

// Uninitialised values. Unlike ScratchLimbs, a buffer can be handed on, or freed before the end of
// its scope.
template <class T>
class Buffer {
 public:
  Buffer() = default;
  explicit Buffer(std::size_t size) : block_(size * sizeof(T), Tenure::lasting), size_(size) {}

  [[nodiscard]] std::span<T> span() const { return {block_.as<T>(), size_}; }

  // Keeps the first values where they are. The memory of the others may go.
  void shrink(std::size_t size) {
    block_.shrink(size * sizeof(T));
    size_ = size;
  }

 private:
  Block block_;
  std::size_t size_ = 0;
};

}  // namespace bigmul::detail

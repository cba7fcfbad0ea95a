// A far number is a *rope*: a list of *extents*, each a range of some *chunk* in a store.
//
// A chunk is written once, by one task, and never changes. So slices and copies move no limbs, a
// checkpoint can name a chunk while the job goes on using it, and a crash cannot spoil one.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "runtime/types.hpp"

namespace bigmul::detail {

struct Chunk {
  static constexpr unsigned kOnlyOnDisk = ~0U;

  Limb id;
  std::size_t size;
  unsigned home;       // the rank that made it, unless an earlier run did
  bool saved = false;  // its file would survive a power cut
  bool kept = false;   // its file is to outlive this run
};

// The store is told when the last reference goes.
using ChunkRef = std::shared_ptr<Chunk>;

// The chunk's limbs from `start`, or if there is no chunk, copies of the limb `start`.
struct Extent {
  ChunkRef chunk;
  Limb start;
  std::size_t size;

  bool operator==(const Extent&) const = default;
};

class Rope {
 public:
  static Rope filled(std::size_t size, Limb value = 0);
  static Rope literal(ConstLimbs limbs);  // for a few

  [[nodiscard]] std::size_t size() const { return ends_.empty() ? 0 : ends_.back(); }
  [[nodiscard]] std::span<const Extent> extents() const { return extents_; }
  [[nodiscard]] bool is_plainly_zero() const;

  Rope& append(const Extent& extent);
  Rope& append(const Rope& other) { return append(other, 0, other.size()); }
  Rope& append(const Rope& other, std::size_t offset, std::size_t count);

  // Beyond its end, a rope reads as zeros.
  [[nodiscard]] Rope slice(std::size_t offset, std::size_t count) const;
  [[nodiscard]] Rope first(std::size_t count) const { return slice(0, count); }
  [[nodiscard]] Rope from(std::size_t offset) const;

  void replace(std::size_t offset, const Rope& part);

  // Whether they are the same limbs in the store, which equal numbers need not be.
  bool operator==(const Rope&) const = default;

 private:
  std::vector<Extent> extents_;  // none is empty
  std::vector<std::size_t> ends_;
};

}  // namespace bigmul::detail

// Where chunks live: in files, or in the memory of MPI's ranks. Nothing above knows which.
//
// All arithmetic is done by *tasks*. A task's input is any rope that fits memory, which the store
// gathers, and its output is one new chunk and a few words of *notes*, such as a carry.
//
// On ranks, every rank runs the whole program on the same ropes and notes, but only its own tasks.
// So all of them make the same calls here in the same order, and what one throws, all throw.
#pragma once

#include <array>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "far/rope.hpp"
#include "far/store/chunk_files.hpp"
#include "runtime/buffer.hpp"

namespace bigmul::detail {

using Notes = std::array<Limb, 4>;

struct TaskOutput {
  Buffer<Limb> storage = {};
  std::size_t size = 0;  // the output is this much of the storage; if none, there is no chunk
  Notes notes = {};
};

// Takes the task's number and its input, which it may overwrite, free or hand back.
using Compute = std::function<TaskOutput(std::size_t, Buffer<Limb>)>;

struct Task {
  std::size_t number;
  Rope input;
  Limb chunk_id;
  unsigned rank;
};

struct Receipt {
  std::size_t size;
  Notes notes;
};

class Store {
 public:
  Store() = default;
  Store(const Store&) = delete;
  Store& operator=(const Store&) = delete;
  virtual ~Store() = default;

  // Runs a wave of tasks side by side. One that is alone on its rank runs on the calling thread.
  virtual std::vector<Receipt> run(std::span<const Task> wave, const Compute& compute) = 0;

  // Reads a short rope, on every rank.
  virtual void read(const Rope& rope, Limbs to) = 0;

  // Returns once the chunks' files would survive a power cut. Requires files.
  virtual void save(std::span<const ChunkRef> chunks) = 0;

  virtual void release(const Chunk& chunk) noexcept = 0;

  // Runs `action` on one rank, always the same, and returns its result on all.
  virtual std::string lead(const std::function<std::string()>& action) = 0;

  virtual void on_every_rank(const std::function<void()>& action) = 0;

  // Whether all chunks are in files, not just those of a checkpoint.
  [[nodiscard]] virtual bool is_on_disk() const = 0;

  std::optional<ChunkFiles> files;
};

// Fills in the rope's constant extents, and returns what must be moved for the others.
inline std::vector<Transfer> transfers_for(const Rope& rope, Limbs to) {
  std::vector<Transfer> transfers;
  for (const Extent& extent : rope.extents()) {
    if (extent.chunk) {
      transfers.push_back({extent.chunk.get(), extent.start, to.first(extent.size)});
    } else {
      std::ranges::fill(to.first(extent.size), extent.start);
    }
    to = to.subspan(extent.size);
  }
  return transfers;
}

}  // namespace bigmul::detail

// The store of one machine: every chunk is a file.
#pragma once

#include "far/store/store.hpp"
#include "runtime/threads.hpp"

namespace bigmul::detail {

class FileStore : public Store {
 public:
  // With two tasks in a wave, the transfers of one overlap the arithmetic of the other.
  std::vector<Receipt> run(std::span<const Task> wave, const Compute& compute) override {
    std::vector<Receipt> receipts(wave.size());
    try {
      parallel_for(true, wave.size(), [&](std::size_t i) {
        Buffer<Limb> input(wave[i].input.size());
        read(wave[i].input, input.span());
        const TaskOutput output = compute(wave[i].number, std::move(input));
        if (output.size != 0) {
          files->write(wave[i].chunk_id, output.storage.span().first(output.size));
        }
        receipts[i] = {output.size, output.notes};
      });
    } catch (...) {
      for (std::size_t i = 0; i < wave.size(); ++i) {
        if (receipts[i].size != 0) files->remove(wave[i].chunk_id);
      }
      throw;
    }
    return receipts;
  }

  void read(const Rope& rope, Limbs to) override {
    const std::vector<Transfer> transfers = transfers_for(rope, to);
    if (!transfers.empty()) files->read(transfers);
  }

  void save(std::span<const ChunkRef> chunks) override {
    std::vector<Limb> ids;
    for (const ChunkRef& chunk : chunks) ids.push_back(chunk->id);
    files->sync(ids);
  }

  void release(const Chunk& chunk) noexcept override {
    if (!chunk.kept) files->remove(chunk.id);
  }

  std::string lead(const std::function<std::string()>& action) override { return action(); }

  void on_every_rank(const std::function<void()>& action) override { action(); }

  [[nodiscard]] bool is_on_disk() const override { return true; }
};

}  // namespace bigmul::detail

#include "far/mpi/rank_store.hpp"

#include <algorithm>
#include <cassert>

namespace bigmul::detail {
namespace {

constexpr unsigned kLeader = 0;

}  // namespace

void RankStore::offer(const Task& task, Ranks::Exchange& exchange) const {
  for (const auto& [chunk, start, size] : task.input.extents()) {
    if (chunk && chunk->home == ranks_.rank()) {
      exchange.send(std::as_bytes(held(*chunk, start, size)), task.rank);
    }
  }
}

void RankStore::fetch(const Rope& rope, Limbs to, Ranks::Exchange& exchange) {
  std::vector<Transfer> from_files;
  for (const Transfer& transfer : transfers_for(rope, to)) {
    const auto& [chunk, start, limbs] = transfer;
    if (chunk->home == Chunk::kOnlyOnDisk) {
      from_files.push_back(transfer);
    } else if (chunk->home == ranks_.rank()) {
      std::copy_n(held(*chunk, start, limbs.size()).begin(), limbs.size(), limbs.begin());
    } else {
      exchange.receive(std::as_writable_bytes(limbs), chunk->home);
    }
  }
  if (!from_files.empty()) files->read(from_files);
}

std::vector<Receipt> RankStore::run(std::span<const Task> wave, const Compute& compute) {
  assert(wave.size() <= ranks_.count());
  const auto own = std::ranges::find(wave, ranks_.rank(), &Task::rank);
  Buffer<Limb> input;
  Ranks::Exchange exchange(ranks_);
  ranks_.together([&] {
    for (const Task& task : wave) {
      if (task.rank != ranks_.rank()) offer(task, exchange);
    }
    if (own == wave.end()) return;
    input = Buffer<Limb>(own->input.size());
    fetch(own->input, input.span(), exchange);
  });
  exchange.run();

  constexpr std::size_t kReceiptWords = 1 + Notes().size();
  std::array<std::uint64_t, kReceiptWords> words{};
  Buffer<Limb> chunk;
  ranks_.together([&] {
    if (own == wave.end()) return;
    TaskOutput output = compute(own->number, std::move(input));
    input = {};
    *std::ranges::copy(output.notes, words.begin()).out = output.size;
    chunk = std::move(output.storage);
    chunk.shrink(output.size);
  });
  if (words.back() != 0) chunks_.emplace(own->chunk_id, std::move(chunk));

  const std::vector<std::uint64_t> all = ranks_.gather(words);
  std::vector<Receipt> receipts;
  for (const Task& task : wave) {
    const auto theirs = std::span(all).subspan(task.rank * kReceiptWords, kReceiptWords);
    std::copy_n(theirs.begin(), Notes().size(),
                receipts.emplace_back(Receipt{theirs.back(), {}}).notes.begin());
  }
  return receipts;
}

void RankStore::read(const Rope& rope, Limbs to) {
  for (const Transfer& transfer : transfers_for(rope, to)) {
    const auto& [chunk, start, limbs] = transfer;
    const bool on_disk = chunk->home == Chunk::kOnlyOnDisk;
    if (on_disk) {
      ranks_.together([&] {
        if (ranks_.rank() == kLeader) files->read({&transfer, 1});
      });
    } else if (chunk->home == ranks_.rank()) {
      std::copy_n(held(*chunk, start, limbs.size()).begin(), limbs.size(), limbs.begin());
    }
    ranks_.broadcast(std::as_writable_bytes(limbs), on_disk ? kLeader : chunk->home);
  }
}

void RankStore::save(std::span<const ChunkRef> chunks) {
  std::vector<Limb> written;
  try {
    ranks_.together([&] {
      for (const ChunkRef& chunk : chunks) {
        if (chunk->home != ranks_.rank()) continue;
        files->write(chunk->id, held(*chunk, 0, chunk->size));
        written.push_back(chunk->id);
      }
      files->sync(written);
    });
  } catch (...) {
    for (const Limb id : written) files->remove(id);
    throw;
  }
}

// Every read of a file is followed by a collective call, so no rank is still reading this one.
void RankStore::release(const Chunk& chunk) noexcept {
  if (ranks_.rank() != (chunk.home == Chunk::kOnlyOnDisk ? kLeader : chunk.home)) return;
  if (chunk.home != Chunk::kOnlyOnDisk) chunks_.erase(chunk.id);
  if (chunk.saved && !chunk.kept) files->remove(chunk.id);
}

std::string RankStore::lead(const std::function<std::string()>& action) {
  std::string result;
  ranks_.together([&] {
    if (ranks_.rank() == kLeader) result = action();
  });
  ranks_.broadcast(result, kLeader);
  return result;
}

}  // namespace bigmul::detail

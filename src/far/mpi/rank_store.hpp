// The store of a cluster: a chunk stays in the memory of the rank that made it.
//
// Every rank knows every task's input, so it knows what it must send as well as what it will
// receive, and a wave begins with one exchange that needs no requests. Chunks of an earlier run's
// checkpoint stay in their files, which any rank reads. That is why the count of ranks may change.
#pragma once

#include <map>

#include "far/mpi/ranks.hpp"
#include "far/store/store.hpp"

namespace bigmul::detail {

class RankStore : public Store {
 public:
  explicit RankStore(Ranks& ranks) : ranks_(ranks) {}

  // A wave has at most one task for each rank.
  std::vector<Receipt> run(std::span<const Task> wave, const Compute& compute) override;
  void read(const Rope& rope, Limbs to) override;
  void save(std::span<const ChunkRef> chunks) override;
  void release(const Chunk& chunk) noexcept override;
  std::string lead(const std::function<std::string()>& action) override;
  void on_every_rank(const std::function<void()>& action) override { ranks_.together(action); }
  [[nodiscard]] bool is_on_disk() const override { return false; }

 private:
  [[nodiscard]] ConstLimbs held(const Chunk& chunk, std::size_t start, std::size_t size) const {
    return chunks_.at(chunk.id).span().subspan(start, size);
  }
  void offer(const Task& task, Ranks::Exchange& exchange) const;
  void fetch(const Rope& rope, Limbs to, Ranks::Exchange& exchange);

  Ranks& ranks_;
  std::map<Limb, Buffer<Limb>> chunks_;
};

}  // namespace bigmul::detail

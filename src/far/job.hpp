// A far job from start to end: rehearse it, refuse it or take its folder, resume, make good any
// damage, and clean up.
#pragma once

#include <bigmul/far.hpp>

#include <functional>
#include <string>

#include "far/runner.hpp"
#include "far/text/writer.hpp"

namespace bigmul::detail {

// Where a job runs.
struct Site {
  Store& store;
  // The budget for a job whose longest number has so many limbs, and which has no use for more
  // than so many bytes. Throws FarError if there is too little memory.
  std::function<Budget(std::size_t limbs, std::size_t useful_bytes)> budget_for;
  // Its `memory` is only for budget_for. Without a folder there are no checkpoints.
  const FarOptions& options;
  // May throw, to refuse a job that is about to start.
  std::function<void(const FarCost&)> admit = nullptr;
};

struct Job {
  std::string identity;  // one line, the same for just those jobs that have the same result
  Budget budget;
  std::uint64_t least_disk;  // a bound that is known without a rehearsal
  // Returns the hash. It is run several times, so all that it keeps, it keeps in steps.
  std::function<Limb(Runner&)> program;
  TextTarget& target;
};

Budget make_budget(std::size_t bytes);

// The budget of one process that may have `memory` resident, as in FarOptions.
Budget budget_on_disk(std::uint64_t memory, std::size_t limbs, std::size_t useful_bytes);
Site site_on_disk(Store& store, const FarOptions& options);

// The budget of each rank, for a job as in Site::budget_for.
Budget budget_on_ranks(unsigned ranks, bool checkpoints, std::size_t limbs,
                       std::size_t useful_bytes);

// What would be on the disk is spread over the ranks.
inline std::uint64_t memory_of_each(const FarCost& cost, unsigned ranks) {
  return cost.memory + cost.disk / ranks;
}

FarCost estimate_cost(const Job& job);

FarReport run_job(const Job& job, const Site& site);

}  // namespace bigmul::detail

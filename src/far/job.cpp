#include "far/job.hpp"

#include <bigmul/runtime.hpp>

#include <chrono>
#include <map>

#include "far/checkpoint/folder.hpp"
#include "far/checkpoint/manifest.hpp"
#include "far/damage.hpp"
#include "multiply/scratch_size.hpp"
#include "runtime/byte_count.hpp"

namespace bigmul::detail {
namespace {

constexpr std::size_t kMiB = std::size_t{1} << 20;

// With the longest step, this keeps what an interruption loses to about a tenth.
constexpr Limb kCheckpointsInJob = 32;

// The code and its libraries, of which the system may map 9 MiB; the heap; the threads' stacks and
// stages; and the rounding of blocks to huge pages.
std::uint64_t fixed_bytes() { return 12 * kMiB + thread_count() * kMiB / 2; }

// Estimates of a task's memory are fitted, so a share is kept back.
constexpr std::size_t kSafeShare = 15;
constexpr std::size_t kShares = 16;

std::uint64_t memory_for(std::size_t budget_bytes) {
  return fixed_bytes() + divide_up(budget_bytes, kSafeShare) * kShares;
}

struct Forecast {
  Limb work;
  Limb commit_work;
  FarCost cost;
};

Meter rehearse(const Job& job, Runner::Hooks hooks) {
  Runner runner(nullptr, job.budget, 0, std::move(hooks));
  job.program(runner);
  return runner.meter();
}

// A checkpoint holds on to files that the job is done with, so the disk is known only once the
// checkpoints' places are.
Forecast forecast(const Job& job) {
  const Limb work = rehearse(job, {}).work;
  const Limb commit_work = std::max(work / kCheckpointsInJob, job.budget.least_saved_work);
  const Meter meter = rehearse(job, {nullptr, [](const Journal&) {}, commit_work});
  const std::uint64_t disk = meter.most_live_bytes + meter.most_live_bytes / 8;
  return {work,
          commit_work,
          {memory_for(job.budget.bytes), disk, ChunkFiles::file_bytes(meter.moved_limbs)}};
}

// In whole steps, so that it needs no rounding.
double share_of(Limb part, Limb whole) {
  constexpr int kSteps = 1 << 20;
  const Limb steps =
      low_limb(DoubleLimb{std::min(part, whole)} * kSteps / std::max<Limb>(whole, 1));
  return static_cast<double>(static_cast<int>(steps)) / kSteps;
}

class JobRun {
 public:
  JobRun(const Job& job, const Site& site)
      : job_(job), store_(site.store), options_(site.options), admit_(site.admit) {}

  FarReport run() {
    const std::optional<std::string> manifest = has_folder() ? open_folder() : std::nullopt;
    job_.target.prepare();
    const Limb first_id = first_chunk_id();
    Runner runner(&store_, job_.budget, first_id, plan(manifest.has_value()));
    if (has_folder()) take_over(runner, manifest);

    Limb hash = 0;
    {
      const std::uint64_t held = store_.is_on_disk() ? 0 : forecast_.cost.disk / job_.budget.ranks;
      const Recycling recycling(job_.budget.bytes + held / 2);
      hash = run_until_sound(runner);
    }
    runner.finish();
    if (has_folder()) lead([&] { folder_->remove_manifest(); });
    const auto& files = store_.files;
    return {hash, runner.meter().most_live_bytes, files ? files->bytes_moved() : 0,
            files ? files->transfer_count() : 0};
  }

 private:
  [[nodiscard]] bool has_folder() const { return !options_.work_dir.empty(); }

  void lead(const std::function<void()>& action) {
    store_.lead([&] {
      action();
      return std::string();
    });
  }

  void warn(const std::string& message) const {
    if (options_.warn) options_.warn(message);
  }

  std::optional<std::string> open_folder() {
    const std::string marked = store_.lead([&] {
      const auto text = folder_.emplace(options_.work_dir, job_.identity).read_manifest();
      return text ? *text + '.' : std::string();
    });
    store_.files.emplace(job_prefix(options_.work_dir, job_.identity));
    if (marked.empty()) return std::nullopt;
    return marked.substr(0, marked.size() - 1);
  }

  // No two runs use the same ids, so a file from another cannot pass for one of these.
  Limb first_chunk_id() {
    return text_hash(store_.lead([] {
      return std::to_string(std::chrono::system_clock::now().time_since_epoch().count());
    }));
  }

  Runner::Hooks plan(bool resuming) {
    if (!resuming) require_disk(job_.least_disk, 0, "more than ");
    forecast_ = forecast(job_);
    if (admit_) admit_(forecast_.cost);
    Runner::Hooks hooks{nullptr, nullptr, forecast_.commit_work};
    if (options_.progress) {
      hooks.progress = [this](const Runner& runner) {
        const Meter& meter = runner.meter();
        if (!options_.progress({runner.phase(), share_of(meter.work, forecast_.work),
                                share_of(meter.resumed_work, forecast_.work), forecast_.cost})) {
          throw FarCancelled("the job was cancelled");
        }
      };
    }
    if (has_folder()) {
      hooks.commit = [this](const Journal& journal) {
        lead([&] { folder_->replace_manifest(format_manifest(job_.identity, journal)); });
      };
    }
    return hooks;
  }

  // The job's files already take `held`.
  void require_disk(std::uint64_t needed, std::uint64_t held, const char* how) {
    if (!has_folder() || !store_.is_on_disk()) return;
    const std::optional<std::uint64_t> free = free_bytes(options_.work_dir);
    if (!free || needed <= *free + held) return;
    throw FarError(std::string("the job needs ").append(how).append(format_bytes(needed)) +
                   " of disk, but " + quoted_path(options_.work_dir) + " has room for only " +
                   format_bytes(*free + held));
  }

  void take_over(Runner& runner, const std::optional<std::string>& text) {
    const std::string name = quoted_path(manifest_path(options_.work_dir));
    if (text) {
      Manifest manifest = parse_manifest(
          *text, name, [&](Limb id, std::size_t size) { return runner.adopt(id, size); });
      if (manifest.job != job_.identity) {
        throw FarError(quoted_path(options_.work_dir) + " holds the checkpoint of another job (" +
                       manifest.job + "); finish that one, or use another folder");
      }
      runner.resume(std::move(manifest.journal));
    }
    lead([&] {
      if (folder_->sweep(runner.journal().chunks()) == 0 || text) return;
      warn(name + " is missing, so the job starts again");
    });
    for (const ChunkRef& chunk : runner.journal().chunks()) {
      try {
        lead([&] { store_.files->inspect(chunk->id, chunk->size); });
      } catch (const Damage& damage) {
        recover(runner, damage);
      }
    }
    require_disk(forecast_.cost.disk, runner.meter().live_bytes, "about ");
    runner.commit();
    // A rank that could not see the folder would take sound files for lost ones.
    store_.on_every_rank([&] { File::open(manifest_path(options_.work_dir)); });
  }

  // The inputs of a faulty step are first taken to be sound. If it fails again, they go too.
  void recover(Runner& runner, const Damage& damage) {
    warn(std::string(damage.what()) + "; the work that depends on it is done again");
    if (damage.chunk()) {
      runner.journal().forget_chunk(*damage.chunk());
    } else if (++faults_[runner.path()] > 1) {
      runner.journal().forget_within(runner.path());
    }
  }

  Limb run_until_sound(Runner& runner) {
    constexpr unsigned kMostRetries = 12;
    for (unsigned retries = 0;; ++retries) {
      try {
        return job_.program(runner);
      } catch (const Damage& damage) {
        if (retries == kMostRetries) {
          throw FarError(std::string(damage.what()) +
                         ", and damage keeps coming back: the disk or the memory may be failing");
        }
        recover(runner, damage);
      }
      runner.rewind();
      runner.commit();
    }
  }

  const Job& job_;
  Store& store_;
  const FarOptions& options_;
  std::function<void(const FarCost&)> admit_;
  std::optional<Folder> folder_;
  Forecast forecast_{};
  std::map<std::string, unsigned> faults_;  // of arithmetic, by step
};

}  // namespace

Budget make_budget(std::size_t bytes) {
  constexpr std::size_t kLeastProduct = 16;
  const auto fits = [bytes](std::size_t limbs) {
    return (2 * limbs + product_scratch(limbs)) * sizeof(Limb) <= bytes;
  };
  // The FFT's tables of roots may still be there.
  const auto fits_ntt = [bytes](std::size_t limbs) {
    return (2 * limbs + ntt_scratch(limbs)) * sizeof(Limb) <= bytes / 8 * 7;
  };
  const std::size_t product_limbs = greatest_fitting(kLeastProduct, fits);
  return {.bytes = bytes,
          .product_limbs = product_limbs,
          .ntt_limbs = greatest_fitting(product_limbs, fits_ntt),
          .threads = thread_count()};
}

Budget budget_on_disk(std::uint64_t memory, std::size_t limbs, std::size_t useful_bytes) {
  // Beyond this, transfers get too short for a disk, and the ropes themselves too large.
  constexpr std::size_t kMostTimesMemory = 256;
  const std::size_t least = std::max(kMiB, limbs * sizeof(Limb) / kMostTimesMemory);
  std::size_t bytes = std::max(least, useful_bytes);
  if (memory != 0) {
    if (memory < memory_for(least)) {
      throw FarError(std::string("the job needs at least ")
                         .append(std::to_string(divide_up(memory_for(least), kMiB))) +
                     " MiB of memory on " + std::to_string(thread_count()) +
                     (thread_count() == 1 ? " thread" : " threads") + ", but may have only " +
                     std::to_string(memory / kMiB) + " MiB");
    }
    bytes = std::min<std::uint64_t>(bytes, (memory - fixed_bytes()) / kShares * kSafeShare);
  }
  Budget budget = make_budget(bytes);
  budget.overlap = std::min(budget.threads, 2U);
  budget.grain = limbs / 2;
  return budget;
}

Site site_on_disk(Store& store, const FarOptions& options) {
  if (options.work_dir.empty()) throw std::invalid_argument("the job needs a work folder");
  return {store,
          [&options](std::size_t limbs, std::size_t useful_bytes) {
            return budget_on_disk(options.memory, limbs, useful_bytes);
          },
          options};
}

Budget budget_on_ranks(unsigned ranks, bool checkpoints, std::size_t limbs,
                       std::size_t useful_bytes) {
  // Half as much again as its share lets each rank take its part of a tree whole.
  Budget budget = make_budget(std::max(4 * kMiB, useful_bytes / ranks / 2 * 3));
  budget.ranks = ranks;
  budget.move_work = 1;
  budget.least_rows = 16;
  budget.wanted_tiles = std::size_t{8} * ranks;
  budget.primes_at_once = 2;
  if (checkpoints) budget.grain = limbs / 2;
  return budget;
}

FarCost estimate_cost(const Job& job) { return forecast(job).cost; }

FarReport run_job(const Job& job, const Site& site) { return JobRun(job, site).run(); }

}  // namespace bigmul::detail

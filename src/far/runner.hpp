// Runs a far job's passes in waves of tasks, keeps its journal, and counts what it costs.
//
// With no store it *rehearses*: the same program runs, but no task does, and each pass yields a
// chunk of the size that it promised. That is the whole cost model, so it cannot drift from the
// program.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "far/budget.hpp"
#include "far/checkpoint/journal.hpp"
#include "far/store/store.hpp"

namespace bigmul::detail {

enum class Footprint {
  stream,  // at most Budget::stream_limbs
  whole,   // the whole budget, so a process runs one at a time, in order
};

// Independent tasks of about equal work.
struct Pass {
  std::size_t count;
  Footprint footprint;
  // Roughly, for all the tasks together: limbs in, limbs out, and the work of their arithmetic.
  // In a rehearsal the result has just `writes` limbs.
  std::size_t reads;
  std::size_t writes;
  Limb work;
  std::function<Rope(std::size_t)> input;  // if they have any
  Compute compute;
  // If the runner keeps parts, each task is then a step.
  const char* name = nullptr;
};

struct PassResult {
  Rope limbs;                     // the outputs, end to end
  std::vector<Receipt> receipts;  // none in a rehearsal
};

struct Meter {
  Limb work = 0;
  Limb resumed_work = 0;
  std::uint64_t moved_limbs = 0;
  std::uint64_t live_bytes = 0;  // of chunks, as files
  std::uint64_t most_live_bytes = 0;
};

// Such as "sum:0:512".
inline std::string step_name(const char* what, std::initializer_list<std::uint64_t> numbers) {
  std::string name = what;
  for (const std::uint64_t number : numbers) name.append(":").append(std::to_string(number));
  return name;
}

class Runner {
 public:
  struct Hooks {
    // After each wave, and when the phase changes. May throw.
    std::function<void(const Runner&)> progress = nullptr;
    // Makes the journal the checkpoint, once its chunks are saved. Without it none is made.
    std::function<void(const Journal&)> commit = nullptr;
    Limb commit_work = 0;  // between one and the next
  };

  // Chunks are numbered from `first_id`. No rope may outlive the runner.
  Runner(Store* store, const Budget& budget, Limb first_id, Hooks hooks);
  Runner(const Runner&) = delete;
  Runner& operator=(const Runner&) = delete;
  ~Runner();

  [[nodiscard]] const Budget& budget() const { return budget_; }
  [[nodiscard]] bool is_rehearsal() const { return store_ == nullptr; }
  [[nodiscard]] const Meter& meter() const { return meter_; }

  [[nodiscard]] const char* phase() const { return phase_; }
  void start_phase(const char* name);

  PassResult run(const Pass& pass);

  // For a few limbs. In a rehearsal, those of a chunk read as neither small nor negative.
  std::vector<Limb> read(const Rope& rope);
  Limb limb(const Rope& rope, std::size_t index) { return read(rope.slice(index, 1))[0]; }

  // Returns compute(), or the `count` results that the journal has for it.
  std::vector<Rope> step(const std::string& name, std::size_t count,
                         const std::function<std::vector<Rope>()>& compute);

  // A job of one product is too much to lose, so there its *parts* are steps too. Their names must
  // then hold the whole plan, and within one step nothing else may have the same.
  void keep_parts() { keeps_parts_ = true; }
  [[nodiscard]] bool keeps_parts() const { return keeps_parts_; }
  std::vector<Rope> part(const std::string& name, std::size_t count,
                         const std::function<std::vector<Rope>()>& compute);

  // The numbers in the name of a part of this step that an earlier run began, if it is `what`.
  [[nodiscard]] std::vector<std::uint64_t> begun_plan(const char* what) const;

  // Whether the journal has that step or part of this step, or any within it.
  [[nodiscard]] bool has_begun(const std::string& name) const {
    const std::string path = path_ + '/' + name;
    return journal_.find(path) != nullptr || !journal_.first_name_within(path).empty();
  }

  // A part that must be the only one in its step. Any other that an earlier run began is dropped.
  Rope plan(const std::string& name, const std::function<Rope()>& compute);

  // A chunk that an earlier run saved. It is not the runner's to remove until resume().
  ChunkRef adopt(Limb id, std::size_t size);
  void resume(Journal journal);

  [[nodiscard]] Journal& journal() { return journal_; }
  [[nodiscard]] const std::string& path() const { return path_; }  // stays after an exception
  void commit();

  // Before the program runs again, from the top.
  void rewind();

  // The job is done: lets go of every chunk, the checkpoint's too.
  void finish();

 private:
  ChunkRef make_chunk(Limb id, std::size_t size, unsigned home);
  const Journal::Entry* recall(const std::string& path, std::size_t count);
  void run_wave(const Pass& pass, std::span<const std::size_t> numbers, Limb task_work,
                std::vector<Rope>& outputs, std::vector<Receipt>& receipts);
  [[nodiscard]] bool keeps_tasks(const Pass& pass) const;
  [[nodiscard]] std::string task_path(const Pass& pass, std::size_t number) const;
  void count_work(Limb work);
  void commit_if_due();

  Store* store_;
  Budget budget_;
  Hooks hooks_;
  Meter meter_;
  Limb next_id_;
  unsigned next_rank_ = 0;
  Limb unsaved_work_ = 0;
  bool keeps_parts_ = false;
  const char* phase_ = "starting";
  std::string path_;
  Journal journal_;
  std::vector<ChunkRef> pinned_;  // what the manifest on the disk may name
};

}  // namespace bigmul::detail

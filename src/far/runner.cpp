#include "far/runner.hpp"

#include <cassert>
#include <charconv>

#include "far/damage.hpp"

namespace bigmul::detail {

Runner::Runner(Store* store, const Budget& budget, Limb first_id, Hooks hooks)
    : store_(store), budget_(budget), hooks_(std::move(hooks)), next_id_(first_id) {}

Runner::~Runner() {
  for (const ChunkRef& chunk : pinned_) chunk->kept = true;
}

void Runner::start_phase(const char* name) {
  phase_ = name;
  count_work(0);
}

ChunkRef Runner::make_chunk(Limb id, std::size_t size, unsigned home) {
  meter_.live_bytes += ChunkFiles::file_bytes(size);
  meter_.most_live_bytes = std::max(meter_.most_live_bytes, meter_.live_bytes);
  return {new Chunk{id, size, home}, [this](const Chunk* chunk) {
            meter_.live_bytes -= ChunkFiles::file_bytes(chunk->size);
            if (store_ != nullptr) store_->release(*chunk);
            delete chunk;
          }};
}

PassResult Runner::run(const Pass& pass) {
  PassResult result;
  if (pass.count == 0) return result;
  constexpr Limb kTaskWork = 50'000;
  const Limb task_work =
      (pass.work + budget_.move_work * (pass.reads + pass.writes)) / pass.count + kTaskWork;
  meter_.moved_limbs += pass.reads + pass.writes;
  if (is_rehearsal()) {
    if (pass.writes != 0)
      result.limbs.append({make_chunk(next_id_++, pass.writes, 0), 0, pass.writes});
    count_work(task_work * pass.count);
    if (keeps_tasks(pass)) {
      journal_.record({task_path(pass, 0), 0, {result.limbs}});
      commit_if_due();
    }
    return result;
  }

  const std::size_t width =
      pass.footprint == Footprint::stream ? budget_.stream_width() : budget_.ranks;
  std::vector<Rope> outputs(pass.count);
  result.receipts.resize(pass.count);
  std::vector<std::size_t> wave;
  for (std::size_t i = 0; i < pass.count; ++i) {
    if (const auto* entry = keeps_tasks(pass) ? recall(task_path(pass, i), 2) : nullptr) {
      outputs[i] = entry->results[0];
      result.receipts[i].size = outputs[i].size();
      store_->read(entry->results[1].first(Notes().size()), result.receipts[i].notes);
    } else {
      wave.push_back(i);
    }
    if (wave.size() == width || (i + 1 == pass.count && !wave.empty())) {
      run_wave(pass, wave, task_work, outputs, result.receipts);
      wave.clear();
    }
  }
  for (const Rope& output : outputs) result.limbs.append(output);
  return result;
}

void Runner::run_wave(const Pass& pass, std::span<const std::size_t> numbers, Limb task_work,
                      std::vector<Rope>& outputs, std::vector<Receipt>& receipts) {
  // Taking the ranks in turn spreads the chunks of short passes too.
  std::vector<Task> tasks;
  for (const std::size_t number : numbers) {
    tasks.push_back({number, pass.input ? pass.input(number) : Rope(), next_id_++, next_rank_});
    next_rank_ = (next_rank_ + 1) % budget_.ranks;
  }
  const std::vector<Receipt> done = store_->run(tasks, pass.compute);
  for (std::size_t i = 0; i < tasks.size(); ++i) {
    const auto& [size, notes] = receipts[numbers[i]] = done[i];
    Rope& output = outputs[numbers[i]];
    if (size != 0) output.append({make_chunk(tasks[i].chunk_id, size, tasks[i].rank), 0, size});
    if (keeps_tasks(pass)) {
      journal_.record({task_path(pass, numbers[i]), task_work, {output, Rope::literal(notes)}});
    }
  }
  count_work(task_work * tasks.size());
  if (keeps_tasks(pass)) commit_if_due();
}

bool Runner::keeps_tasks(const Pass& pass) const { return keeps_parts_ && pass.name != nullptr; }

std::string Runner::task_path(const Pass& pass, std::size_t number) const {
  return path_ + '/' + step_name(pass.name, {number, pass.count});
}

std::vector<Limb> Runner::read(const Rope& rope) {
  constexpr Limb kRehearsedLimb = ~Limb{0} / 3;
  std::vector<Limb> limbs(rope.size(), kRehearsedLimb);
  if (!transfers_for(rope, limbs).empty() && !is_rehearsal()) store_->read(rope, limbs);
  return limbs;
}

const Journal::Entry* Runner::recall(const std::string& path, std::size_t count) {
  const Journal::Entry* const entry = journal_.find(path);
  if (entry == nullptr) return nullptr;
  require_sound(entry->results.size() == count, "a step of the checkpoint");
  meter_.work += entry->work;
  meter_.resumed_work += entry->work;
  return entry;
}

std::vector<Rope> Runner::step(const std::string& name, std::size_t count,
                               const std::function<std::vector<Rope>()>& compute) {
  const std::string outer = path_;
  const std::string path = outer + '/' + name;
  if (const Journal::Entry* const entry = recall(path, count)) return entry->results;
  const Limb work_before = meter_.work;
  path_ = path;
  std::vector<Rope> results = compute();
  assert(results.size() == count);
  path_ = outer;
  journal_.record({path, meter_.work - work_before, results});
  commit_if_due();
  return results;
}

std::vector<Rope> Runner::part(const std::string& name, std::size_t count,
                               const std::function<std::vector<Rope>()>& compute) {
  return keeps_parts_ ? step(name, count, compute) : compute();
}

std::vector<std::uint64_t> Runner::begun_plan(const char* what) const {
  const std::string name = keeps_parts_ ? journal_.first_name_within(path_) : "";
  std::vector<std::uint64_t> numbers;
  if (!name.starts_with(what)) return numbers;
  for (std::size_t at = 0; (at = name.find(':', at)) != std::string::npos;) {
    ++at;
    std::from_chars(name.data() + at, name.data() + name.size(), numbers.emplace_back());
  }
  return numbers;
}

Rope Runner::plan(const std::string& name, const std::function<Rope()>& compute) {
  if (const std::string begun = keeps_parts_ ? journal_.first_name_within(path_) : "";
      !begun.empty() && begun != name) {
    journal_.forget_within(path_);
    commit();
  }
  return part(name, 1, [&] { return std::vector{compute()}; })[0];
}

void Runner::count_work(Limb work) {
  meter_.work += work;
  unsaved_work_ += work;
  if (hooks_.progress) hooks_.progress(*this);
}

void Runner::commit_if_due() {
  if (unsaved_work_ >= hooks_.commit_work) commit();
}

void Runner::commit() {
  if (!hooks_.commit) return;
  std::vector<ChunkRef> chunks = journal_.chunks();
  std::vector<ChunkRef> fresh;
  for (const ChunkRef& chunk : chunks) {
    if (!chunk->saved) fresh.push_back(chunk);
  }
  // Once the chunks are saved, another rank may name them, so nothing must fail before the pinning.
  pinned_.reserve(pinned_.size() + chunks.size());
  if (!is_rehearsal()) store_->save(fresh);
  for (const ChunkRef& chunk : fresh) chunk->saved = true;
  // If this fails, either manifest may be the one on the disk.
  pinned_.insert(pinned_.end(), chunks.begin(), chunks.end());
  hooks_.commit(journal_);
  pinned_ = std::move(chunks);
  unsaved_work_ = 0;
}

ChunkRef Runner::adopt(Limb id, std::size_t size) {
  ChunkRef chunk = make_chunk(id, size, Chunk::kOnlyOnDisk);
  chunk->saved = chunk->kept = true;
  return chunk;
}

void Runner::resume(Journal journal) {
  journal_ = std::move(journal);
  pinned_ = journal_.chunks();
  for (const ChunkRef& chunk : pinned_) chunk->kept = false;
}

void Runner::rewind() {
  path_.clear();
  meter_.work = meter_.resumed_work = 0;
}

void Runner::finish() {
  journal_ = {};
  pinned_.clear();
}

}  // namespace bigmul::detail

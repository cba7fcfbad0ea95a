#include "cli/mpi/cluster.hpp"

#include <bigmul/runtime.hpp>

#include <algorithm>
#include <numeric>
#include <thread>

#include "cli/system/failure.hpp"
#include "cli/system/memory.hpp"
#include "cli/system/output.hpp"
#include "far/mpi/rank_store.hpp"
#include "far/mpi/shared_file.hpp"
#include "kernels/dispatch.hpp"
#include "runtime/byte_count.hpp"

namespace bigmul::cli {
namespace {

using detail::format_bytes;
using detail::Ranks;
using detail::SharedFile;

// The leader makes the temporary file and, when all have written their parts, gives it its name.
class SharedTarget : public detail::TextTarget {
 public:
  SharedTarget(const Ranks& ranks, detail::Store& store, const std::string& path,
               std::uint64_t bytes, const std::string& tag)
      : ranks_(ranks), store_(store), bytes_(bytes) {
    on_leader([&] {
      if (!output_.emplace(path, tag).is_stream()) return;
      throw UsageError("the ranks can only write a regular file: -o FILE");
    });
  }

  // A trial shows now, and not after the work, that every rank can write there.
  void prepare() override {
    on_leader([&] {
      output_->remove_leftover();
      output_->require_room(bytes_);
    });
    const std::string path = make_temporary();
    ranks_.together([&] { const SharedFile trial(ranks_, path, SharedFile::Access::try_writing); });
    on_leader([&] { output_->abandon(); });
  }

  void start(std::uint64_t size) override {
    size_ = size;
    if (file_) return;
    const std::string path = make_temporary();
    ranks_.together([&] { file_.emplace(ranks_, path, SharedFile::Access::write); });
  }

  void write(std::uint64_t position, std::string_view piece) override {
    file_->write(position, piece);
  }

  void finish() override {
    on_leader([&] { write(size_, "\n"); });
    ranks_.together([&] { file_->sync(); });
    ranks_.together([&] { file_->close(); });
    on_leader([&] { output_->commit(); });
  }

 private:
  void on_leader(const std::function<void()>& action) const {
    ranks_.together([&] {
      if (ranks_.rank() == 0) action();
    });
  }

  std::string make_temporary() {
    return store_.lead([&] { return output_->temporary_path(); });
  }

  const Ranks& ranks_;
  detail::Store& store_;
  std::uint64_t bytes_;
  std::optional<Output> output_;  // on the leader
  std::optional<SharedFile> file_;
  std::uint64_t size_ = 0;
};

class Cluster : public Host {
 public:
  Cluster(Ranks& ranks, bool may_use_threads)
      : ranks_(ranks), store_(ranks), may_use_threads_(may_use_threads) {}

  [[nodiscard]] bool speaks() const override { return ranks_.rank() == 0; }

  // Plans depend on the kernel set and the threads, and all ranks must make the same ones.
  void use_threads(unsigned count) override {
    agree_on_kernels();
    const unsigned share = std::max(std::thread::hardware_concurrency() / neighbours_, 1U);
    set_threads(may_use_threads_ ? count : 1);
    const unsigned own = count == 0 ? std::min(thread_count(), share) : thread_count();
    set_threads(static_cast<unsigned>(std::ranges::min(ranks_.gather(own))));
  }

  detail::Site site(const FarOptions& options) override {
    const auto budget_for = [this, &options](std::size_t limbs, std::size_t useful_bytes) {
      return detail::budget_on_ranks(ranks_.count(), !options.work_dir.empty(), limbs,
                                     useful_bytes);
    };
    return {store_, budget_for, options, [this](const FarCost& cost) { require_memory(cost); }};
  }

  [[nodiscard]] std::uint64_t most_bytes_to_read_whole(const FarOptions&) const override {
    return std::uint64_t{64} << 10;
  }

  detail::TextSource open_source(const std::string& path) override {
    std::shared_ptr<SharedFile> file;
    std::uint64_t size = 0;
    ranks_.together([&] {
      file = std::make_shared<SharedFile>(ranks_, path, SharedFile::Access::read);
      size = file->size();
    });
    const std::vector<std::uint64_t> sizes = ranks_.gather(size);
    if (std::ranges::min(sizes) != std::ranges::max(sizes)) {
      throw std::runtime_error(detail::quoted_path(path) + " is not the same file on every rank");
    }
    return {detail::quoted_path(path), size,
            [file](std::uint64_t position, std::span<char> bytes) { file->read(position, bytes); }};
  }

  std::unique_ptr<detail::TextTarget> open_target(const std::string& path, std::uint64_t bytes,
                                                  const std::string& tag) override {
    return std::make_unique<SharedTarget>(ranks_, store_, path, bytes, tag);
  }

  [[nodiscard]] std::string describe(const FarCost& expected) const override {
    return std::to_string(ranks_.count()) + " x " + std::to_string(thread_count()) +
           " threads on the " + std::string(kernel_name()) + " kernels; each rank needs about " +
           format_bytes(detail::memory_of_each(expected, ranks_.count())) + " of memory\n";
  }

  std::string describe(const FarReport&) override {
    const std::vector<std::uint64_t> sent = ranks_.gather(ranks_.bytes_sent());
    return format_bytes(std::accumulate(sent.begin(), sent.end(), std::uint64_t{0})) +
           " were sent, from " + format_bytes(std::ranges::min(sent)) + " to " +
           format_bytes(std::ranges::max(sent)) + " by each rank\n";
  }

 private:
  // The earliest set of any rank, which the others can run too, unless some are on ARM.
  void agree_on_kernels() {
    using detail::Isa;
    Isa own = Isa::portable;
    ranks_.together([&] { own = detail::kernels().isa; });
    const auto [least, most] = std::ranges::minmax(ranks_.gather(static_cast<std::uint64_t>(own)));
    if (least == most) return;
    const Isa common =
        static_cast<Isa>(most) == Isa::neon ? Isa::portable : static_cast<Isa>(least);
    ranks_.together([&] {
      detail::choose_kernels(common == Isa::avx512f ? "avx512f"
                             : common == Isa::avx2  ? "avx2"
                                                    : "portable");
    });
  }

  void require_memory(const FarCost& cost) const {
    ranks_.together([&] {
      const std::optional<MemoryLimit> limit = available_memory();
      if (!limit) return;
      const std::uint64_t needed =
          detail::memory_of_each(cost, ranks_.count()) * (limit->is_shared ? neighbours_ : 1);
      if (needed <= limit->bytes) return;
      throw std::runtime_error(std::string("rank ").append(std::to_string(ranks_.rank())) +
                               (limit->is_shared ? " and its neighbours need" : " needs") +
                               " about " + format_bytes(needed) + " of memory, but " +
                               limit->source + " has only " + format_bytes(limit->bytes) +
                               " available");
    });
  }

  Ranks& ranks_;
  detail::RankStore store_;
  bool may_use_threads_;
  unsigned neighbours_ = ranks_.neighbours();
};

}  // namespace

std::unique_ptr<Host> cluster_host(Ranks& ranks, bool may_use_threads) {
  return std::make_unique<Cluster>(ranks, may_use_threads);
}

}  // namespace bigmul::cli

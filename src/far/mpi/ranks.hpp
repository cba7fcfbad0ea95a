// The ranks of an MPI job, and how they fail together. Only the thread that started MPI calls it.
//
// A fault in communication ends the whole job, by MPI's own handler. All else that can fail on some
// ranks and not on others is done within together().
#pragma once

#include <mpi.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <vector>

namespace bigmul::detail {

// All that involves other ranks is collective.
class Ranks {
 public:
  static constexpr std::size_t kMostMessageBytes = std::size_t{1} << 30;  // counts are ints

  // All of MPI_COMM_WORLD. Longer messages and transfers are cut to `message_bytes`.
  explicit Ranks(std::size_t message_bytes);

  [[nodiscard]] unsigned rank() const { return rank_; }
  [[nodiscard]] unsigned count() const { return count_; }
  [[nodiscard]] std::uint64_t bytes_sent() const { return bytes_sent_; }  // by exchange

  // How many share this one's machine.
  [[nodiscard]] unsigned neighbours() const;

  // Runs the action on each. If it throws on any, all throw what the first of those did, as Damage
  // if it was that.
  void together(const std::function<void()>& action) const;

  // Whether it has thrown something other than Damage, which ends the job.
  [[nodiscard]] bool have_all_failed() const { return have_all_failed_; }

  void broadcast(std::span<std::byte> bytes, unsigned from) const;
  void broadcast(std::string& text, unsigned from) const;

  // Each rank's words, in the order of the ranks. All have as many, and few.
  [[nodiscard]] std::vector<std::uint64_t> gather(std::span<const std::uint64_t> words) const;
  [[nodiscard]] std::vector<std::uint64_t> gather(std::uint64_t word) const {
    return gather({&word, 1});
  }

  // One all-to-all exchange. Between two ranks, the nth send meets the nth receive, and has its
  // length.
  class Exchange {
   public:
    explicit Exchange(Ranks& ranks) : ranks_(ranks) {}
    void send(std::span<const std::byte> bytes, unsigned to);
    void receive(std::span<std::byte> bytes, unsigned from);
    void run() noexcept;  // allocates nothing, so it cannot leave a request behind

   private:
    template <class Byte>
    struct Message {
      std::span<Byte> bytes;
      int peer;
    };

    Ranks& ranks_;
    std::vector<Message<const std::byte>> sends_;
    std::vector<Message<std::byte>> receives_;
    std::vector<MPI_Request> requests_;
  };

  // Calls visit(piece) on pieces of at most the limit, in order.
  template <class Byte, class Visit>
  void in_pieces(std::span<Byte> bytes, const Visit& visit) const {
    for (std::size_t done = 0; done < bytes.size(); done += message_bytes_) {
      visit(bytes.subspan(done, std::min(message_bytes_, bytes.size() - done)));
    }
  }

 private:
  MPI_Comm all_ = MPI_COMM_WORLD;
  unsigned rank_ = 0;
  unsigned count_ = 1;
  std::size_t message_bytes_ = kMostMessageBytes;
  std::uint64_t bytes_sent_ = 0;
  mutable bool have_all_failed_ = false;
};

}  // namespace bigmul::detail

#include "far/mpi/ranks.hpp"

#include <array>
#include <new>
#include <stdexcept>

#include "far/damage.hpp"

namespace bigmul::detail {

Ranks::Ranks(std::size_t message_bytes) {
  MPI_Comm_set_errhandler(all_, MPI_ERRORS_ARE_FATAL);
  int rank = 0;
  int count = 0;
  MPI_Comm_rank(all_, &rank);
  MPI_Comm_size(all_, &count);
  rank_ = static_cast<unsigned>(rank);
  count_ = static_cast<unsigned>(count);
  message_bytes_ =
      std::clamp<std::size_t>(std::ranges::min(gather(message_bytes)), 1, kMostMessageBytes);
}

unsigned Ranks::neighbours() const {
  MPI_Comm machine = MPI_COMM_NULL;
  MPI_Comm_split_type(all_, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
  int count = 0;
  MPI_Comm_size(machine, &count);
  MPI_Comm_free(&machine);
  return static_cast<unsigned>(count);
}

void Ranks::together(const std::function<void()>& action) const {
  enum Kind : std::uint64_t { none, other, in_arithmetic, in_chunk };
  std::array<std::uint64_t, 2> fault = {none, 0};
  std::string message;
  try {
    action();
  } catch (const Damage& damage) {
    fault = {damage.chunk() ? in_chunk : in_arithmetic, damage.chunk().value_or(0)};
    message = damage.what();
  } catch (const std::bad_alloc&) {
    fault[0] = other;
    message = std::string("rank ").append(std::to_string(rank_)) + " has run out of memory";
  } catch (const std::exception& error) {
    fault[0] = other;
    message = error.what();
  }
  unsigned first = fault[0] != none ? rank_ : count_;
  MPI_Allreduce(MPI_IN_PLACE, &first, 1, MPI_UNSIGNED, MPI_MIN, all_);
  if (first == count_) return;
  broadcast(std::as_writable_bytes(std::span(fault)), first);
  broadcast(message, first);
  have_all_failed_ = fault[0] == other;
  if (have_all_failed_) throw std::runtime_error(message);
  throw Damage(message, fault[0] == in_chunk ? std::optional(fault[1]) : std::nullopt);
}

void Ranks::broadcast(std::span<std::byte> bytes, unsigned from) const {
  in_pieces(bytes, [&](std::span<std::byte> piece) {
    MPI_Bcast(piece.data(), static_cast<int>(piece.size()), MPI_BYTE, static_cast<int>(from), all_);
  });
}

void Ranks::broadcast(std::string& text, unsigned from) const {
  std::uint64_t size = text.size();
  MPI_Bcast(&size, 1, MPI_UINT64_T, static_cast<int>(from), all_);
  text.resize(size);
  broadcast(std::as_writable_bytes(std::span(text)), from);
}

std::vector<std::uint64_t> Ranks::gather(std::span<const std::uint64_t> words) const {
  std::vector<std::uint64_t> all(words.size() * count_);
  const auto size = static_cast<int>(words.size());
  MPI_Allgather(words.data(), size, MPI_UINT64_T, all.data(), size, MPI_UINT64_T, all_);
  return all;
}

void Ranks::Exchange::send(std::span<const std::byte> bytes, unsigned to) {
  ranks_.in_pieces(bytes, [&](std::span<const std::byte> piece) {
    sends_.push_back({piece, static_cast<int>(to)});
    requests_.push_back(MPI_REQUEST_NULL);
  });
}

void Ranks::Exchange::receive(std::span<std::byte> bytes, unsigned from) {
  ranks_.in_pieces(bytes, [&](std::span<std::byte> piece) {
    receives_.push_back({piece, static_cast<int>(from)});
    requests_.push_back(MPI_REQUEST_NULL);
  });
}

// Messages between two ranks do not overtake one another, so one tag serves.
void Ranks::Exchange::run() noexcept {
  MPI_Request* request = requests_.data();
  for (const auto& [bytes, peer] : receives_) {
    MPI_Irecv(bytes.data(), static_cast<int>(bytes.size()), MPI_BYTE, peer, 0, ranks_.all_,
              request++);
  }
  for (const auto& [bytes, peer] : sends_) {
    MPI_Isend(bytes.data(), static_cast<int>(bytes.size()), MPI_BYTE, peer, 0, ranks_.all_,
              request++);
    ranks_.bytes_sent_ += bytes.size();
  }
  for (MPI_Request& started : requests_) MPI_Wait(&started, MPI_STATUS_IGNORE);
}

}  // namespace bigmul::detail

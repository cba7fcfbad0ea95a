// A file that all the ranks see, through MPI-IO.
//
// To read, each rank opens it for itself, so that neither an error nor closing is collective. MPI
// keeps concurrent writes apart only among the handles of one collective open. So for writing, the
// constructor, sync and close are collective.
#pragma once

#include <cstdint>
#include <span>
#include <string>

#include "far/mpi/ranks.hpp"

namespace bigmul::detail {

// Every failure throws std::runtime_error, naming the file and the cause.
class SharedFile {
 public:
  enum class Access { read, try_writing, write };

  // The file must exist.
  SharedFile(const Ranks& ranks, const std::string& path, Access access);
  SharedFile(const SharedFile&) = delete;
  SharedFile& operator=(const SharedFile&) = delete;
  ~SharedFile();

  [[nodiscard]] std::uint64_t size() const;
  void read(std::uint64_t position, std::span<char> bytes) const;
  void write(std::uint64_t position, std::span<const char> bytes) const;
  void sync() const;
  void close();

 private:
  void check(int code) const;
  void check_count(const MPI_Status& status, std::size_t bytes, const char* cause) const;

  const Ranks& ranks_;
  bool is_collective_;
  std::string failure_;  // how each message starts
  MPI_File file_ = MPI_FILE_NULL;
};

}  // namespace bigmul::detail

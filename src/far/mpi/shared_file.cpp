#include "far/mpi/shared_file.hpp"

#include <array>
#include <stdexcept>
#include <utility>

#include "far/store/chunk_files.hpp"

namespace bigmul::detail {

SharedFile::SharedFile(const Ranks& ranks, const std::string& path, Access access)
    : ranks_(ranks),
      is_collective_(access == Access::write),
      failure_(std::string("rank ").append(std::to_string(ranks.rank())) +
               (access == Access::read ? " cannot read " : " cannot write ") + quoted_path(path) +
               ": ") {
  MPI_File_set_errhandler(MPI_FILE_NULL, MPI_ERRORS_RETURN);
  // Open MPI 4.1 cannot open a path of one character.
  const std::string anchored = path.starts_with('/') ? path : std::string("./").append(path);
  check(MPI_File_open(is_collective_ ? MPI_COMM_WORLD : MPI_COMM_SELF, anchored.c_str(),
                      access == Access::read ? MPI_MODE_RDONLY : MPI_MODE_WRONLY, MPI_INFO_NULL,
                      &file_));
}

// A rank that fails alone would wait here for ever.
SharedFile::~SharedFile() {
  if (file_ != MPI_FILE_NULL && (!is_collective_ || ranks_.have_all_failed()))
    MPI_File_close(&file_);
}

std::uint64_t SharedFile::size() const {
  MPI_Offset size = 0;
  check(MPI_File_get_size(file_, &size));
  return static_cast<std::uint64_t>(size);
}

void SharedFile::read(std::uint64_t position, std::span<char> bytes) const {
  ranks_.in_pieces(bytes, [&](std::span<char> piece) {
    MPI_Status status{};
    check(MPI_File_read_at(file_, static_cast<MPI_Offset>(position), piece.data(),
                           static_cast<int>(piece.size()), MPI_BYTE, &status));
    check_count(status, piece.size(), "it has been cut short");
    position += piece.size();
  });
}

void SharedFile::write(std::uint64_t position, std::span<const char> bytes) const {
  ranks_.in_pieces(bytes, [&](std::span<const char> piece) {
    MPI_Status status{};
    check(MPI_File_write_at(file_, static_cast<MPI_Offset>(position), piece.data(),
                            static_cast<int>(piece.size()), MPI_BYTE, &status));
    check_count(status, piece.size(), "only a part was written; the disk may be full");
    position += piece.size();
  });
}

void SharedFile::sync() const { check(MPI_File_sync(file_)); }

void SharedFile::close() {
  MPI_File closing = std::exchange(file_, MPI_FILE_NULL);
  check(MPI_File_close(&closing));
}

void SharedFile::check(int code) const {
  if (code == MPI_SUCCESS) return;
  std::array<char, MPI_MAX_ERROR_STRING> text{};
  int length = 0;
  MPI_Error_string(code, text.data(), &length);
  throw std::runtime_error(failure_ + text.data());
}

void SharedFile::check_count(const MPI_Status& status, std::size_t bytes, const char* cause) const {
  int count = 0;
  MPI_Get_count(&status, MPI_BYTE, &count);
  if (count != static_cast<int>(bytes)) throw std::runtime_error(failure_ + cause);
}

}  // namespace bigmul::detail

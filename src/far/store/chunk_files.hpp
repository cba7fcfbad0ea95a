// A file for each chunk, in pages that each end with a checksum. docs/far.md has the format.
#pragma once

#include <atomic>
#include <cstdint>
#include <span>
#include <string>

#include "far/rope.hpp"

namespace bigmul::detail {

struct Transfer {
  const Chunk* chunk;
  std::size_t start;
  Limbs to;
};

// Threads may share one.
class ChunkFiles {
 public:
  static constexpr std::size_t kPageLimbs = 511;  // and the checksum

  // Each file's path is the prefix, the chunk's id and a suffix.
  explicit ChunkFiles(std::string prefix) : prefix_(std::move(prefix)) {}

  static std::uint64_t file_bytes(std::size_t limbs) {
    return (limbs + divide_up(limbs, kPageLimbs)) * sizeof(Limb);
  }
  [[nodiscard]] std::string path(Limb id) const;

  // These two use threads. A failed write leaves no file. A file that is missing, short or not as
  // it was written throws Damage.
  void write(Limb id, ConstLimbs limbs);
  void read(std::span<const Transfer> transfers);

  // Throws Damage unless the file is there and has its length.
  void inspect(Limb id, std::size_t size) const;

  void sync(std::span<const Limb> ids) const;
  void remove(Limb id) const noexcept;

  [[nodiscard]] std::uint64_t bytes_moved() const { return bytes_moved_; }
  [[nodiscard]] std::uint64_t transfer_count() const { return transfer_count_; }

 private:
  void read_pages(const Transfer& transfer);

  std::string prefix_;
  std::atomic<std::uint64_t> bytes_moved_ = 0;
  std::atomic<std::uint64_t> transfer_count_ = 0;
};

// Sixteen hexadecimal digits.
std::string hex_word(Limb word);

inline std::string quoted_path(const std::string& path) {
  return std::string("'").append(path) + "'";
}

}  // namespace bigmul::detail

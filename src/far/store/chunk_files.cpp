#include "far/store/chunk_files.hpp"

#include <algorithm>
#include <cassert>
#include <system_error>
#include <vector>

#include "far/damage.hpp"
#include "far/residue.hpp"
#include "runtime/file.hpp"
#include "runtime/scratch.hpp"
#include "runtime/threads.hpp"

namespace bigmul::detail {
namespace {

constexpr std::size_t kPageLimbs = ChunkFiles::kPageLimbs;
constexpr std::size_t kPageWords = kPageLimbs + 1;

// Pages go to and from the system through a stage of this many, which stays in cache.
constexpr std::size_t kStagePages = 64;
constexpr std::size_t kStageLimbs = kStagePages * kPageLimbs;

// The id and the page's number tell a page from one that belongs elsewhere, and the top bit from
// one of zeros.
Limb page_checksum(Limb id, std::size_t page, ConstLimbs limbs) {
  constexpr Limb kTopBit = Limb{1} << (kLimbBits - 1);
  return (Residue61::of(limbs) + Residue61(id) * Residue61(Limb{1} << 32) + Residue61(page))
             .value() |
         kTopBit;
}

// Turns a lost file or a bad sector into Damage.
template <class Read>
void blaming_chunk(Limb id, const Read& read) {
  try {
    read();
  } catch (const std::system_error& error) {
    if (error.code() != std::errc::no_such_file_or_directory &&
        error.code() != std::errc::io_error) {
      throw;
    }
    throw Damage(error.what(), id);
  }
}

}  // namespace

std::string hex_word(Limb word) {
  std::string digits(kLimbBits / 4, '0');
  for (std::size_t i = digits.size(); i-- != 0; word /= 16)
    digits[i] = "0123456789abcdef"[word % 16];
  return digits;
}

std::string ChunkFiles::path(Limb id) const { return prefix_ + hex_word(id) + ".limbs"; }

void ChunkFiles::write(Limb id, ConstLimbs limbs) {
  File file = File::create(path(id));
  try {
    parallel_for(true, divide_up(limbs.size(), kStageLimbs), [&](std::size_t batch) {
      const ScratchLimbs stage(kStagePages * kPageWords);
      ConstLimbs rest = limbs.subspan(batch * kStageLimbs);
      std::size_t filled = 0;
      for (std::size_t i = 0; i < kStagePages && !rest.empty(); ++i) {
        const ConstLimbs page = rest.first(std::min(rest.size(), kPageLimbs));
        std::copy_n(page.begin(), page.size(), &stage.limbs()[filled]);
        filled += page.size();
        stage.limbs()[filled++] = page_checksum(id, batch * kStagePages + i, page);
        rest = rest.subspan(page.size());
      }
      file.write(batch * stage.limbs().size_bytes(), std::as_bytes(stage.limbs().first(filled)));
    });
    file.close();
  } catch (...) {
    { const File closing = std::move(file); }
    remove(id);
    throw;
  }
  bytes_moved_ += file_bytes(limbs.size());
  ++transfer_count_;
}

void ChunkFiles::read(std::span<const Transfer> transfers) {
  std::vector<Transfer> batches;
  for (Transfer rest : transfers) {
    assert(rest.start + rest.to.size() <= rest.chunk->size);
    while (!rest.to.empty()) {
      const std::size_t size = std::min(rest.to.size(), kStageLimbs - rest.start % kPageLimbs);
      batches.push_back({rest.chunk, rest.start, rest.to.first(size)});
      rest = {rest.chunk, rest.start + size, rest.to.subspan(size)};
    }
  }
  transfer_count_ += transfers.size();
  parallel_for(true, batches.size(), [&](std::size_t i) {
    blaming_chunk(batches[i].chunk->id, [&] { read_pages(batches[i]); });
  });
}

void ChunkFiles::read_pages(const Transfer& transfer) {
  const auto& [chunk, start, to] = transfer;
  const std::size_t first_page = start / kPageLimbs;
  const std::size_t end = start + to.size();
  const std::size_t limbs =
      std::min(round_up(end, kPageLimbs), chunk->size) - first_page * kPageLimbs;
  const ScratchLimbs stage(file_bytes(limbs) / sizeof(Limb));
  const auto bytes = std::as_writable_bytes(stage.limbs());
  const std::string name = path(chunk->id);
  if (File::open(name).read(file_bytes(first_page * kPageLimbs), bytes) != bytes.size()) {
    throw Damage(quoted_path(name) + " has been cut short", chunk->id);
  }
  bytes_moved_ += bytes.size();

  ConstLimbs rest = stage.limbs();
  for (std::size_t number = first_page; !rest.empty(); ++number) {
    const ConstLimbs page = rest.first(std::min(rest.size() - 1, kPageLimbs));
    if (rest[page.size()] != page_checksum(chunk->id, number, page)) {
      throw Damage(quoted_path(name) + " fails its checksum", chunk->id);
    }
    const std::size_t page_start = number * kPageLimbs;
    const std::size_t from = std::max(start, page_start);
    const std::size_t count = std::min(end, page_start + page.size()) - from;
    std::copy_n(&page[from - page_start], count, &to[from - start]);
    rest = rest.subspan(page.size() + 1);
  }
}

void ChunkFiles::inspect(Limb id, std::size_t size) const {
  blaming_chunk(id, [&] {
    if (File::open(path(id)).size() == file_bytes(size)) return;
    throw Damage(quoted_path(path(id)) + " has the wrong length", id);
  });
}

void ChunkFiles::sync(std::span<const Limb> ids) const {
  for (const Limb id : ids) start_sync(path(id));
  for (const Limb id : ids) sync_file(path(id));
}

void ChunkFiles::remove(Limb id) const noexcept {
  try {
    remove_file(path(id));
  } catch (const std::bad_alloc&) {
    // The next run in this folder removes it.
  }
}

}  // namespace bigmul::detail

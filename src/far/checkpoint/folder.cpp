#include "far/checkpoint/folder.hpp"

#include <bigmul/far.hpp>

#include <algorithm>
#include <charconv>
#include <set>
#include <system_error>

#include "far/checkpoint/manifest.hpp"
#include "far/store/chunk_files.hpp"

namespace bigmul::detail {
namespace {

constexpr const char* kNextManifest = "next";

}  // namespace

std::string manifest_path(const std::string& folder) { return folder + "/bigmul.checkpoint"; }

std::string job_prefix(const std::string& folder, const std::string& job) {
  return folder + "/bigmul-" + hex_word(text_hash(job)) + "-";
}

Folder::Folder(std::string path, const std::string& job)
    : path_(std::move(path)), prefix_(job_prefix(path_, job)), lock_path_(path_ + "/bigmul.lock") {
  if (make_folder(path_)) sync_folder(path_ + "/..");
  lock_ = File::lock(lock_path_);
  if (!lock_) throw FarError(quoted_path(path_) + " is in use by a running job");
  owns_lock_file_ = lock_->size() == 0;
}

Folder::~Folder() {
  if (owns_lock_file_) remove_file(lock_path_);
}

std::optional<std::string> Folder::read_manifest() const {
  constexpr std::uint64_t kMostBytes = std::uint64_t{1} << 28;
  try {
    const File file = File::open(manifest_path(path_));
    std::string text(std::min(file.size(), kMostBytes), '\0');
    text.resize(file.read(0, std::as_writable_bytes(std::span(text))));
    return text;
  } catch (const std::system_error& error) {
    if (error.code() == std::errc::no_such_file_or_directory) return std::nullopt;
    throw;
  }
}

void Folder::replace_manifest(const std::string& text) const {
  const std::string next = prefix_ + kNextManifest;
  try {
    File file = File::create(next);
    file.write(0, std::as_bytes(std::span(text)));
    file.close();
    sync_file(next);
    sync_folder(path_);  // the chunks' names must be there before the manifest's is
    rename_file(next, manifest_path(path_));
  } catch (...) {
    remove_file(next);
    throw;
  }
  sync_folder(path_);
}

void Folder::remove_manifest() const { remove_file(manifest_path(path_)); }

std::size_t Folder::sweep(std::span<const ChunkRef> spared) const {
  std::set<Limb> spared_ids;
  for (const ChunkRef& chunk : spared) spared_ids.insert(chunk->id);
  const ChunkFiles files(prefix_);
  std::size_t count = 0;
  remove_file(prefix_ + kNextManifest);
  for (const std::string& name : names_in_folder(path_)) {
    const std::string path = std::string(path_).append("/").append(name);
    if (!path.starts_with(prefix_)) continue;
    Limb id = 0;
    std::from_chars(path.data() + prefix_.size(), path.data() + path.size(), id, 16);
    if (path != files.path(id) || spared_ids.contains(id)) continue;
    files.remove(id);
    ++count;
  }
  return count;
}

}  // namespace bigmul::detail

// The results of the steps that a job has finished and may still need.
//
// A job is an ordinary recursive program, some of whose calls are named *steps*. A step's path is
// the names of those around it, and its own. To resume, the program simply runs again, and a step
// whose path is in the journal returns at once. When a step ends, those within it are forgotten.
//
// Names say what is found, not how, so another machine with another budget can use the entries.
// But a result may be an approximation, which later entries rely on to the last bit. So whenever an
// entry is lost, all that were made after it go too.
#pragma once

#include <algorithm>
#include <map>
#include <string>
#include <vector>

#include "far/rope.hpp"

namespace bigmul::detail {

class Journal {
 public:
  struct Entry {
    std::string path;  // each name follows a slash
    Limb work;         // that it stands for, as a Runner counts it
    std::vector<Rope> results;
  };

  [[nodiscard]] const Entry* find(const std::string& path) const {
    const auto found = serials_.find(path);
    return found != serials_.end() ? &entries_.at(found->second) : nullptr;
  }

  // The path is not there yet.
  void record(Entry entry) {
    const auto [first, last] = within(entry.path);
    for (auto child = first; child != last; ++child) entries_.erase(child->second);
    serials_.erase(first, last);
    serials_.emplace(entry.path, next_serial_);
    entries_.emplace(next_serial_++, std::move(entry));
  }

  void forget_within(const std::string& path) {
    Limb serial = next_serial_;
    for (auto [child, last] = within(path); child != last; ++child) {
      serial = std::min(serial, child->second);
    }
    forget_from(serial);
  }

  // The name that follows `path` in some entry within it. Empty if there is none.
  [[nodiscard]] std::string first_name_within(const std::string& path) const {
    const auto child = serials_.lower_bound(path + '/');
    if (child == serials_.end() || !child->first.starts_with(path + '/')) return "";
    const std::string rest = child->first.substr(path.size() + 1);
    return rest.substr(0, rest.find('/'));
  }

  void forget_chunk(Limb id) {
    for (const auto& [serial, entry] : entries_) {
      for (const Rope& result : entry.results) {
        for (const Extent& extent : result.extents()) {
          if (extent.chunk && extent.chunk->id == id) return forget_from(serial);
        }
      }
    }
  }

  // In the order in which they were made.
  [[nodiscard]] const std::map<Limb, Entry>& entries() const { return entries_; }

  // Each once, by rising id.
  [[nodiscard]] std::vector<ChunkRef> chunks() const {
    std::vector<ChunkRef> chunks;
    for (const auto& [serial, entry] : entries_) {
      for (const Rope& result : entry.results) {
        for (const Extent& extent : result.extents()) {
          if (extent.chunk) chunks.push_back(extent.chunk);
        }
      }
    }
    std::ranges::sort(chunks, {}, [](const ChunkRef& chunk) { return chunk->id; });
    chunks.erase(std::unique(chunks.begin(), chunks.end()), chunks.end());
    return chunks;
  }

 private:
  using Serials = std::map<std::string, Limb>;

  std::pair<Serials::iterator, Serials::iterator> within(const std::string& path) {
    static_assert('/' + 1 == '0');
    return {serials_.lower_bound(path + '/'), serials_.lower_bound(path + '0')};
  }

  void forget_from(Limb serial) {
    std::erase_if(serials_, [serial](const auto& named) { return named.second >= serial; });
    entries_.erase(entries_.lower_bound(serial), entries_.end());
  }

  std::map<Limb, Entry> entries_;
  Serials serials_;
  Limb next_serial_ = 0;
};

}  // namespace bigmul::detail

#include "far/checkpoint/manifest.hpp"

#include <bigmul/far.hpp>

#include <charconv>

#include "far/store/chunk_files.hpp"

namespace bigmul::detail {
namespace {

constexpr std::string_view kMagic = "bigmul checkpoint ";
constexpr std::size_t kMostRopeLimbs = std::size_t{1} << 56;  // so that no count of bytes wraps

std::string last_line_for(std::string_view body) {
  return std::string("end ").append(hex_word(text_hash(body))).append("\n");
}

class ManifestReader {
 public:
  ManifestReader(std::string_view text, const std::string& name) : rest_(text), name_(name) {}

  [[nodiscard]] bool at_end() const { return rest_.empty(); }

  bool accept(std::string_view word) {
    if (!rest_.starts_with(word)) return false;
    rest_.remove_prefix(word.size());
    return true;
  }

  void expect(std::string_view word) { require(accept(word)); }

  Limb number(int base = 10) {
    Limb value = 0;
    const auto [end, error] =
        std::from_chars(rest_.data(), rest_.data() + rest_.size(), value, base);
    require(error == std::errc());
    rest_.remove_prefix(static_cast<std::size_t>(end - rest_.data()));
    return value;
  }

  std::string line() {
    const std::string_view line = rest_.substr(0, rest_.find('\n'));
    rest_.remove_prefix(line.size());
    expect("\n");
    return std::string(line);
  }

  // Checks the last line against the whole text, and leaves it out of what is still to be read.
  void check_sum(std::string_view text) {
    const std::size_t length = last_line_for("").size();
    require(rest_.size() >= length &&
            text.ends_with(last_line_for(text.substr(0, text.size() - length))));
    rest_.remove_suffix(length);
  }

  void require(bool holds) const {
    if (!holds) throw FarError(name_ + " is damaged; remove it to start the job again");
  }

 private:
  std::string_view rest_;
  const std::string& name_;
};

Rope read_rope(ManifestReader& in, const std::map<Limb, ChunkRef>& chunks) {
  Rope rope;
  while (!in.accept("\n")) {
    in.expect(" ");
    Extent extent{nullptr, 0, in.number()};
    in.require(extent.size <= kMostRopeLimbs - rope.size());
    if (in.accept("*")) {
      extent.start = in.number(16);
    } else {
      in.expect("@");
      const auto found = chunks.find(in.number(16));
      in.require(found != chunks.end());
      extent.chunk = found->second;
      in.expect("+");
      extent.start = in.number();
      in.require(extent.start <= extent.chunk->size &&
                 extent.size <= extent.chunk->size - extent.start);
    }
    rope.append(extent);
  }
  return rope;
}

}  // namespace

std::string format_manifest(const std::string& job, const Journal& journal) {
  using std::to_string;
  std::string text(kMagic);
  text.append(to_string(kCheckpointVersion)).append("\njob ").append(job).append("\n");
  for (const ChunkRef& chunk : journal.chunks()) {
    text.append("file ").append(hex_word(chunk->id)).append(" ");
    text.append(to_string(chunk->size)).append("\n");
  }
  for (const auto& [serial, entry] : journal.entries()) {
    text.append("step ").append(to_string(entry.work)).append(" ").append(entry.path).append("\n");
    for (const Rope& result : entry.results) {
      text.append("limbs");
      for (const auto& [chunk, start, size] : result.extents()) {
        text.append(" ").append(to_string(size));
        if (chunk) {
          text.append("@").append(hex_word(chunk->id)).append("+").append(to_string(start));
        } else {
          text.append("*").append(hex_word(start));
        }
      }
      text.append("\n");
    }
  }
  return text + last_line_for(text);
}

Manifest parse_manifest(std::string_view text, const std::string& name,
                        const std::function<ChunkRef(Limb, std::size_t)>& adopt) {
  ManifestReader in(text, name);
  if (!in.accept(kMagic)) throw FarError(name + " is damaged, or is not a checkpoint of bigmul's");
  // The version comes before the checksum, which a later one may change.
  const Limb version = in.number();
  if (version > kCheckpointVersion) {
    throw FarError(name + " is a checkpoint of version " + std::to_string(version) +
                   ", from a newer bigmul; this one reads up to version " +
                   std::to_string(kCheckpointVersion));
  }
  in.require(version != 0);
  in.check_sum(text);
  in.expect("\njob ");
  Manifest manifest{in.line(), {}};

  std::map<Limb, ChunkRef> chunks;
  while (in.accept("file ")) {
    const Limb id = in.number(16);
    in.expect(" ");
    const std::size_t size = in.number();
    in.expect("\n");
    in.require(size != 0 && size <= kMostRopeLimbs && !chunks.contains(id));
    chunks[id] = adopt(id, size);
  }
  while (!in.at_end()) {
    in.expect("step ");
    Journal::Entry entry{"", in.number(), {}};
    in.expect(" ");
    entry.path = in.line();
    in.require(entry.path.starts_with('/') && manifest.journal.find(entry.path) == nullptr);
    while (in.accept("limbs")) entry.results.push_back(read_rope(in, chunks));
    manifest.journal.record(std::move(entry));
  }
  return manifest;
}

}  // namespace bigmul::detail

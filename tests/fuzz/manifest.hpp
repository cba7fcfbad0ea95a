// The manifest of a checkpoint: whatever is accepted is sound, and survives being written again.
#pragma once

#include <bigmul/far.hpp>

#include "far/checkpoint/manifest.hpp"
#include "far/store/chunk_files.hpp"
#include "fuzz/check.hpp"

namespace bigmul::fuzz {

inline void check_manifest(std::string_view text) {
  const auto parse = [](std::string_view bytes) {
    return detail::parse_manifest(bytes, "it", [](Limb id, std::size_t size) {
      return std::make_shared<detail::Chunk>(detail::Chunk{id, size, 0});
    });
  };
  detail::Manifest manifest;
  try {
    manifest = parse(text);
  } catch (const FarError&) {
    return;
  }
  for (const auto& [serial, entry] : manifest.journal.entries()) {
    for (const detail::Rope& rope : entry.results) {
      for (const auto& [chunk, start, size] : rope.extents()) {
        check(!chunk || (start < chunk->size && size <= chunk->size - start),
              "an extent lies within its chunk");
      }
    }
  }
  const std::string written = format_manifest(manifest.job, manifest.journal);
  const detail::Manifest again = parse(written);
  check(format_manifest(again.job, again.journal) == written, "a manifest reads as it was written");
}

// Also with a right checksum, which a mutation would seldom get past.
inline void fuzz_manifest(std::string_view input) {
  check_manifest(input);
  check_manifest(std::string(input) + "end " + detail::hex_word(detail::text_hash(input)) + "\n");
}

}  // namespace bigmul::fuzz

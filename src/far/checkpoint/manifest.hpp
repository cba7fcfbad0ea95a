// A journal as text. docs/far.md has the format, which every later release must read.
#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "far/checkpoint/journal.hpp"

namespace bigmul::detail {

inline constexpr Limb kCheckpointVersion = 1;

struct Manifest {
  std::string job;  // one line
  Journal journal;
};

std::string format_manifest(const std::string& job, const Journal& journal);

// Calls adopt(id, size) once for each chunk. Throws FarError, which calls the text `name`, if it is
// damaged, newer, or no manifest at all.
Manifest parse_manifest(std::string_view text, const std::string& name,
                        const std::function<ChunkRef(Limb, std::size_t)>& adopt);

// FNV-1a, which any one changed byte changes.
constexpr Limb text_hash(std::string_view text) {
  Limb hash = 0xcbf29ce484222325;
  for (const char byte : text) hash = (hash ^ static_cast<unsigned char>(byte)) * 0x100000001b3;
  return hash;
}

}  // namespace bigmul::detail

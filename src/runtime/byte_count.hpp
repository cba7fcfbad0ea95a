// Sizes for people to read.
#pragma once

#include <cstdint>
#include <string>

namespace bigmul::detail {

// Such as "640 B", "1.5 kB" or "23.4 GB".
inline std::string format_bytes(std::uint64_t bytes) {
  if (bytes < 1000) return std::to_string(bytes) + " B";
  const char* prefix = "kMGTPE";
  std::uint64_t tenth = 100;
  const auto tenths = [&] { return bytes / tenth + (bytes % tenth >= tenth / 2 ? 1 : 0); };
  for (; tenths() >= 10'000; tenth *= 1000) ++prefix;
  return std::to_string(tenths() / 10) + '.' + std::to_string(tenths() % 10) + ' ' + *prefix + 'B';
}

}  // namespace bigmul::detail

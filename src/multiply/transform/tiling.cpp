#include "multiply/transform/tiling.hpp"

#include <algorithm>
#include <bit>

#include "runtime/cpu.hpp"

namespace bigmul::detail {
namespace {

// More rows would make the pieces of a tile too short to stream from memory.
constexpr unsigned kMaxRowDepth = 5;
// A tile is at least 8 leaves wide, and so a row has at least the two levels above the leaves.
constexpr unsigned kLeastTileLevels = 3;
// The least part of a tile, in one channel, that is worth a task of its own.
constexpr std::size_t kBandBytes = std::size_t{32} << 10;
constexpr std::size_t kMaxBands = 8;

}  // namespace

// A row may exceed it by one pass, which costs less than shorter segments would.
bool outgrows_near_cache(std::size_t row_bytes) { return row_bytes > 2 * near_cache_bytes(); }

// A tile of every channel should fit the near cache.
Tiling choose_tiling(const TransformShape& shape, std::size_t channel_bytes, unsigned threads,
                     bool shared) {
  const std::size_t cache_bytes = near_cache_bytes();
  const std::size_t least_tasks = threads > 1 ? 4 * threads : 1;
  Tiling tiling;

  const auto wants_more_rows = [&] {
    // Each further row is paid for in tiles, which threads need just as much.
    if (shared && tiling.rows() < least_tasks && tiling.depth + 2 <= shape.levels / 2) return true;
    return tiling.depth + 2 <= kMaxRowDepth && outgrows_near_cache(channel_bytes / tiling.rows());
  };
  while (wants_more_rows() && tiling.depth + 2 + kLeastTileLevels <= shape.levels) {
    tiling.depth += (shape.levels - tiling.depth) % 2 != 0 ? 1 : 2;
  }

  const auto wants_more_tiles = [&] {
    return tiling.tiles < least_tasks ||
           (tiling.depth != 0 && channel_bytes / tiling.tiles > cache_bytes / 4);
  };
  unsigned tile_levels = shape.levels - tiling.depth;
  for (; tile_levels > kLeastTileLevels && wants_more_tiles(); --tile_levels) tiling.tiles *= 2;
  tiling.tile_width = std::size_t{shape.leaf} << tile_levels;

  const std::size_t most_bands =
      std::min({kMaxBands, tiling.rows(), channel_bytes / tiling.tiles / kBandBytes});
  if (tiling.tiles < least_tasks && most_bands != 0) tiling.bands = std::bit_floor(most_bands);
  return tiling;
}

}  // namespace bigmul::detail

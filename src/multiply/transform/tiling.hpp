// Cutting a channel into pieces that fit the cache.
//
// Beyond the cache, each level near the root would be a trip through memory of its own. So cut the
// channel into 2^depth equal *rows*, one for each node at some depth, and stack them:
//
//                  tile 0    tile 1    tile 2
//               +---------+---------+---------+--
//       row 0   | segment | segment | segment |  ...
//       row 1   | segment | segment | segment |  ...
//       row 2   | segment | segment | segment |  ...
//       row 3   | segment | segment | segment |  ...
//
// A level above that depth pairs columns that are a whole number of rows apart, so it never leaves
// a *tile*. A level below it never leaves a row.
#pragma once

#include <cstddef>

#include "kernels/transform/table.hpp"

namespace bigmul::detail {

struct Tiling {
  unsigned depth = 0;
  std::size_t tiles = 1;
  std::size_t tile_width = 0;  // in columns
  std::size_t bands = 1;       // of rows in each tile, where the threads outnumber the tiles

  [[nodiscard]] std::size_t rows() const { return std::size_t{1} << depth; }
  [[nodiscard]] std::size_t segments() const { return rows() * tiles; }

  // Segments are numbered row by row, so a tile has the number of its first.
  [[nodiscard]] ColumnRange columns(std::size_t segment) const {
    return {segment * tile_width, tile_width};
  }
};

// Whether a channel, or a row of one, is long enough to be worth cutting up.
bool outgrows_near_cache(std::size_t row_bytes);

// `shared` says whether the threads work within one channel, rather than each on its own.
Tiling choose_tiling(const TransformShape& shape, std::size_t channel_bytes, unsigned threads,
                     bool shared);

}  // namespace bigmul::detail

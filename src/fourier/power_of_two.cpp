#include "fourier/power_of_two.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cassert>
#include <vector>

#include "fourier/sharing.hpp"
#include "runtime/cache.hpp"
#include "runtime/threads.hpp"

namespace bigmul::detail {
namespace {

// Each side of the matrix must fill the widest vector.
constexpr unsigned kLeastSideLevels = 3;
constexpr std::size_t kLeastSize = std::size_t{1} << 2 * kLeastSideLevels;
// Tables take an eighth of the data's space. Longer ones serve one transform and are not kept.
constexpr unsigned kMostCachedLevels = 24;
// From here prefetching pays.
constexpr unsigned kStreamLevels = 16;
// A tile's rows are long enough to share out the cost of their roots and to stream from memory.
constexpr std::size_t kTilePoints = 32;

// The bits of `index`, mirrored about the binary point: the angle of that node's modulus.
Turn mirrored(std::size_t index) {
  Turn angle = 0;
  for (Turn bit = Turn{1} << (kLimbBits - 1); index != 0; index /= 2, bit /= 2) {
    if (index % 2 != 0) angle |= bit;
  }
  return angle;
}

std::vector<std::uint32_t> bit_reversal(unsigned levels) {
  std::vector<std::uint32_t> places(std::size_t{1} << levels);
  for (std::size_t k = 0; k < places.size(); ++k) {
    places[k] = static_cast<std::uint32_t>(mirrored(k) >> (kLimbBits - levels));
  }
  return places;
}

std::vector<UnitRoot> roots_of_nodes(unsigned levels) {
  std::vector<UnitRoot> roots(std::size_t{3} << (levels - 2));
  for (std::size_t i = 0; i < roots.size(); ++i) {
    roots[i] = unit_root(mirrored(i / 3) / 4 * (i % 3 + 1));
  }
  return roots;
}

// Near half, and even if it can be, since passes take two levels at a time.
unsigned first_step_levels(unsigned levels) {
  return std::min((levels + 2) / 4 * 2, levels - kLeastSideLevels);
}

}  // namespace

// What the shape points to: see kernels/transform/dft/table.hpp.
struct PowerOfTwoDft::Tables {
  explicit Tables(unsigned levels) : size(std::size_t{1} << levels) {
    const unsigned first = first_step_levels(levels);
    const unsigned second = levels - first;
    const std::size_t lanes = kernels().fft.lanes;
    const std::size_t rows = std::size_t{1} << first;
    const auto power = [&](std::size_t exponent) {
      return unit_root(exponent << (kLimbBits - levels));
    };

    turns = Block((rows * lanes + size / lanes) * sizeof(UnitRoot), Tenure::lasting);
    double* const fine = turns.as<double>();
    UnitRoot* const coarse = turns.as<UnitRoot>() + rows * lanes;
    for (std::size_t k = 0; k < rows; ++k) {
      for (std::size_t lane = 0; lane < lanes; ++lane) {
        const UnitRoot root = power(lane * k);
        fine[2 * lanes * k + lane] = root.re;
        fine[2 * lanes * k + lanes + lane] = root.im;
      }
    }
    parallel_for(size >= kDftForkSize, size / rows / lanes, [&](std::size_t c) {
      for (std::size_t k = 0; k < rows; ++k) coarse[c * rows + k] = power(lanes * c * k);
    });
    node_roots = roots_of_nodes(std::max(first, second));
    first_rows = bit_reversal(first);
    second_rows = bit_reversal(second);

    const auto tree = [&](unsigned own_levels, std::size_t width) {
      return TransformShape{.leaf = static_cast<unsigned>(std::min(width, kTilePoints) / lanes),
                            .levels = own_levels,
                            .digit_bits = 0,
                            .channels = 1,
                            .roots = reinterpret_cast<const double*>(node_roots.data()),
                            .streamed = levels >= kStreamLevels};
    };
    shape = {{tree(first, size / rows), first_rows.data()},
             {tree(second, rows), second_rows.data()},
             coarse,
             fine};
    first_tiles = divide_up(size / rows, kTilePoints);
    second_tiles = divide_up(rows, kTilePoints);
  }

  [[nodiscard]] std::size_t matrix_bytes() const { return size * sizeof(Complex); }
  [[nodiscard]] std::size_t tile_bytes() const { return matrix_bytes() / first_tiles; }

  std::size_t size;
  std::size_t first_tiles;
  std::size_t second_tiles;
  Block turns;
  std::vector<UnitRoot> node_roots;
  std::vector<std::uint32_t> first_rows;
  std::vector<std::uint32_t> second_rows;
  DftShape shape{};
};

namespace {

using Tables = PowerOfTwoDft::Tables;

constinit std::array<TableCache<Tables>, kMostCachedLevels + 1> tables_by_levels;

std::shared_ptr<const Tables> tables_for(std::size_t size) {
  const auto levels = static_cast<unsigned>(std::countr_zero(size));
  const auto build = [&](const Tables* /*old*/) { return std::make_shared<const Tables>(levels); };
  if (levels > kMostCachedLevels) return build(nullptr);
  return tables_by_levels[levels].get([](const Tables& /*tables*/) { return true; }, build);
}

}  // namespace

PowerOfTwoDft::PowerOfTwoDft(std::size_t size)
    : tables_(tables_for(std::max(size, kLeastSize))),
      workers_(size >= kDftForkSize ? std::min<std::size_t>(thread_count(), tables_->first_tiles)
                                    : 1),
      space_(tables_->matrix_bytes() + workers_ * tables_->tile_bytes(), Tenure::brief) {
  assert(std::has_single_bit(size));
}

void PowerOfTwoDft::run(Points output, ConstPoints input, Exponent exponent, double scale) const {
  assert(output.size() == input.size() && std::max(input.size(), kLeastSize) == tables_->size);
  if (input.size() >= kLeastSize) return run_kernels(output, input, exponent, scale);
  // Spreading the points out between zeros only repeats their transform.
  std::array<Complex, kLeastSize> spread{};
  const std::size_t step = kLeastSize / input.size();
  for (std::size_t i = 0; i < input.size(); ++i) spread[i * step] = input[i];
  run_kernels(spread, spread, exponent, scale);
  std::copy_n(spread.begin(), output.size(), output.begin());
}

void PowerOfTwoDft::run_kernels(Points output, ConstPoints input, Exponent exponent,
                                double scale) const {
  const DftKernels& dft = kernels().dft;
  const Tables& tables = *tables_;
  std::byte* const matrix = space_.data();
  share_tiles(workers_, tables.first_tiles, [&](std::size_t worker, std::size_t tile) {
    std::byte* const space = matrix + tables.matrix_bytes() + worker * tables.tile_bytes();
    dft.first_step(tables.shape, exponent, tile, parts(input), space, matrix);
  });
  share_tiles(workers_, tables.second_tiles, [&](std::size_t /*worker*/, std::size_t tile) {
    dft.second_step(tables.shape, exponent, tile, matrix, parts(output), scale);
  });
}

}  // namespace bigmul::detail

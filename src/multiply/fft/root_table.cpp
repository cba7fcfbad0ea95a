#include "multiply/fft/root_table.hpp"

#include <algorithm>
#include <array>
#include <bit>

#include "kernels/kernel_set.hpp"
#include "kernels/transform/fft/unit_roots.hpp"
#include "runtime/cache.hpp"
#include "runtime/threads.hpp"

namespace bigmul::detail {
namespace {

constinit std::array<TableCache<RootTable>, 2> tables_by_parity;

std::size_t table_bytes(unsigned levels) {
  return root_table_position(levels, 0) * kernels().fft.column_bytes();
}

// Starts from `smaller`, if there is one.
std::shared_ptr<const RootTable> build_table(unsigned levels, const RootTable* smaller) {
  const std::size_t lanes = kernels().fft.lanes;
  const auto crown = static_cast<unsigned>(std::countr_zero(lanes));
  auto table = std::make_shared<RootTable>();
  table->levels = levels;
  table->roots = Block(table_bytes(levels), Tenure::lasting);
  const auto put = [&](std::size_t position, std::size_t lane, Turn angle) {
    const UnitRoot root = unit_root(angle);
    double* const vector = table->roots.as<double>() + 2 * lanes * position;
    vector[lane] = root.re;
    vector[lanes + lane] = root.im;
  };

  if (smaller != nullptr) {
    std::copy_n(smaller->roots.data(), table_bytes(smaller->levels), table->roots.data());
  } else {
    for (std::size_t lane = 0; lane < lanes; ++lane) put(0, lane, node_angle(crown, lane) / 2);
  }
  for (unsigned depth = smaller != nullptr ? smaller->levels : levels % 2; depth < levels;
       depth += 2) {
    constexpr unsigned kForkDepth = 12;
    parallel_for(depth >= kForkDepth, std::size_t{1} << depth, [&](std::size_t index) {
      for (std::size_t lane = 0; lane < lanes; ++lane) {
        const Turn angle = node_angle(crown + depth, lane << depth | index) / 4;
        for (std::size_t power = 1; power <= 3; ++power) {
          put(root_table_position(depth, index) + power - 1, lane, power * angle);
        }
      }
    });
  }
  return table;
}

}  // namespace

std::shared_ptr<const RootTable> root_table(unsigned levels) {
  if (table_bytes(levels) > kRootCacheBytes) return build_table(levels, nullptr);
  return tables_by_parity[levels % 2].get(
      [&](const RootTable& table) { return table.levels >= levels; },
      [&](const RootTable* smaller) { return build_table(levels, smaller); });
}

}  // namespace bigmul::detail

// Running a transform so that it seldom waits for memory.
//
// A product has three stages. *Loading* cuts each operand into digits and lays them out as columns
// (kernels/transform/table.hpp). The *walk* takes both down the tree of moduli, multiplies at the
// leaves and comes back up (kernels/transform/tree.hpp). *Storing* turns the columns into limbs.
// The NTT loads and walks once for each prime, in separate *channels* that storing combines. The
// product grows in the first operand's space; the second operand, its *partner*, is done with
// after each channel, so one channel's worth of space serves it throughout.
//
// While a channel fits the cache, that is all. Beyond it, the channel is cut into rows and tiles
// that do fit (tiling.hpp), and any number of levels takes three trips:
//
//   1. For each tile, load its segments and do the upper levels.
//   2. For each row, do the lower levels of both operands, multiply, and undo them.
//   3. For each tile, undo the upper levels and store its segments.
//
// Writing to memory normally reads it first. Far beyond the caches, the first trip avoids that by
// making each tile on a small *stage*, from which its last pass streams it to the rows. Not every
// kernel set gains: Zen 3 is five times slower at streaming parts of lines, and a Skylake Xeon
// streams even whole ones more slowly than it reads and writes them.
//
// Within a trip the tiles or rows are independent, which is also all that threads need. Only the
// carries tie segments together. So each segment is stored as if nothing were carried into it, and
// what it carries out, its *spill*, is added at the end (spills.hpp).
#include "multiply/transform/convolution.hpp"

#include <algorithm>
#include <atomic>
#include <cassert>

#include "kernels/signed_limbs.hpp"
#include "kernels/transform/digit_source.hpp"
#include "multiply/fft/bound.hpp"
#include "multiply/ntt/halves.hpp"
#include "multiply/ntt/plan.hpp"
#include "multiply/operands.hpp"
#include "multiply/transform/group_spills.hpp"
#include "multiply/transform/spills.hpp"
#include "multiply/transform/tiling.hpp"
#include "runtime/cpu.hpp"
#include "runtime/float_environment.hpp"
#include "runtime/pieces.hpp"
#include "runtime/threads.hpp"

namespace bigmul::detail {
namespace {

constexpr std::size_t kKiB = 1024;
// All channels together, from where they leave the last-level cache and prefetching pays. If
// that cache is slow, it pays as soon as a channel is cut into rows.
constexpr std::size_t kStreamBytes = 12288 * kKiB;
// One channel, from where it would leave the caches before it is read again, and is better written
// past them.
constexpr std::size_t kStageBytes = 8192 * kKiB;
// All channels together, from where threads pay.
constexpr std::size_t kForkBytes = 768 * kKiB;
// Up to here, each thread takes whole channels. That needs a partner for each, but no data changes
// cores until the end.
constexpr std::size_t kPrivateChannelBytes = 4096 * kKiB;
// From here, memory counts for more than huge pages, and the partner borrows the result's space.
constexpr std::size_t kBorrowBytes = 32768 * kKiB;
// About this much of a product's time goes into the last trip.
constexpr Limb kStoreShare = GroupCarry::kAllWork / 4;

class Convolution {
 public:
  // `roots` is null for the NTT.
  Convolution(const Plan& plan, const RootTable* roots)
      : table_(plan.table()),
        shape_(plan.shape),
        checked_(plan.transform == Transform::fft),
        channel_bytes_(shape_.length() * table_.column_bytes()),
        threads_(bytes() >= kForkBytes ? thread_count() : 1),
        fork_channels_(threads_ > 1 && shape_.channels > 1 &&
                       channel_bytes_ <= kPrivateChannelBytes),
        fork_within_(threads_ > (fork_channels_ ? shape_.channels : 1)),
        tiling_(choose_tiling(shape_, channel_bytes_, threads_, fork_within_)),
        staged_(table_.stages_tiles && channel_bytes_ >= kStageBytes && tiling_.depth >= 2 &&
                tiling_.bands == 1) {
    if (roots != nullptr) shape_.roots = roots->roots.as<double>();
    shape_.streamed =
        bytes() >= kStreamBytes || (has_slow_third_level() && outgrows_near_cache(channel_bytes_));
  }

  [[nodiscard]] std::size_t bytes() const { return shape_.channels * channel_bytes_; }
  [[nodiscard]] std::size_t partner_bytes() const {
    return fork_channels_ ? bytes() : channel_bytes_;
  }
  [[nodiscard]] std::size_t spill_bytes() const {
    return round_up(spill_count() * sizeof(SignedDoubleLimb), kCacheLine);
  }

  // Fully transforms an operand. Returns its squared norm.
  Limb transform(std::byte* columns, ConstLimbs operand) const {
    Limb squared_norm = 0;
    for_each_channel(columns, [&](Channel channel) {
      const Limb norm = load(channel, operand);
      if (checked_) squared_norm = norm;
      parallel_for(fork_within_, rows(), [&](std::size_t row) {
        table_.transform(channel, {tiling_.depth, row});
      });
    });
    return squared_norm;
  }

  struct Second {
    Partner kind;
    std::byte* columns;  // partner_bytes() of space, or bytes() of transformed data
    ConstLimbs operand;  // if it is to be loaded
    Limb squared_norm;   // if it is transformed
  };

  struct Bound {
    Limb a_squared_norm = 0;
    Limb b_squared_norm = 0;
    Verdict verdict = Verdict::exact;
  };

  // Leaves the product in `columns`, all but the levels above the rows. Stops after loading if the
  // verdict is not `enough`, and then returns nothing.
  std::optional<Bound> multiply(std::byte* columns, ConstLimbs a, const Second& second,
                                Verdict enough) const {
    const bool loads_second = second.kind == Partner::loaded;
    const bool partner_per_channel = fork_channels_ || second.kind == Partner::transformed;

    // Reading an operand from memory takes as long as the rest of loading it. The first has room
    // for all its channels from the start, so they can share that.
    const bool preloaded = staged_ && shape_.channels > 1;
    if (preloaded) load_staged(channel(columns, 0), shape_.channels, DigitSource(a));

    Bound bound;
    for_each_channel(columns, [&](Channel channel) {
      Channel partner = channel;
      if (second.kind != Partner::itself) {
        partner.columns =
            second.columns + (partner_per_channel ? channel.index * channel_bytes_ : 0);
      }
      Limb a_norm = 0;
      Limb b_norm = second.squared_norm;
      parallel_for(tiling_.bands > 1, loads_second ? 2 : 1, [&](std::size_t turn) {
        if (loads_second && turn == 0) {
          b_norm = load(partner, second.operand);
        } else if (!preloaded) {
          a_norm = load(channel, a);
        }
      });
      if (checked_) {  // the FFT has one channel, so this does not race
        if (second.kind == Partner::itself) b_norm = a_norm;
        bound = {a_norm, b_norm, fft_verdict(fft_error_growth(table_, shape_), a_norm, b_norm)};
        if (bound.verdict > enough) return;
      }
      parallel_for(fork_within_, rows(), [&](std::size_t row) {
        table_.convolve(channel, partner.columns, second.kind, {tiling_.depth, row});
        report(GroupCarry::kAllWork - kStoreShare, rows() * shape_.channels);
      });
    });
    if (bound.verdict > enough) return std::nullopt;
    return bound;
  }

  // The whole product, as for convolve. `columns` is followed by spill_bytes().
  std::optional<Overflow> multiply_and_store(Limbs result, std::byte* columns, ConstLimbs a,
                                             const Second& second) const {
    const std::optional<Bound> bound = multiply(columns, a, second, Verdict::exact_if_near);
    if (!bound) return std::nullopt;
    std::atomic<bool> strayed = false;
    const auto spills = store_segments(columns, [&](ColumnRange range, Spills out) {
      if (bound->verdict == Verdict::exact)
        return table_.store(result, shape_, columns, range, out);
      if (!table_.store_if_near(result, shape_, columns, range, out)) strayed = true;
    });
    if (strayed) return std::nullopt;
    return add_spills(result, spills, tiling_.tile_width * shape_.digit_bits / 8);
  }

  // The same for groups. The operands may lie in the result, so the verdict must come first.
  bool multiply_groups(Limbs result, const GroupCarry& carry, std::byte* columns, ConstLimbs a,
                       const Second& second) const {
    if (!multiply(columns, a, second, Verdict::exact)) return false;
    const RadixKernels& radix = kernels().radix;
    const auto spills = store_segments(columns, [&](ColumnRange range, Spills out) {
      if (checked_) return radix.store_fft(result, carry.radix, shape_, columns, range, out);
      radix.store_ntt(result, carry.radix, *carry.weights, shape_, columns, range, out);
    });
    add_group_spills(result, spills, checked_ ? tiling_.tile_width : 2 * tiling_.tile_width,
                     carry.radix);
    return true;
  }

  // From now on, tells `advance`, unless that is empty, of each row and tile as it is finished.
  void report_to(const std::function<void(Limb)>& advance) {
    if (advance) advance_ = &advance;
  }

  // Finishes what multiply left, for the NTT.
  void store_residues(Limbs result, const WordModulus& modulus, std::byte* columns) const {
    const StoreResidues store_range = kernels().store_residues;
    parallel_for(threads_ > 1, tiling_.tiles, [&](std::size_t tile) {
      ascend(columns, tile);
      for_each_segment(tile, [&](std::size_t segment) {
        store_range(result, modulus, shape_, columns, tiling_.columns(segment));
      });
    });
  }

  // Finishes what multiply left, for the FFT, without rounding.
  double rounding_error(std::byte* columns) const {
    for (std::size_t tile = 0; tile < tiling_.tiles; ++tile) ascend(columns, tile);
    return table_.rounding_error(shape_, columns);
  }

 private:
  [[nodiscard]] std::size_t rows() const { return tiling_.rows(); }
  [[nodiscard]] std::size_t spill_count() const { return table_.stripes() * tiling_.segments(); }

  // Where the threads outnumber the tiles, they share a tile in bands of rows.
  template <class Body>
  void for_each_segment(std::size_t tile, std::size_t band, const Body& body) const {
    const std::size_t band_rows = rows() / tiling_.bands;
    for (std::size_t row = band * band_rows; row < (band + 1) * band_rows; ++row) {
      body(row * tiling_.tiles + tile);
    }
  }

  template <class Body>
  void for_each_segment(std::size_t tile, const Body& body) const {
    parallel_for(tiling_.bands > 1, tiling_.bands,
                 [&](std::size_t band) { for_each_segment(tile, band, body); });
  }

  template <class Body>
  void for_each_channel(std::byte* columns, const Body& body) const {
    parallel_for(fork_channels_, shape_.channels,
                 [&](std::size_t index) { body(channel(columns, index)); });
  }

  [[nodiscard]] Channel channel(std::byte* columns, std::size_t index) const {
    return {&shape_, static_cast<unsigned>(index), columns + index * channel_bytes_};
  }

  // Loads an operand and brings it down to the rows. Returns its squared norm.
  [[nodiscard]] Limb load(Channel channel, ConstLimbs operand) const {
    const DigitSource source(operand);
    if (tiling_.depth == 0)
      return table_.load(channel, source, {0, shape_.length()}, channel.columns);
    if (staged_) return load_staged(channel, 1, source);
    std::atomic<Limb> squared_norm = 0;
    parallel_for(fork_within_, tiling_.tiles, [&](std::size_t tile) {
      parallel_for(tiling_.bands > 1, tiling_.bands, [&](std::size_t band) {
        Limb band_norm = 0;
        for_each_segment(tile, band, [&](std::size_t segment) {
          const ColumnRange range = tiling_.columns(segment);
          band_norm += table_.load(channel, source, range,
                                   channel.columns + range.begin * table_.column_bytes());
        });
        if (checked_) squared_norm += band_norm;
      });
      table_.descend(channel, tiling_.depth, tiling_.columns(tile), nullptr);
    });
    return squared_norm;
  }

  // The same for `count` channels, with each tile made on a stage that stays in cache.
  Limb load_staged(Channel first, unsigned count, const DigitSource& source) const {
    const std::size_t segment_bytes = tiling_.tile_width * table_.column_bytes();
    const Pieces pieces(tiling_.tiles, 1);
    std::atomic<Limb> squared_norm = 0;
    pieces.for_each([&](std::size_t piece) {
      const Block stage(rows() * segment_bytes, Tenure::lasting);
      Limb piece_norm = 0;
      for (std::size_t tile = pieces.begin(piece); tile < pieces.begin(piece + 1); ++tile) {
        for (unsigned i = 0; i < count; ++i) {
          const Channel to{&shape_, first.index + i, first.columns + i * channel_bytes_};
          for (std::size_t row = 0; row < rows(); ++row) {
            piece_norm += table_.load(to, source, tiling_.columns(row * tiling_.tiles + tile),
                                      stage.data() + row * segment_bytes);
          }
          table_.descend(to, tiling_.depth, tiling_.columns(tile), stage.data());
        }
      }
      squared_norm += piece_norm;
    });
    return squared_norm;
  }

  // Calls store_segment(range, spills) on every segment. Returns the spills, in the result's order.
  template <class StoreSegment>
  std::span<const SignedDoubleLimb> store_segments(std::byte* columns,
                                                   const StoreSegment& store_segment) const {
    const std::span spills(reinterpret_cast<SignedDoubleLimb*>(columns + bytes()), spill_count());
    const std::size_t segments = tiling_.segments();
    parallel_for(threads_ > 1, tiling_.tiles, [&](std::size_t tile) {
      ascend(columns, tile);
      for_each_segment(tile, [&](std::size_t segment) {
        store_segment(tiling_.columns(segment), Spills{&spills[segment], segments});
      });
      report(kStoreShare, tiling_.tiles);
    });
    return spills;
  }

  // One of `parts` equal parts of a share of the work is done.
  void report(Limb share, std::size_t parts) const {
    if (advance_ != nullptr) (*advance_)(share / parts);
  }

  void ascend(std::byte* columns, std::size_t tile) const {
    if (tiling_.depth == 0) return;
    parallel_for(tiling_.bands > 1, shape_.channels, [&](std::size_t index) {
      table_.ascend(channel(columns, index), tiling_.depth, tiling_.columns(tile));
    });
  }

  DefaultFloatEnvironment environment_;
  const TransformKernels& table_;
  TransformShape shape_;
  bool checked_;  // whether the result depends on the FFT's bound
  std::size_t channel_bytes_;
  unsigned threads_;
  bool fork_channels_;
  bool fork_within_;  // a channel
  Tiling tiling_;
  bool staged_;
  const std::function<void(Limb)>* advance_ = nullptr;
};

std::shared_ptr<const RootTable> roots_for(const Plan& plan) {
  return plan.transform == Transform::fft ? root_table(plan.shape.levels) : nullptr;
}

// The aligned start of `bytes` within `spare`, if that is worth borrowing and large enough.
std::byte* borrow_space(Limbs spare, std::size_t bytes) {
  void* start = spare.data();
  std::size_t space = spare.size_bytes();
  if (bytes < kBorrowBytes) return nullptr;
  return static_cast<std::byte*>(std::align(kCacheLine, bytes, start, space));
}

}  // namespace

std::optional<Overflow> convolve(const Plan& plan, Limbs result, ConstLimbs a, ConstLimbs b) {
  assert(a.size() < plan.wrap_size && b.size() < plan.wrap_size);
  if (plan.wrap_size >= kHalvingSize && 2 * result.size() > plan.wrap_size &&
      can_halve(plan, a.size(), b.size())) {
    return convolve_in_halves(plan, result, a, b);
  }
  TransformSpace space;
  return convolve_whole(plan, result, result, a, b, space);
}

std::optional<Overflow> convolve_whole(const Plan& plan, Limbs result, Limbs spare, ConstLimbs a,
                                       ConstLimbs b, TransformSpace& space) {
  assert(result.size() == std::min(plan.wrap_size, a.size() + b.size()));
  const auto roots = roots_for(plan);
  const Convolution convolution(plan, roots.get());
  const bool square = is_square(a, b);
  std::byte* const borrowed = borrow_space(spare, convolution.partner_bytes());
  const std::size_t own_bytes = convolution.bytes() + convolution.spill_bytes();
  std::byte* const columns =
      space.at_least(own_bytes + (square || borrowed != nullptr ? 0 : convolution.partner_bytes()));
  std::byte* const partner = borrowed != nullptr ? borrowed : columns + own_bytes;
  return convolution.multiply_and_store(
      result, columns, a, {square ? Partner::itself : Partner::loaded, partner, b, 0});
}

void convolve_residues(const Plan& plan, const WordModulus& modulus, Limbs result, ConstLimbs a,
                       ConstLimbs b) {
  assert(plan.transform == Transform::ntt && plan.shape.digit_bits == kLimbBits);
  assert(std::max({result.size(), a.size(), b.size()}) <= plan.wrap_size);
  const Convolution convolution(plan, nullptr);
  const bool square = is_square(a, b);
  const Block space(convolution.bytes() + (square ? 0 : convolution.partner_bytes()),
                    Tenure::brief);
  convolution.multiply(
      space.data(), a,
      {square ? Partner::itself : Partner::loaded, space.data() + convolution.bytes(), b, 0},
      Verdict::exact);
  convolution.store_residues(result, modulus, space.data());
}

bool convolve_groups(const Plan& plan, const GroupCarry& carry, Limbs result, ConstLimbs a,
                     ConstLimbs b) {
  const auto roots = roots_for(plan);
  Convolution convolution(plan, roots.get());
  convolution.report_to(carry.advance);
  const bool square = is_square(a, b);
  const std::size_t own_bytes = convolution.bytes() + convolution.spill_bytes();
  const Block space(own_bytes + (square ? 0 : convolution.partner_bytes()), Tenure::brief);
  return convolution.multiply_groups(
      result, carry, space.data(), a,
      {square ? Partner::itself : Partner::loaded, space.data() + own_bytes, b, 0});
}

Spectrum::Spectrum(const Plan& plan, ConstLimbs operand) : plan_(plan), roots_(roots_for(plan)) {
  assert(operand.size() < plan.wrap_size ||
         (operand.size() == plan.wrap_size && !is_negative(operand)));
  const Convolution convolution(plan_, roots_.get());
  columns_ = Block(convolution.bytes(), Tenure::lasting);
  squared_norm_ = convolution.transform(columns_.data(), operand);
}

std::optional<Overflow> Spectrum::convolve(Limbs result, ConstLimbs a) const {
  assert(result.size() <= plan_.wrap_size && a.size() < plan_.wrap_size);
  const Convolution convolution(plan_, roots_.get());
  const Block space(convolution.bytes() + convolution.spill_bytes(), Tenure::brief);
  return convolution.multiply_and_store(result, space.data(), a,
                                        {Partner::transformed, columns_.data(), {}, squared_norm_});
}

bool Spectrum::convolve_groups(const GroupCarry& carry, Limbs result, ConstLimbs a) const {
  const Convolution convolution(plan_, roots_.get());
  const Block space(convolution.bytes() + convolution.spill_bytes(), Tenure::brief);
  return convolution.multiply_groups(result, carry, space.data(), a,
                                     {Partner::transformed, columns_.data(), {}, squared_norm_});
}

std::optional<Unrounded> convolve_unrounded(const Plan& plan, ConstLimbs a, ConstLimbs b) {
  assert(plan.transform == Transform::fft);
  const auto roots = roots_for(plan);
  const Convolution convolution(plan, roots.get());
  const Block space(2 * convolution.bytes(), Tenure::brief);
  const auto bound = convolution.multiply(
      space.data(), a, {Partner::loaded, space.data() + convolution.bytes(), b, 0},
      Verdict::exact_if_near);
  if (!bound) return std::nullopt;
  return Unrounded{bound->a_squared_norm, bound->b_squared_norm, bound->verdict,
                   convolution.rounding_error(space.data())};
}

}  // namespace bigmul::detail

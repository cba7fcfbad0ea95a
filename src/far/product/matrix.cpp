// multiply/transform/convolution.cpp makes three trips through a transform, so that each tile or
// row is worked on in the cache. Here the same trips, by the same kernels, keep each in memory:
//
//   1. Gather a tile's segments of an operand, load them, and do the upper levels.
//   2. Gather a row of each operand from all the tiles, and convolve.
//   3. Gather a tile of each channel from all the rows, undo the upper levels, and store it.
//   4. Gather the stored segments in order, and add each one's spill to the next.
//
// The first two are done for one prime at a time, which halves the disk that they need. Where its
// parts are not kept, a product on ranks takes two, and so gathers its operands half as often.
//
// The upper levels use the same roots on every column of a row. So a tile, with its segments side
// by side, *is* a transform of its own, whose leaves are a quarter of a segment and are never
// reached. The kernels need only be told how many twos the absent levels have left to divide out.
//
// The product is cyclic. With K limbs, a * b = L + H B^K comes out as L + H. If H is below B^skip,
// that moves the window by at most one, so K need not be much more than half of the product.
#include "far/product/matrix.hpp"

#include <algorithm>
#include <bit>
#include <cstring>

#include "far/damage.hpp"
#include "far/linear.hpp"
#include "kernels/transform/digit_source.hpp"
#include "runtime/cpu.hpp"
#include "runtime/float_environment.hpp"
#include "runtime/threads.hpp"
#include "text/plan.hpp"

namespace bigmul::detail {
namespace {

constexpr std::size_t kSpillLimbs = 2;

class MatrixProduct {
 public:
  MatrixProduct(Runner& runner, const MatrixPlan& plan, const ProductWindow& window)
      : runner_(runner),
        window_(window),
        digits_(window.numeration),
        shape_(plan.shape),
        depth_(plan.depth),
        width_(plan.width),
        band_(plan.band) {
    if (const auto& grouping = digits_.grouping()) {
      weights_ = weights_for(grouping->radix);
      shape_.half_weights = weights_.radix_residues.data();
    }
  }

  Rope multiply() {
    const auto find_product = [&] {
      const std::vector<Rope> stored = runner_.part("segments", 2, [&] { return find_segments(); });
      return join(stored[0], runner_.limb(stored[1], 0));
    };
    return runner_.plan(name_of({shape_, depth_, width_, band_, 0}), find_product)
        .slice(window_.skip, window_.size);
  }

 private:
  [[nodiscard]] std::size_t limbs_of(std::size_t columns) const {
    return limbs_in(columns, shape_, digits_);
  }
  [[nodiscard]] std::size_t width_of(std::size_t tile) const {
    return std::min(width_, row_length_ - tile * width_);
  }
  // A *line* is one row of one stripe. The lines, in order, are the number.
  [[nodiscard]] std::size_t position_of(std::size_t line, std::size_t tile) const {
    return limbs_of(line * row_length_ + tile * width_);
  }
  [[nodiscard]] std::size_t channel_limbs() const { return shape_.length() * lanes_; }
  [[nodiscard]] Limb levels_work(unsigned levels) const { return channel_limbs() * levels / 4; }

  [[nodiscard]] TransformShape tile_shape(std::size_t tile) const {
    TransformShape shape = shape_;
    shape.leaf = static_cast<unsigned>(width_of(tile) / 4);
    shape.levels = depth_ + 2;
    shape.absent_levels = shape_.levels - shape.levels;
    return shape;
  }

  // Calls body(range) on strips of a tile that are narrow enough for the cache.
  template <class Body>
  void for_each_strip(std::size_t tile, const Body& body) const {
    constexpr std::size_t kLeastColumns = 8;
    const std::size_t cached = near_cache_bytes() / 4 / (rows_ * table_.column_bytes());
    const std::size_t step = std::bit_floor(std::max(cached, kLeastColumns));
    parallel_for(true, divide_up(width_of(tile), step), [&](std::size_t strip) {
      body(ColumnRange{strip * step, std::min(step, width_of(tile) - strip * step)});
    });
  }

  static std::byte* bytes_of(Limbs limbs) { return std::as_writable_bytes(limbs).data(); }

  // Makes the fields that the loader reads, in place.
  static ConstLimbs pack_groups(Limbs groups) {
    std::byte* const fields = bytes_of(groups);
    for (std::size_t i = 0; i < groups.size(); ++i) {
      const Limb group = groups[i];
      std::memcpy(fields + i * kGroupFieldBytes, &group, sizeof group);
    }
    return groups.first(divide_up(groups.size() * kGroupFieldBytes, sizeof(Limb)));
  }

  // The first trip, for the primes in [first, end). A tile has their channels in turn. For the last
  // prime, each tile notes its cast.
  PassResult descend(const char* name, const Rope& operand, unsigned first, unsigned end) {
    const auto input = [&](std::size_t tile) {
      Rope segments;
      for (std::size_t line = 0; line == 0 || position_of(line, tile) < operand.size(); ++line) {
        segments.append(operand, position_of(line, tile), limbs_of(width_of(tile)));
      }
      return segments;
    };
    const auto compute = [&](std::size_t tile, const Buffer<Limb>& segments) {
      const DefaultFloatEnvironment environment;
      const TransformShape shape = tile_shape(tile);
      const std::size_t size = shape.length() * lanes_;
      TaskOutput output{Buffer<Limb>((end - first) * size),
                        (end - first) * size,
                        {end == shape_.channels ? digits_.cast(segments.span()) : 0}};
      const DigitSource source(digits_.grouping() ? pack_groups(segments.span()) : segments.span());
      for_each_strip(tile, [&](ColumnRange strip) {
        for (unsigned prime = first; prime < end; ++prime) {
          const Limbs own = output.storage.span().subspan((prime - first) * size);
          const Channel channel{&shape, prime, bytes_of(own)};
          for (std::size_t row = 0; row < rows_; ++row) {
            const std::size_t begin = row * width_of(tile) + strip.begin;
            table_.load(channel, source, {begin, strip.count},
                        channel.columns + begin * table_.column_bytes());
          }
          table_.descend(channel, depth_, strip, nullptr);
        }
      });
      return output;
    };
    return runner_.run({tiles_, Footprint::stream, operand.size(), (end - first) * channel_limbs(),
                        (end - first) * levels_work(depth_ + 6), input, compute, name});
  }

  // The tiles of one of the `count` channels that the first trip made.
  [[nodiscard]] Rope channel_among(const Rope& tiles, std::size_t index, std::size_t count) const {
    Rope channel;
    for (std::size_t tile = 0; tile < tiles_; ++tile) {
      channel.append(tiles, (count * tile * width_ + index * width_of(tile)) * rows_ * lanes_,
                     width_of(tile) * rows_ * lanes_);
    }
    return channel;
  }

  // The second trip. For a square there is no partner.
  Rope convolve(const Rope& tiles, const Rope* partner, unsigned prime) {
    const std::size_t band_limbs = band_ * row_length_ * lanes_;
    const auto input = [&](std::size_t band) {
      Rope rows;
      for (const Rope* const operand : {&tiles, partner}) {
        for (std::size_t i = 0; operand != nullptr && i < band_ * tiles_; ++i) {
          const std::size_t row = band * band_ + i / tiles_;
          const std::size_t tile = i % tiles_;
          rows.append(*operand, (tile * width_ * rows_ + row * width_of(tile)) * lanes_,
                      width_of(tile) * lanes_);
        }
      }
      return rows;
    };
    const auto compute = [&](std::size_t band, Buffer<Limb> rows) {
      const DefaultFloatEnvironment environment;
      const Channel channel{&shape_, prime, bytes_of(rows.span()), band * band_ * row_length_};
      parallel_for(true, band_, [&](std::size_t i) {
        table_.convolve(channel, bytes_of(rows.span().last(band_limbs)),
                        partner != nullptr ? Partner::loaded : Partner::itself,
                        {depth_, band * band_ + i});
      });
      return TaskOutput{std::move(rows), band_limbs};
    };
    const unsigned operands = partner != nullptr ? 2 : 1;
    return runner_
        .run({rows_ / band_, Footprint::stream, operands * channel_limbs(), channel_limbs(),
              (operands + 1) * levels_work(shape_.levels - depth_), input, compute, "rows"})
        .limbs;
  }

  // Returns the rows of the channels in [first, end), and with the last the cast that the product
  // must have.
  std::vector<Rope> find_channels(unsigned first, unsigned end) {
    const auto cast_of = [&](const PassResult& tiles) {
      DoubleLimb sum = 0;
      for (const Receipt& receipt : tiles.receipts) sum += receipt.notes[0];
      return digits_.reduce(sum);
    };
    const bool square = window_.a == window_.b;
    const PassResult a = descend("a", window_.a, first, end);
    const PassResult b = square ? a : descend("b", window_.b, first, end);
    Rope rows;
    for (unsigned prime = first; prime < end; ++prime) {
      const Rope partner = channel_among(b.limbs, prime - first, end - first);
      rows.append(convolve(channel_among(a.limbs, prime - first, end - first),
                           square ? nullptr : &partner, prime));
    }
    return {rows, Rope::filled(1, digits_.reduce(DoubleLimb{cast_of(a)} * cast_of(b)))};
  }

  [[nodiscard]] std::size_t stored_limbs(std::size_t tile) const {
    return limbs_of(width_of(tile)) + kSpillLimbs;
  }

  // Turns a tile of every channel into a segment for each line, each followed by its spill.
  [[nodiscard]] TaskOutput store_tile(std::size_t tile, Limbs channels) const {
    const DefaultFloatEnvironment environment;
    const TransformShape shape = tile_shape(tile);
    for_each_strip(tile, [&](ColumnRange strip) {
      for (unsigned prime = 0; prime < shape.channels; ++prime) {
        const Limbs own = channels.subspan(prime * shape.length() * lanes_);
        table_.ascend({&shape, prime, bytes_of(own)}, depth_, strip);
      }
    });

    const std::size_t size = limbs_of(width_of(tile));
    Buffer<Limb> storage(lines_ * stored_limbs(tile));
    const Limbs segments = storage.span().first(lines_ * size);
    std::vector<SignedDoubleLimb> spills(lines_);
    parallel_for(true, rows_, [&](std::size_t row) {
      const ColumnRange range{row * width_of(tile), width_of(tile)};
      const Spills out{&spills[row], rows_};
      if (const auto& grouping = digits_.grouping()) {
        kernels().radix.store_ntt(segments, grouping->radix, weights_, shape, bytes_of(channels),
                                  range, out);
      } else {
        table_.store(segments, shape, bytes_of(channels), range, out);
      }
    });
    for (std::size_t line = lines_; line-- != 0;) {
      const Limbs place = storage.span().subspan(line * stored_limbs(tile), stored_limbs(tile));
      std::memmove(place.data(), &segments[line * size], size * sizeof(Limb));
      std::memcpy(&place[size], &spills[line], sizeof spills[line]);
    }
    return {std::move(storage), lines_ * stored_limbs(tile)};
  }

  // The first three trips. Returns the stored tiles, and the cast that they must have.
  std::vector<Rope> find_segments() {
    Rope rows;
    Rope cast;
    // A part must mean the same under any budget.
    const unsigned step = runner_.keeps_parts() ? 1 : runner_.budget().primes_at_once;
    for (unsigned prime = 0; prime < shape_.channels; prime += step) {
      const std::vector<Rope> found = runner_.part(step_name("channel", {prime}), 2, [&] {
        return find_channels(prime, std::min(prime + step, shape_.channels));
      });
      rows.append(found[0]);
      cast = found[1];
    }
    const auto input = [&](std::size_t tile) {
      Rope channels;
      for (std::size_t row = 0; row < shape_.channels * rows_; ++row) {
        channels.append(rows, (row * row_length_ + tile * width_) * lanes_,
                        width_of(tile) * lanes_);
      }
      return channels;
    };
    const auto compute = [&](std::size_t tile, const Buffer<Limb>& channels) {
      return store_tile(tile, channels.span());
    };
    return {runner_
                .run({tiles_, Footprint::stream, rows.size(), position_of(lines_, 0),
                      shape_.channels * levels_work(depth_ + 12), input, compute, "tiles"})
                .limbs,
            cast};
  }

  // The fourth trip. No coefficient is negative, so the lines above the product are all zero.
  Rope join(const Rope& stored, Limb expected_cast) {
    const std::size_t lines =
        std::min(lines_, divide_up(window_.a.size() + window_.b.size(), limbs_of(row_length_)));
    const std::size_t size = position_of(lines, 0);
    const Cut cut{lines * tiles_, std::min(lines * tiles_, runner_.budget().stream_tasks(size, 2))};
    const auto input = [&](std::size_t i) {
      Rope segments;
      for (std::size_t segment = cut.begin(i); segment < cut.begin(i + 1); ++segment) {
        const std::size_t tile = segment % tiles_;
        segments.append(stored,
                        tile * lines_ * stored_limbs(0) + segment / tiles_ * stored_limbs(tile),
                        stored_limbs(tile));
      }
      return segments;
    };
    const auto compute = [&](std::size_t i, Buffer<Limb> segments) {
      const Limb* next = segments.span().data();
      std::size_t done = 0;
      SignedDoubleLimb carry = 0;
      for (std::size_t segment = cut.begin(i); segment < cut.begin(i + 1); ++segment) {
        const Limbs limbs = segments.span().subspan(done, limbs_of(width_of(segment % tiles_)));
        SignedDoubleLimb spill = 0;
        std::memcpy(&spill, next + limbs.size(), sizeof spill);
        std::memmove(limbs.data(), next, limbs.size_bytes());
        carry = digits_.add(limbs, carry) + spill;
        next += limbs.size() + kSpillLimbs;
        done += limbs.size();
      }
      const Limb cast = digits_.reduce(DoubleLimb{digits_.cast(segments.span().first(done))} +
                                       digits_.reduce(static_cast<DoubleLimb>(carry)));
      return TaskOutput{std::move(segments), done, carry_notes(carry, cast)};
    };
    const PassResult ranges =
        runner_.run({cut.count, Footprint::stream, size, size, size, input, compute, "join"});
    DoubleLimb cast = 0;
    for (const Receipt& receipt : ranges.receipts) cast += receipt.notes[2];
    require_sound(digits_.reduce(cast) == expected_cast, "a product");
    return carry_through(runner_, ranges, digits_);
  }

  Runner& runner_;
  const ProductWindow& window_;
  const Numeration& digits_;
  const TransformKernels& table_ = kernels().ntt;
  RadixWeights weights_{};
  TransformShape shape_;
  unsigned depth_;
  std::size_t width_;
  std::size_t band_;
  std::size_t lanes_ = table_.stripes();
  std::size_t rows_ = std::size_t{1} << depth_;
  std::size_t lines_ = lanes_ * rows_;
  std::size_t row_length_ = shape_.length() >> depth_;
  std::size_t tiles_ = divide_up(row_length_, width_);
};

}  // namespace

Rope multiply_as_matrix(Runner& runner, const MatrixPlan& plan, const ProductWindow& window) {
  return MatrixProduct(runner, plan, window).multiply();
}

}  // namespace bigmul::detail

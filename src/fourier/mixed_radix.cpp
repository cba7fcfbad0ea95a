// Decimation in time. If Y_j is the transform of points j, j + p, j + 2p, ... of n = p s, then
//
//   X[k + s t] = sum over j of (Y_j[k] exp(-2 pi i j k / n)) exp(-2 pi i j t / p),
//
// which for each k is one butterfly of p points. Taking out the odd primes so, one at a time,
// leaves transforms whose length is a power of two, or else the last prime. These leaves are done
// first, each into its place in scratch, and then a pass for each prime joins them.
#include "fourier/mixed_radix.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cassert>

#include "fourier/butterflies.hpp"
#include "fourier/length_cache.hpp"
#include "fourier/sharing.hpp"

namespace bigmul::detail {
namespace {

// Passes go block by block while a block and its roots stay in the second-level cache.
constexpr std::size_t kMostBlockPoints = std::size_t{1} << 14;

// Leaves [first, end) of places.size(). Leaf r takes every places.size()th point from the rth.
using LeafLoop = void(Complex* leaves, const Complex* input, std::span<const std::size_t> places,
                      std::size_t first, std::size_t end, double scale);

// Butterflies [first, end) of a pass that joins transforms of `part` points. `to` may be `from`.
using PassLoop = void(Complex* to, const Complex* from, const SpreadRoot* roots, std::size_t part,
                      std::size_t first, std::size_t end);

template <std::size_t N>
void leaf_loop(Complex* leaves, const Complex* input, std::span<const std::size_t> places,
               std::size_t first, std::size_t end, double scale) {
  for (std::size_t r = first; r < end; ++r) {
    std::array<Pair, N> x;
    BIGMUL_PRAGMA(GCC unroll 32)
    for (std::size_t j = 0; j < N; ++j) x[j] = load_pair(input + r + j * places.size());
    butterfly(x);
    Complex* const leaf = leaves + places[r];
    BIGMUL_PRAGMA(GCC unroll 32)
    for (std::size_t k = 0; k < N; ++k) store_pair(leaf + k, x[k] * scale);
  }
}

template <std::size_t P>
void pass_loop(Complex* to, const Complex* from, const SpreadRoot* roots, std::size_t part,
               std::size_t first, std::size_t end) {
  std::size_t k = first % part;
  std::size_t at = (first - k) * P + k;
  for (std::size_t left = end - first; left != 0; --left) {
    std::array<Pair, P> x;
    x[0] = load_pair(from + at);
    BIGMUL_UNROLL
    for (std::size_t j = 1; j < P; ++j) {
      x[j] = times(load_pair(from + at + j * part), roots[(P - 1) * k + j - 1]);
    }
    butterfly(x);
    BIGMUL_UNROLL
    for (std::size_t t = 0; t < P; ++t) store_pair(to + at + t * part, x[t]);
    ++at;
    if (++k == part) {
      k = 0;
      at += (P - 1) * part;
    }
  }
}

struct Radix {
  std::size_t prime;
  LeafLoop* leaf;
  PassLoop* pass;
};

template <std::size_t... P>
constexpr std::array kRadicesOf = {Radix{P, leaf_loop<P>, pass_loop<P>}...};

constexpr auto kRadices = kRadicesOf<13, 11, 7, 5, 3>;

// For 2, 4, 8, ... points. Longer leaves go to PowerOfTwoDft.
constexpr std::array kEvenLeaves = {leaf_loop<2>, leaf_loop<4>, leaf_loop<8>, leaf_loop<16>,
                                    leaf_loop<32>};

}  // namespace

struct MixedRadixDft::Plan {
  struct Pass {
    Radix radix;
    std::size_t part;
    const SpreadRoot* roots;  // exp(-2 pi i j k / (p part)), for each k < part and then 0 < j < p
  };

  explicit Plan(std::size_t n) : length(n), leaf_size(n & -n), roots(n) {
    const auto levels = static_cast<std::size_t>(std::countr_zero(n));
    if (levels != 0 && levels <= kEvenLeaves.size()) leaf = kEvenLeaves[levels - 1];
    std::size_t part = leaf_size;
    for (const Radix& radix : kRadices) {
      for (; n / part % radix.prime == 0; part *= radix.prime) {
        if (part == 1) {
          leaf_size = radix.prime;
          leaf = radix.leaf;
        } else {
          add_pass(radix, part);
        }
      }
    }
    assert(part == n);
  }

  void add_pass(const Radix& radix, std::size_t part) {
    const std::size_t p = radix.prime;
    const std::span own =
        roots.span().subspan(part, (p - 1) * part);  // up to the next pass's `part`
    parallel_for(own.size() >= kDftForkSize, p - 1, [&](std::size_t j) {
      for (std::size_t k = 0; k < part; ++k) {
        own[(p - 1) * k + j] = spread(clockwise_root((j + 1) * k, p * part));
      }
    });
    passes.push_back({radix, part, own.data()});

    std::vector<std::size_t> joined(p * places.size());
    for (std::size_t r = 0; r < joined.size(); ++r) joined[r] = r % p * part + places[r / p];
    places = std::move(joined);
  }

  std::size_t length;
  std::size_t leaf_size;
  LeafLoop* leaf = nullptr;
  std::vector<std::size_t> places = {0};  // where each leaf starts
  std::vector<Pass> passes;
  Buffer<SpreadRoot> roots;
};

namespace {
constinit LengthCache<MixedRadixDft::Plan> plans;
}

bool MixedRadixDft::takes(std::size_t size) {
  for (const Radix& radix : kRadices) {
    while (size % radix.prime == 0) size /= radix.prime;
  }
  return std::has_single_bit(size);
}

MixedRadixDft::MixedRadixDft(std::size_t size)
    : plan_(plans.get(size)), workers_(size >= kDftForkSize ? thread_count() : 1), space_(size) {
  if (plan_->leaf != nullptr) return;
  // A leaf that is long enough uses the threads itself.
  const std::size_t count = plan_->leaf_size >= kDftForkSize ? 1 : workers_;
  while (leaf_dfts_.size() < count) leaf_dfts_.emplace_back(plan_->leaf_size);
}

void MixedRadixDft::run(Points output, ConstPoints input, Exponent exponent, double scale) const {
  assert(output.size() == plan_->length && input.size() == plan_->length);
  if (plan_->passes.empty()) {
    transform_leaves(output, input, scale);
  } else {
    transform_leaves(space_.span(), input, scale);
    join_leaves(output, space_.span());
  }
  if (exponent == Exponent::positive) negate_frequencies(output);
}

// In the order of their inputs, so that neighbouring leaves share cache lines.
void MixedRadixDft::transform_leaves(Points leaves, ConstPoints input, double scale) const {
  const Plan& plan = *plan_;
  const std::size_t count = plan.places.size();
  if (plan.leaf != nullptr) {
    share_runs(workers_, count, [&](std::size_t /*worker*/, std::size_t first, std::size_t end) {
      plan.leaf(leaves.data(), input.data(), plan.places, first, end, scale);
    });
    return;
  }
  share_tiles(leaf_dfts_.size(), count, [&](std::size_t worker, std::size_t r) {
    const Points leaf = leaves.subspan(plan.places[r], plan.leaf_size);
    for (std::size_t j = 0; j < leaf.size(); ++j) leaf[j] = input[r + j * count];
    leaf_dfts_[worker].run(leaf, leaf, Exponent::negative, scale);
  });
}

void MixedRadixDft::join_leaves(Points output, Points leaves) const {
  using Pass = Plan::Pass;
  const std::vector<Pass>& passes = plan_->passes;
  const auto run = [&](const Pass& pass, std::size_t first, std::size_t end) {
    Complex* const to = (&pass == &passes.back() ? output : leaves).data();
    pass.radix.pass(to, leaves.data(), pass.roots, pass.part, first, end);
  };
  const auto outer = std::ranges::find_if(
      passes, [](const Pass& pass) { return pass.radix.prime * pass.part > kMostBlockPoints; });
  const std::size_t block = outer == passes.end() ? leaves.size() : outer->part;
  share_tiles(workers_, leaves.size() / block, [&](std::size_t /*worker*/, std::size_t index) {
    for (const Pass& pass : std::span(passes.begin(), outer)) {
      const std::size_t butterflies = block / pass.radix.prime;
      run(pass, index * butterflies, (index + 1) * butterflies);
    }
  });
  for (const Pass& pass : std::span(outer, passes.end())) {
    share_runs(
        workers_, leaves.size() / pass.radix.prime,
        [&](std::size_t /*worker*/, std::size_t first, std::size_t end) { run(pass, first, end); });
  }
}

}  // namespace bigmul::detail

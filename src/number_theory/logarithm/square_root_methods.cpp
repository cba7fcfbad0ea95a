#include "number_theory/logarithm/square_root_methods.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <random>
#include <vector>

#include "number_theory/reduced_ring.hpp"
#include "runtime/threads.hpp"

namespace bigmul::detail {
namespace {

// Exponents by the hashes of their powers. A slot holds half of a hash, and the exponent plus one.
class ExponentTable {
 public:
  static constexpr std::size_t kBytesForEach = 2 * sizeof(Limb);
  static constexpr std::size_t kMaxCount = low_mask(32);

  explicit ExponentTable(std::size_t count) : memory_(2 * count), slots_(memory_.limbs()) {
    assign(slots_, {});
  }

  void prefetch(Limb hash) const { __builtin_prefetch(&slots_[home(hash)]); }

  void insert(Limb hash, std::uint64_t exponent) {
    std::size_t i = home(hash);
    while (slots_[i] != 0) i = after(i);
    slots_[i] = hash << 32 | (exponent + 1);
  }

  // Whether holds(exponent) for one of those that may have been inserted with this hash.
  template <class Predicate>
  [[nodiscard]] bool any(Limb hash, const Predicate& holds) const {
    for (std::size_t i = home(hash); slots_[i] != 0; i = after(i)) {
      if (slots_[i] >> 32 == (hash & kMaxCount) && holds((slots_[i] & kMaxCount) - 1)) return true;
    }
    return false;
  }

 private:
  [[nodiscard]] std::size_t home(Limb hash) const {
    return high_limb(DoubleLimb{hash} * slots_.size());
  }
  [[nodiscard]] std::size_t after(std::size_t i) const {
    return i + 1 == slots_.size() ? 0 : i + 1;
  }

  ScratchLimbs memory_;
  Limbs slots_;
};

// Whether holds(i, hash of first * ratio^i) for some i < count, trying them in order. Each thread
// hashes a run of the powers, and then the caller's takes them to the table.
template <class Predicate>
bool any_power(const ReducedRing& ring, Integer first, const Integer& ratio, std::uint64_t count,
               const ExponentTable& table, Search& search, const Predicate& holds) {
  constexpr std::size_t kPrefetchDistance = 16;
  const Integer& m = ring.modulus();
  const std::uint64_t ticks = product_ticks(m);
  const std::size_t run = std::min(count, kTicksPerReport / 16 / ticks + 16);
  const Integer leap = run < count ? pow_mod(ratio, run, m) : 1;
  std::vector<Integer> starts;
  std::vector<Limb> hashes;
  for (std::uint64_t done = 0; done < count; done += hashes.size()) {
    hashes.resize(std::min<std::uint64_t>(count - done, run * thread_count()));
    starts.resize(divide_up(hashes.size(), run));
    for (Integer& start : starts) start = std::exchange(first, first * leap % m);
    parallel_for(true, starts.size(), [&](std::size_t task) {
      const Elements elements(ring, 2);
      ring.enter(elements[0], starts[task]);
      ring.enter(elements[1], ratio);
      for (std::size_t i = task * run; i < std::min((task + 1) * run, hashes.size()); ++i) {
        hashes[i] = ReducedRing::hash(elements[0]);
        ring.multiply(elements[0], elements[0], elements[1]);
      }
    });
    for (std::size_t i = 0; i < hashes.size(); ++i) {
      search.spend(1, ticks);
      if (i + kPrefetchDistance < hashes.size()) table.prefetch(hashes[i + kPrefetchDistance]);
      if (holds(done + i, hashes[i])) return true;
    }
  }
  return false;
}

Limb hash_of(const ReducedRing& ring, const Integer& residue) {
  const Elements element(ring, 1);
  ring.enter(element[0], residue);
  return ReducedRing::hash(element[0]);
}

std::uint64_t saturated(const Integer& count) {
  return count.fits<std::uint64_t>() ? count.to<std::uint64_t>() : ~std::uint64_t{0};
}

std::size_t baby_steps(const Integer& bound, const Search& search) {
  return std::min<std::uint64_t>({saturated(isqrt(bound)), ExponentTable::kMaxCount,
                                  search.max_table_bytes() / ExponentTable::kBytesForEach});
}

// Pollard's rho (1978), on threads as van Oorschot and Wiener (1999) run it.
//
// Walker w starts at value^(w + 1). At each step it is multiplied by one of a few powers of the
// base, which its own hash chooses. So two walkers that meet, as some do after 1.25 sqrt(q) steps
// in all, stay together. That is noticed at the next *mark*, a point whose hash ends in enough
// zeros, and gives an equation for the logarithm. Marks are so rare that there are only some
// thousands.
class RhoWalk {
 public:
  RhoWalk(const Integer& value, const Integer& base, const Integer& m, const Integer& q)
      : value_(value),
        base_(base),
        q_(q),
        ring_(m),
        mark_bits_(
            static_cast<unsigned>(std::clamp<std::uint64_t>(q.bit_length() / 2, 13, 60) - 12)),
        jumps_(ring_, kJumps),
        places_(ring_, kPacks * kPackSize) {
    std::mt19937_64 random;
    for (std::size_t i = 0; i < kJumps; ++i) {
      lengths_[i] = random();
      ring_.enter(jumps_[i], pow_mod(base, lengths_[i], m));
    }
    Integer start = 1;
    for (std::size_t walker = 0; walker < kPacks * kPackSize; ++walker) {
      start = start * value % m;
      ring_.enter(places_[walker], start);
    }
  }

  Integer run(Search& search) {
    const std::uint64_t ticks = product_ticks(ring_.modulus());
    const std::uint64_t steps =
        std::min(Limb{4} << mark_bits_, 4 * kTicksPerReport / (kPacks * kPackSize * ticks) + 1);
    std::map<Limb, Mark> seen;  // libc++ sizes a hash table in floating point
    for (;;) {
      search.spend(kPacks * kPackSize * steps, ticks);
      std::array<std::vector<Mark>, kPacks> marks;
      parallel_for(true, kPacks, [&](std::size_t pack) { marks[pack] = advance(pack, steps); });
      for (const std::vector<Mark>& of_pack : marks) {
        for (const Mark& mark : of_pack) {
          const Mark& earlier = seen.try_emplace(mark.hash, mark).first->second;
          if (std::optional<Integer> x = solve(mark, earlier)) return std::move(*x);
        }
      }
    }
  }

 private:
  static constexpr unsigned kJumpBits = 6;
  static constexpr std::size_t kJumps = std::size_t{1} << kJumpBits;
  static constexpr std::size_t kPacks = 32;
  static constexpr std::size_t kPackSize = 4;  // walkers that take turns, so their products overlap

  struct Mark {
    Limb hash;
    std::size_t walker;
    DoubleLimb distance;  // the point is value^(walker + 1) base^distance
  };

  // It works on copies, as its neighbours' data share its cache lines.
  std::vector<Mark> advance(std::size_t pack, std::uint64_t steps) {
    const std::size_t first = pack * kPackSize;
    const Elements places(ring_, kPackSize);
    std::array<DoubleLimb, kPackSize> distances = distances_[pack];
    for (std::size_t i = 0; i < kPackSize; ++i) assign(places[i], places_[first + i]);
    const Limb mark_mask = low_mask(mark_bits_);
    std::vector<Mark> marks;
    for (std::uint64_t step = 0; step < steps; ++step) {
      for (std::size_t i = 0; i < kPackSize; ++i) {
        const Limb hash = ReducedRing::hash(places[i]);
        if ((hash & mark_mask) == 0) marks.push_back({hash, first + i, distances[i]});
        const std::size_t jump = hash >> (kLimbBits - kJumpBits);
        ring_.multiply(places[i], places[i], jumps_[jump]);
        distances[i] += lengths_[jump];
      }
    }
    for (std::size_t i = 0; i < kPackSize; ++i) assign(places_[first + i], places[i]);
    distances_[pack] = distances;
    return marks;
  }

  // Nothing if they are one walker's, or if only the hashes are equal.
  [[nodiscard]] std::optional<Integer> solve(const Mark& a, const Mark& b) const {
    if (a.walker == b.walker) return std::nullopt;
    Integer x =
        mod((Integer(b.distance) - a.distance) * *invert_mod(Integer(a.walker) - b.walker, q_), q_);
    if (pow_mod(base_, x, ring_.modulus()) != value_) return std::nullopt;
    return x;
  }

  const Integer& value_;
  const Integer& base_;
  const Integer& q_;
  ReducedRing ring_;
  unsigned mark_bits_;
  Elements jumps_;
  std::array<Limb, kJumps> lengths_{};  // the exponents of the jumps
  Elements places_;
  std::array<std::array<DoubleLimb, kPackSize>, kPacks> distances_{};
};

}  // namespace

// With s babies base^j in a table, the giant value / base^(i s) is one of them if x = i s + j. The
// babies differ, so the first giant to be found gives the least x. A hash only proposes an answer.
std::optional<Integer> log_by_steps(const Integer& value, const Integer& base, const Integer& m,
                                    const Integer& bound, Search& search) {
  search.begin("baby steps and giant steps", (bound - 1).bit_length());
  const ReducedRing ring(m);
  std::optional<Integer> found;
  const auto solves = [&](const Integer& x) {
    if (pow_mod(base, x, m) == value) found = x;
    return found.has_value();
  };

  const std::size_t babies = baby_steps(bound, search);
  ExponentTable table(babies);
  const Limb value_hash = hash_of(ring, value);
  const Limb one_hash = hash_of(ring, 1);
  const auto ends_among_babies = [&](std::uint64_t j, Limb hash) {
    table.insert(hash, j);
    return (hash == value_hash && solves(j)) ||
           (hash == one_hash && j != 0 && pow_mod(base, j, m) == 1);
  };
  if (any_power(ring, 1, base, babies, table, search, ends_among_babies)) return found;

  // If the giants are too many to count, the effort runs out before they do.
  const std::uint64_t giants = saturated((bound - 1) / babies + 1);
  any_power(ring, value, pow_mod(base, -Integer(babies), m), giants, table, search,
            [&](std::uint64_t i, Limb hash) {
              return table.any(hash,
                               [&](std::uint64_t j) { return solves(Integer(i) * babies + j); });
            });
  return found && *found < bound ? found : std::nullopt;
}

std::uint64_t effort_of_steps(const Integer& bound, const Search& search) {
  const std::size_t babies = baby_steps(bound, search);
  return saturated(bound / babies + babies);
}

Integer log_in_prime_order(const Integer& value, const Integer& base, const Integer& m,
                           const Integer& q, Search& search) {
  // The smallest table allowed is enough up to here, and rho has by then repaid its setting up.
  constexpr std::uint64_t kMaxStepsBits = 32;
  if (q.bit_length() <= kMaxStepsBits) return log_by_steps(value, base, m, q, search).value();
  search.begin("Pollard's rho for logarithms", q.bit_length());
  return RhoWalk(value, base, m, q).run(search);
}

}  // namespace bigmul::detail

// The half-gcd: steps found on the leading half of a pair, by recursion, remove a quarter of it,
// and are applied to the rest by a few products. lehmer.hpp has the lemma that makes them valid.
#include "number_theory/euclid.hpp"

#include <algorithm>
#include <array>
#include <cassert>
#include <optional>
#include <span>
#include <utility>

#include "integer/access.hpp"
#include "number_theory/binary_gcd.hpp"
#include "number_theory/lehmer.hpp"
#include "number_theory/thresholds.hpp"
#include "runtime/threads.hpp"

namespace bigmul::detail {
namespace {

// Two positive numbers under reduction, or a row of a matrix.
struct Pair {
  Integer first;
  Integer second;

  [[nodiscard]] std::size_t size() const {
    return std::max(first.limbs().size(), second.limbs().size());
  }
  [[nodiscard]] std::uint64_t bit_length() const {
    return std::max(first.bit_length(), second.bit_length());
  }
};

using Matrix = std::array<Pair, 2>;

Matrix identity() { return {Pair{1, 0}, Pair{0, 1}}; }

// Products by entries of this many limbs are worth a thread each.
constexpr std::size_t kForkSize = 1000;

// row = row * m. A row of the identity needs no products.
void multiply_row(Pair& row, const Matrix& m) {
  if (row.size() == 1 && row.first + row.second == 1) {
    row = m[row.first ? 0 : 1];
    return;
  }
  Pair product;
  parallel_invoke(
      m[0].size() >= kForkSize,
      [&] { product.first = row.first * m[0].first + row.second * m[1].first; },
      [&] { product.second = row.first * m[0].second + row.second * m[1].second; });
  row = std::move(product);
}

// A pair's limbs, padded to one size, for changing in place. They are committed on destruction.
class PairLimbs {
 public:
  PairLimbs(Pair& pair, std::size_t capacity)
      : pair_(pair),
        size_(pair.size()),
        first_(edit_limbs(pair.first, capacity)),
        second_(edit_limbs(pair.second, capacity)) {}
  PairLimbs(const PairLimbs&) = delete;
  PairLimbs& operator=(const PairLimbs&) = delete;
  ~PairLimbs() {
    commit(pair_.first, size_, false);
    commit(pair_.second, size_, false);
  }

  [[nodiscard]] Limbs first() const { return first_.first(size_); }
  [[nodiscard]] Limbs second() const { return second_.first(size_); }

  void take(const LimbMatrix& m) {
    take_steps(first(), second(), m);
    trim();
  }

  void record(const LimbMatrix& m) {
    assert(size_ < first_.size());
    ++size_;
    record_steps(first(), second(), m);
    trim();
  }

 private:
  // Steps change the size by at most a limb.
  void trim() { size_ -= (first_[size_ - 1] | second_[size_ - 1]) == 0 ? 1U : 0U; }

  Pair& pair_;
  std::size_t size_;
  Limbs first_;
  Limbs second_;
};

// Takes steps on a pair while both stay at least 2^floor, and multiplies `rows` by their matrix.
// With a floor of zero it ends when one number divides the other. Otherwise it may stop a few bits
// short, since the caller will go on anyway.
template <class Observer>
class Reduction {
 public:
  Reduction(Pair& pair, std::uint64_t floor, std::span<Pair> rows, Observer& observer)
      : pair_(pair), floor_(floor), rows_(rows), observer_(observer) {
    assert(rows.size() <= 2);
  }

  // Also stops once neither has more than `enough_limbs`.
  void run(std::size_t enough_limbs = 0) {
    enough_limbs_ = enough_limbs;
    if (std::min(pair_.first.bit_length(), pair_.second.bit_length()) <= floor_) return;
    while (!close_enough()) {
      const std::uint64_t excess = pair_.bit_length() - floor_;
      if (pair_.size() >= number_theory_thresholds().half_gcd && excess > kLehmerExcess) {
        // Leading bits shrink by half. A little over `floor` of them halve the usual excess.
        const std::uint64_t most = std::max(floor_ + 4 * kSlack, pair_.bit_length() / 2);
        if (reduce_leading(std::min(2 * excess, most))) continue;
      } else if (floor_ == 0 && !rows_.empty() && rows_[0].size() > 2 * pair_.size() + 8) {
        // A long row is better multiplied once than passed over for every limb.
        reduce_whole();
        return;
      } else {
        lehmer();
        if (close_enough()) return;
      }
      if (!divide()) return;
    }
  }

 private:
  static constexpr std::uint64_t kSlack = 32;
  static constexpr std::uint64_t kLehmerExcess = 4 * kLimbBits;

  [[nodiscard]] bool close_enough() const {
    return pair_.size() <= enough_limbs_ || (floor_ != 0 && pair_.bit_length() <= floor_ + kSlack);
  }

  // Takes the steps that the leading `bits` bits give. Returns whether they achieved much.
  bool reduce_leading(std::uint64_t bits) {
    const std::uint64_t before = pair_.bit_length();
    const std::size_t cut = divide_up(before - std::min(bits, before), kLimbBits);
    Pair high{pair_.first >> kLimbBits * cut, pair_.second >> kLimbBits * cut};
    Matrix m = identity();
    Reduction(high, high.bit_length() / 2 + 1, m, observer_).run();
    if (m[0].second.is_zero() && m[1].first.is_zero()) return false;

    const auto low = [cut](const Integer& x) { return Integer::from_limbs(x.limbs().first(cut)); };
    const Pair rest{low(pair_.first), low(pair_.second)};
    parallel_invoke(
        m[0].size() >= kForkSize,
        [&] {
          pair_.first = (high.first << kLimbBits * cut) +
                        (m[1].second * rest.first - m[0].second * rest.second);
        },
        [&] {
          pair_.second = (high.second << kLimbBits * cut) +
                         (m[0].first * rest.second - m[1].first * rest.first);
        });
    for (Pair& row : rows_) multiply_row(row, m);
    return before - pair_.bit_length() >= bits / 4;
  }

  void reduce_whole() {
    Matrix m = identity();
    Reduction(pair_, floor_, m, observer_).run();
    for (Pair& row : rows_) multiply_row(row, m);
  }

  // Goes on for as long as the leading limbs give steps.
  void lehmer() {
    // The entries of the steps' matrix are below 2^excess.
    const std::size_t growth = divide_up(pair_.bit_length() - floor_, kLimbBits) + 2;
    PairLimbs pair(pair_, pair_.size());
    std::array<std::optional<PairLimbs>, 2> rows;
    for (std::size_t i = 0; i < rows_.size(); ++i)
      rows[i].emplace(rows_[i], rows_[i].size() + growth);
    while (pair.first().size() > enough_limbs_) {
      const LimbMatrix m = leading_steps(pair.first(), pair.second(), floor_, observer_);
      if (m.is_identity()) return;
      pair.take(m);
      for (std::size_t i = 0; i < rows_.size(); ++i) rows[i]->record(m);
    }
  }

  // One step, whatever its quotient. Returns false if the floor stopped it short: the two are then
  // within 2^floor of each other, or untouched if the floor is zero.
  bool divide() {
    const Side side = pair_.first >= pair_.second ? Side::first : Side::second;
    const auto larger = side == Side::first ? &Pair::first : &Pair::second;
    const auto smaller = side == Side::first ? &Pair::second : &Pair::first;
    auto [quotient, remainder] = divmod(pair_.*larger, pair_.*smaller);
    const bool whole = remainder.bit_length() > floor_;
    if (!whole) {
      if (floor_ == 0 || quotient == 1) return false;
      --quotient;
      remainder += pair_.*smaller;
    }
    pair_.*larger = std::move(remainder);
    for (Pair& row : rows_) row.*smaller += quotient * (row.*larger);
    observer_.step(side, quotient.limbs()[0]);
    return whole;
  }

  Pair& pair_;
  std::uint64_t floor_;
  std::size_t enough_limbs_ = 0;
  std::span<Pair> rows_;
  Observer& observer_;
};

// The binary method takes over from here.
constexpr std::size_t kBinaryLimbs = 2;

bool are_short(const Integer& a, const Integer& b) {
  return a.limbs().size() <= kBinaryLimbs && b.limbs().size() <= kBinaryLimbs;
}

struct NoObserver {
  static void step(Side /*side*/, Limb /*quotient*/) {}
};

// Follows the Jacobi symbol through the steps, which needs only the low three bits of the pair. The
// symbol sought is always +-(numerator / denominator), and the denominator is odd.
class JacobiObserver {
 public:
  explicit JacobiObserver(const Pair& pair) : low_{pair.first.limbs()[0], pair.second.limbs()[0]} {}

  void step(Side side, Limb quotient) {
    Limb& x = low_[side == Side::first ? 0 : 1];
    const Limb y = low_[side == Side::first ? 1 : 0];
    const Limb next = x - quotient * y;
    // Changing the numerator by a multiple of the denominator y changes nothing. If x is the
    // denominator and y is odd, reciprocity first swaps their roles. If y is even, (y / x) has
    // period y when 4 divides y. Otherwise it is (2 / x) (y/2 / x), and reciprocity gives the
    // change.
    const Limb moved = x ^ next;
    const Limb if_odd = (x & y) >> 1;
    const Limb if_even = (y >> 1) & ((moved >> 2) ^ (moved >> 1) ^ ((moved >> 1) & (y >> 2)));
    const Limb x_is_denominator = second_is_denominator_ ^ (side == Side::first ? 1 : 0);
    negative_ ^= x_is_denominator & ((y & if_odd) | (~y & if_even));
    second_is_denominator_ ^= x_is_denominator & y;
    x = next;
  }

  // The symbol, once the pair is short or one number of it divides the other.
  [[nodiscard]] int symbol(const Pair& pair) const {
    const int sign = negative_ != 0 ? -1 : 1;
    if (pair.size() > kBinaryLimbs) return pair.first == 1 || pair.second == 1 ? sign : 0;
    const DoubleLimb first = join_limbs(pair.first.limbs());
    const DoubleLimb second = join_limbs(pair.second.limbs());
    return sign * (second_is_denominator_ != 0 ? binary_jacobi(first, second)
                                               : binary_jacobi(second, first));
  }

 private:
  std::array<Limb, 2> low_;
  Limb second_is_denominator_ = 1;  // these two are 0 or 1, so that a step has no branch
  Limb negative_ = 0;
};

}  // namespace

Integer euclid_gcd(const Integer& a, const Integer& b) {
  if (are_short(a, b)) return binary_gcd(join_limbs(a.limbs()), join_limbs(b.limbs()));
  Pair pair{abs(a), abs(b)};
  NoObserver none;
  Reduction(pair, 0, {}, none).run(kBinaryLimbs);
  if (pair.size() <= kBinaryLimbs) return euclid_gcd(pair.first, pair.second);
  return std::move(pair.first < pair.second ? pair.first : pair.second);
}

// The pair ends as (m11 a - m01 b, m00 b - m10 a), so the matrix's second row is enough.
GcdCofactor euclid_cofactor(const Integer& a, const Integer& b) {
  NoObserver none;
  if (a.limbs().size() == 1 && b.limbs().size() == 1) {
    const LimbMatrix m = limb_steps(a.limbs()[0], b.limbs()[0], 0, none);
    const Limb first = m.m11 * a.limbs()[0] - m.m01 * b.limbs()[0];
    const Limb second = m.m00 * b.limbs()[0] - m.m10 * a.limbs()[0];
    if (first < second) return {first, m.m11};
    return {second, -SignedDoubleLimb{m.m10}};
  }
  Pair pair{abs(a), abs(b)};
  std::array rows = {Pair{0, 1}};
  Reduction(pair, 0, rows, none).run();
  if (pair.first < pair.second) return {std::move(pair.first), std::move(rows[0].second)};
  return {std::move(pair.second), -std::move(rows[0].first)};
}

int euclid_jacobi(const Integer& a, const Integer& b) {
  assert(b.is_odd());
  if (are_short(a, b)) return binary_jacobi(join_limbs(a.limbs()), join_limbs(b.limbs()));
  Pair pair{abs(a), abs(b)};
  JacobiObserver observer(pair);
  Reduction(pair, 0, {}, observer).run(kBinaryLimbs);
  return observer.symbol(pair);
}

}  // namespace bigmul::detail

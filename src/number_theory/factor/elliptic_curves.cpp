// Lenstra's elliptic-curve method (1987), with Montgomery's second stage.
//
// The first stage multiplies a point by every prime power up to a bound. The second looks for one
// more prime q that would take the point P to infinity. It writes q as i D + j or i D - j, with j
// at most D / 2. Then the *giant* i D P and the *baby* j P have the same x modulo the factor. So
// one product by the difference of the two tries a prime, or two primes that share i and j.
#include <algorithm>
#include <array>
#include <bit>
#include <cassert>
#include <memory>
#include <numeric>
#include <vector>

#include "natural/word.hpp"
#include "number_theory/factor/curves.hpp"
#include "number_theory/factor/methods.hpp"
#include "number_theory/factor/smooth_exponent.hpp"
#include "runtime/threads.hpp"

namespace bigmul::detail {
namespace {

// The pairs of giant and baby that the second stage tries. All curves with one bound share it.
class Pairing {
 public:
  Pairing(std::uint64_t bound, std::size_t max_babies, Search& search)
      : stride_(choose_stride(bound, max_babies)) {
    std::vector<std::size_t> baby_at(stride_ / 2 + 1);
    for (std::size_t j = 1; j <= stride_ / 2; j += 2) {
      baby_at[j] = babies_;
      if (is_baby(j)) ++babies_;
    }
    row_size_ = divide_up(babies_, kLimbBits);
    const std::uint64_t high = kCurveSecondStage * bound;
    giants_ = (high + stride_ / 2) / stride_;
    rows_.resize(giants_ * row_size_);
    std::size_t row = 0;
    std::uint64_t centre = stride_;
    for_each_odd_prime(high, [&](std::uint64_t q) {
      if (q <= bound) return;
      for (; q > centre + stride_ / 2; centre += stride_, row += row_size_) search.pass(stride_);
      const std::size_t baby = baby_at[q < centre ? centre - q : q - centre];
      rows_[row + baby / kLimbBits] |= Limb{1} << baby % kLimbBits;
    });
    for (const Limb word : rows_) pairs_ += static_cast<unsigned>(std::popcount(word));
  }

  [[nodiscard]] std::size_t stride() const { return stride_; }  // D
  [[nodiscard]] std::size_t babies() const { return babies_; }
  [[nodiscard]] std::size_t giants() const { return giants_; }
  [[nodiscard]] std::uint64_t products() const {
    return pairs_ + table_products(stride_, babies_, giants_);
  }

  [[nodiscard]] bool is_baby(std::size_t j) const { return std::gcd(j, stride_) == 1; }

  // Calls visit(baby) for each that is paired with a giant. Both are counted from zero.
  template <class Visit>
  void for_each_partner(std::size_t giant, const Visit& visit) const {
    for (std::size_t i = 0; i < row_size_; ++i) {
      for (Limb word = rows_[giant * row_size_ + i]; word != 0; word &= word - 1) {
        visit(i * kLimbBits + trailing_zeros(word));
      }
    }
  }

 private:
  static std::uint64_t table_products(std::size_t stride, std::size_t babies, std::size_t giants) {
    return Curves::kProductsToAdd * (stride / 4 + giants) +
           Curves::kProductsToNormalize * (babies + giants);
  }

  // The cheapest with D / 2 <= bound, so that every q has a giant and is coprime to D.
  static std::size_t choose_stride(std::uint64_t bound, std::size_t max_babies) {
    struct Choice {
      std::size_t stride;
      std::size_t babies;
    };
    constexpr std::array<Choice, 7> kChoices = {
        {{60, 8}, {210, 24}, {420, 48}, {1050, 120}, {2310, 240}, {4620, 480}, {9240, 960}}};
    const auto cost = [&](Choice c) {
      return table_products(c.stride, c.babies, kCurveSecondStage * bound / c.stride);
    };
    Choice best = kChoices[0];
    assert(best.stride / 2 <= bound);
    for (const Choice c : kChoices) {
      if (c.stride / 2 <= bound && c.babies <= max_babies && cost(c) < cost(best)) best = c;
    }
    return best.stride;
  }

  std::size_t stride_;
  std::size_t babies_ = 0;
  std::size_t giants_ = 0;
  std::size_t row_size_ = 0;
  std::vector<Limb> rows_;  // for each giant, a bit for each baby
  std::uint64_t pairs_ = 0;
};

// One batch of curves on its way through both stages.
class Trial {
 public:
  Trial(const BatchRing& ring, const Pairing& pairing, std::uint64_t first_curve)
      : ring_(ring),
        pairing_(pairing),
        curves_(ring, first_curve),
        babies_(ring, pairing.babies()),
        progression_(ring, 3) {}

  [[nodiscard]] const Divisor& divisor() const { return curves_.divisor(); }

  void multiply(const Integer& piece) { curves_.multiply_base(piece); }

  void begin_second_stage() {
    curves_.twice(step_, curves_.base());
    assign(current_, curves_.base());
    curves_.multiply(next_, 3);
    for (std::size_t j = 1, baby = 0; baby < pairing_.babies(); j += 2, advance()) {
      if (pairing_.is_baby(j)) assign(babies_[baby++], current_);
    }
    curves_.normalize(babies_, pairing_.babies());
    curves_.multiply(step_, pairing_.stride());
    assign(current_, step_);
    curves_.twice(next_, step_);
  }

  // Each call goes on from the last.
  void try_giants(std::size_t first, std::size_t count) {
    const CurvePoints giants(ring_, count);
    for (std::size_t i = 0; i < count; ++i, advance()) assign(giants[i], current_);
    curves_.normalize(giants, count);
    // Two products take turns, so that neither waits for its own last step.
    const Elements elements(ring_, 3);
    Limbs product = elements[0];
    Limbs other = elements[1];
    const Limbs difference = elements[2];
    assign(product, curves_.base().z);
    assign(other, product);
    for (std::size_t i = 0; i < count; ++i) {
      pairing_.for_each_partner(first + i, [&](std::size_t baby) {
        ring_.subtract(difference, giants[i].x, babies_[baby].x);
        ring_.multiply(product, product, difference);
        std::swap(product, other);
      });
    }
    ring_.multiply(product, product, other);
    curves_.examine(product);
  }

 private:
  void advance() {
    curves_.add(current_, next_, step_);
    std::swap(current_, next_);
  }

  const BatchRing& ring_;
  const Pairing& pairing_;
  Curves curves_;
  CurvePoints babies_;
  CurvePoints progression_;  // first of the odd multiples of P, and then of the giants
  CurvePoint current_ = progression_[0];
  CurvePoint next_ = progression_[1];
  CurvePoint step_ = progression_[2];
};

// Trials that run side by side, in slices between which the search can report. The first of them to
// find a divisor in the order of their curves, and not of time, is the one that counts. So the
// outcome is as if they had run one after another.
class Crew {
 public:
  Crew(const BatchRing& ring, const Pairing& pairing, std::uint64_t first_curve, std::size_t size,
       Search& search)
      : search_(search), ticks_(ring.lanes() * product_ticks(ring.modulus())), running_(size) {
    for (std::size_t i = 0; i < size; ++i) {
      trials_.push_back(std::make_unique<Trial>(ring, pairing, first_curve + i * ring.lanes()));
    }
  }

  // How many products of one curve make a slice.
  [[nodiscard]] std::uint64_t slice() const { return 4 * kTicksPerReport / ticks_; }

  template <class Work>
  void run(std::uint64_t products, const Work& work) {
    if (running_ == 0) return;
    parallel_for(products * ticks_ >= kTicksWorthForking, running_,
                 [&](std::size_t i) { work(*trials_[i]); });
    for (std::size_t i = running_; i-- != 0;) {
      if (trials_[i]->divisor()) running_ = i;
    }
    search_.pass(products * ticks_);
  }

  [[nodiscard]] std::size_t trials_needed() const { return std::min(running_ + 1, trials_.size()); }
  [[nodiscard]] const Divisor& divisor() const { return trials_[trials_needed() - 1]->divisor(); }

 private:
  Search& search_;
  std::uint64_t ticks_;
  std::vector<std::unique_ptr<Trial>> trials_;
  std::size_t running_;  // those before the first that has a divisor
};

// A slice ends with an inversion in each lane, so it must not be too short either.
void run_both_stages(Crew& crew, std::uint64_t bound, const Pairing& pairing) {
  const std::uint64_t bits =
      std::clamp<std::uint64_t>(crew.slice() / Curves::kProductsForEachBit, 64, 8192);
  for_each_smooth_piece(bound, bits, [&](const Integer& piece, ConstLimbs /*primes*/) {
    crew.run(Curves::kProductsForEachBit * piece.bit_length(),
             [&](Trial& trial) { trial.multiply(piece); });
  });
  crew.run(2 * pairing.stride(), [](Trial& trial) { trial.begin_second_stage(); });
  const std::uint64_t for_each_giant = pairing.products() / pairing.giants();
  const std::size_t block =
      std::clamp<std::uint64_t>(crew.slice() / for_each_giant, 8, 8 * pairing.babies());
  for (std::size_t first = 0; first < pairing.giants(); first += block) {
    const std::size_t count = std::min(block, pairing.giants() - first);
    crew.run(count * for_each_giant, [&](Trial& trial) { trial.try_giants(first, count); });
  }
}

}  // namespace

Divisor split_by_curves(const Integer& n, std::uint64_t bound, std::uint64_t first,
                        std::uint64_t count, Search& search) {
  constexpr std::size_t kMaxBabyLimbs = std::size_t{1} << 20;
  search.begin("elliptic curves", n.bit_length());
  const auto ring = make_batch_ring(n);
  assert(count % ring->lanes() == 0);
  const Pairing pairing(bound, kMaxBabyLimbs / (2 * ring->element_size()), search);
  // lcm(1, ..., bound) has about bound / ln 2 bits.
  const std::uint64_t trial_effort =
      ring->lanes() * (Curves::kProductsForEachBit * bound * 13 / 9 + pairing.products());
  for (std::uint64_t left = count / ring->lanes(); left != 0;) {
    const auto size =
        std::min<std::uint64_t>({left, thread_count(), search.effort_left() / trial_effort});
    if (size == 0) search.spend(trial_effort, 0);  // which stops it
    Crew crew(*ring, pairing, first, size, search);
    run_both_stages(crew, bound, pairing);
    search.spend(crew.trials_needed() * trial_effort, 0);
    if (crew.divisor()) return crew.divisor();
    first += size * ring->lanes();
    left -= size;
  }
  return std::nullopt;
}

}  // namespace bigmul::detail

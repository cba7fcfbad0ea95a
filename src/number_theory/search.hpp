// The account that a long search keeps of its effort, and through which it is stopped.
#pragma once

#include <bigmul/factor.hpp>

#include <algorithm>
#include <cstdint>
#include <memory>
#include <string_view>

#include "number_theory/ring.hpp"

namespace bigmul::detail {

// Time is reckoned in ticks, of very roughly half a nanosecond. It only paces reports and forks.
inline constexpr std::uint64_t kTicksPerReport = std::uint64_t{1} << 24;
inline constexpr std::uint64_t kTicksWorthForking = std::uint64_t{1} << 19;

// For one product modulo m.
inline std::uint64_t product_ticks(const Integer& m) {
  const std::uint64_t size = std::min<std::uint64_t>(m.limbs().size(), 1 << 12);
  return size * size + 16;
}

// Only the thread that made it may use it. Any call that can report may throw SearchStopped.
class Search {
 public:
  explicit Search(const SearchOptions& options) : options_(options), limit_(options.max_effort) {}

  [[nodiscard]] std::size_t max_table_bytes() const {
    return std::max(options_.max_table_bytes, std::size_t{1} << 20);
  }
  [[nodiscard]] std::uint64_t effort_left() const { return limit_ - progress_.effort; }

  // Whether a SearchStopped came from here, and not from within the callback.
  [[nodiscard]] bool stopped() const { return state_ != State::running; }

  // Names the work to come. The name is a literal.
  void begin(std::string_view method, std::uint64_t bits) {
    progress_.method = method;
    progress_.bits = bits;
  }

  // Counts products that take `ticks` each, or stops if they would pass the limit.
  void spend(std::uint64_t products, std::uint64_t ticks) {
    if (products > effort_left()) stop(State::exhausted);
    progress_.effort += products;
    pass(products * ticks);
  }

  // Counts time alone.
  void pass(std::uint64_t ticks) {
    unreported_ticks_ += ticks;
    if (unreported_ticks_ >= kTicksPerReport) report();
  }

  // Runs work(), and returns whether that much more effort was enough for it.
  template <class Work>
  bool attempt(std::uint64_t effort, const Work& work) {
    const std::uint64_t whole_limit = limit_;
    limit_ = progress_.effort + std::min(effort, effort_left());
    try {
      work();
    } catch (const SearchStopped&) {
      if (state_ != State::exhausted) throw;
    }
    limit_ = whole_limit;
    return std::exchange(state_, State::running) == State::running;
  }

 private:
  enum class State { running, exhausted, cancelled };

  void report();
  [[noreturn]] void stop(State reason);

  const SearchOptions& options_;
  std::uint64_t limit_;
  SearchProgress progress_{};
  std::uint64_t unreported_ticks_ = 0;
  State state_ = State::running;
};

// The fastest ring for a positive modulus, with each product charged to a search. Unlike other
// rings, it is for one thread.
class MeteredRing final : public Ring {
 public:
  MeteredRing(const Integer& modulus, Search& search) : MeteredRing(make_ring(modulus), search) {}

  void enter(Limbs element, const Integer& residue) const override;
  [[nodiscard]] Integer leave(ConstLimbs element) const override;
  void multiply(Limbs product, ConstLimbs a, ConstLimbs b) const override;
  void add(Limbs product, ConstLimbs constant) const override;

 private:
  MeteredRing(std::unique_ptr<const Ring> ring, Search& search);

  std::unique_ptr<const Ring> ring_;
  Search& search_;
  std::uint64_t ticks_;
};

}  // namespace bigmul::detail

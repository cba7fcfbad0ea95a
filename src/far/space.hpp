// The space of limbs beyond memory. natural/space.hpp has the contracts.
#pragma once

#include <cassert>
#include <concepts>
#include <memory>

#include "far/runner.hpp"
#include "natural/space.hpp"

namespace bigmul::detail {

// A range of a rope that may be overwritten. It keeps the rope alive.
class FarSpan {
 public:
  FarSpan() = default;
  explicit FarSpan(Rope rope)
      : rope_(std::make_shared<Rope>(std::move(rope))), size_(rope_->size()) {}

  [[nodiscard]] std::size_t size() const { return size_; }

  [[nodiscard]] FarSpan subspan(std::size_t offset, std::size_t count) const {
    assert(offset + count <= size_);
    FarSpan part = *this;
    part.offset_ += offset;
    part.size_ = count;
    return part;
  }
  [[nodiscard]] FarSpan subspan(std::size_t offset) const {
    return subspan(offset, size_ - offset);
  }
  [[nodiscard]] FarSpan first(std::size_t count) const { return subspan(0, count); }
  [[nodiscard]] FarSpan last(std::size_t count) const { return subspan(size_ - count); }

  // What it holds now.
  [[nodiscard]] Rope rope() const { return size_ == 0 ? Rope() : rope_->slice(offset_, size_); }

  // Pads a shorter value with zeros, and cuts a longer one.
  void store(const Rope& value) const {
    if (size_ != 0) rope_->replace(offset_, value.first(size_));
  }

 private:
  std::shared_ptr<Rope> rope_;
  std::size_t offset_ = 0;
  std::size_t size_ = 0;
};

// Costs nothing until it is written.
class FarNumber {
 public:
  FarNumber() = default;
  explicit FarNumber(std::size_t size) : span_(Rope::filled(size)) {}
  explicit FarNumber(Rope rope) : span_(std::move(rope)) {}
  FarNumber(const FarSpan& fraction, std::size_t size)  // as LeadingLimbs
      : span_(Rope::filled(size).append(fraction.rope()).from(fraction.size())) {}

  [[nodiscard]] FarSpan span() const { return span_; }
  [[nodiscard]] FarSpan limbs() const { return span_; }

 private:
  FarSpan span_;
};

class FarFactor;

class FarSpace {
 public:
  using Span = FarSpan;
  using ConstSpan = FarSpan;
  using Number = FarNumber;
  using Scratch = FarNumber;
  using Leading = FarNumber;
  using Factor = FarFactor;

  static constexpr bool kForks = false;

  explicit FarSpace(Runner& runner) : runner_(&runner) {}

  [[nodiscard]] Runner& runner() const { return *runner_; }

  // A result is a span, a number, a rope or an integer.
  template <class Compute, class... Results>
  void step(StepName name, const Compute& compute, Results&... results) const {
    const std::vector<Rope> ropes =
        runner_->step(step_name(name.what, {name.first, name.second}), sizeof...(results), [&] {
          compute();
          return std::vector<Rope>{to_rope(results)...};
        });
    std::size_t next = 0;
    (from_rope(results, ropes[next++]), ...);
  }

  [[nodiscard]] bool has_begun(StepName name) const {
    return runner_->has_begun(step_name(name.what, {name.first, name.second}));
  }

  [[nodiscard]] FarFactor factor(const FarSpan& limbs, std::size_t operand_size = 0,
                                 std::size_t wrap_size = 0, std::size_t uses = 0) const;

  [[nodiscard]] Limb limb(const FarSpan& a, std::size_t index) const;
  static void set_limb(const FarSpan& a, std::size_t index, Limb value);
  [[nodiscard]] FarSpan trimmed(const FarSpan& a) const;

  static void assign(const FarSpan& result, const FarSpan& a) { result.store(a.rope()); }
  void add(const FarSpan& sum, const FarSpan& a) const;
  void subtract(const FarSpan& rest, const FarSpan& a) const;
  void increment(const FarSpan& a, SignedDoubleLimb amount) const;
  void decrement(const FarSpan& a, Limb amount) const { increment(a, -SignedDoubleLimb{amount}); }
  [[nodiscard]] bool is_negative(const FarSpan& a) const;
  [[nodiscard]] bool take_sign(const FarSpan& a) const;
  void divide(const FarSpan& a, Limb divisor) const;
  [[nodiscard]] Limb remainder(const FarSpan& a, Limb divisor) const;
  // NOLINTNEXTLINE(modernize-use-nodiscard): a caller may know that nothing is shifted out
  Limb shift_left(const FarSpan& result, const FarSpan& a, unsigned bits) const;

  void multiply(const FarSpan& product, const FarSpan& a, const FarSpan& b) const {
    middle_product(product, 0, a, b);
  }
  void middle_product(const FarSpan& window, std::size_t skip, const FarSpan& a,
                      const FarSpan& b) const;
  void subtract_product(const FarSpan& difference, const FarSpan& minuend, const FarSpan& a,
                        const FarSpan& b) const;

  // This is also what checks the two starts.
  void expect_small(const FarSpan& residual) const;
  [[nodiscard]] bool start_reciprocal(const FarSpan& reciprocal, const FarSpan& fraction) const;
  [[nodiscard]] bool start_root(const FarSpan& root, const FarSpan& fraction) const;

  // Whether one task should do all of a job like Newton's iteration to this many limbs.
  [[nodiscard]] bool suits_one_task(std::size_t size) const;

 private:
  static Rope to_rope(const Rope& rope) { return rope; }
  static Rope to_rope(const FarSpan& span) { return span.rope(); }
  static Rope to_rope(const FarNumber& number) { return number.span().rope(); }
  static Rope to_rope(std::integral auto word) { return Rope::filled(1, word); }

  static void from_rope(Rope& result, const Rope& rope) { result = rope; }
  static void from_rope(const FarSpan& span, const Rope& rope) { span.store(rope); }
  static void from_rope(FarNumber& number, const Rope& rope) { number = FarNumber(rope); }
  template <std::integral Word>
  void from_rope(Word& word, const Rope& rope) const {
    word = static_cast<Word>(runner_->limb(rope, 0));
  }

  Runner* runner_;
};

// As ReusedFactor, but a kept transform would cost more to read than to make again.
class FarFactor {
 public:
  FarFactor(FarSpace space, FarSpan factor) : space_(space), factor_(std::move(factor)) {}

  [[nodiscard]] const FarSpan& limbs() const { return factor_; }

  void middle_product(const FarSpan& window, std::size_t skip, const FarSpan& operand) const {
    space_.middle_product(window, skip, factor_, operand);
  }

  void high_product(const FarSpan& window, const FarSpan& operand) const {
    middle_product(window, factor_.size() + operand.size() - window.size(), operand);
    if (space_.is_negative(window)) window.store({});
  }

 private:
  FarSpace space_;
  FarSpan factor_;
};

inline FarFactor FarSpace::factor(const FarSpan& limbs, std::size_t /*operand_size*/,
                                  std::size_t /*wrap_size*/, std::size_t /*uses*/) const {
  return {*this, limbs};
}

}  // namespace bigmul::detail

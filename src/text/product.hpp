// A product of text, computed in the text's own base.
//
// Converting to binary and back costs a product at each level of two trees, twenty or thirty times
// the one product that was wanted. But a transform multiplies polynomials, and does not care what
// they will be evaluated at. So the digits are cut into groups, the groups are convolved just as
// binary digits are and under the same bounds, and the coefficients are carried in the groups'
// radix. Reading and writing are then one pass each.
#pragma once

#include <functional>
#include <optional>
#include <span>

#include "runtime/buffer.hpp"
#include "text/plan.hpp"
#include "text/syntax.hpp"

namespace bigmul::detail {

// It holds groups, not text, so that a caller can write the text out a piece at a time.
class TextProduct {
 public:
  // Each is optional, and is called on the constructing thread alone.
  struct Hooks {
    // Is told what fraction of the work is done.
    std::function<void(double)> progress = nullptr;
    // May be called once the operands' text is no longer needed. If the caller frees it then, the
    // transform can have its pages.
    std::function<void()> operands_read = nullptr;
  };

  // Keeps no reference to the operands. Uses threads.
  TextProduct(SignedDigits a, SignedDigits b, unsigned base, Algorithm algorithm,
              const Hooks& hooks);
  TextProduct(SignedDigits a, SignedDigits b, unsigned base, Algorithm algorithm)
      : TextProduct(a, b, base, algorithm, Hooks()) {}

  // The number of characters, with the sign.
  [[nodiscard]] std::size_t size() const { return (negative_ ? 1 : 0) + digits_; }

  // Where a piece of text that starts at `offset` should end, to be about `length` long.
  [[nodiscard]] std::size_t piece_end(std::size_t offset, std::size_t length) const;

  // Writes the characters from `offset`. Each end is an end of the whole, or one from piece_end.
  void write(std::span<char> text, std::size_t offset = 0) const;

  // Nothing if an operand is zero.
  [[nodiscard]] const std::optional<TextPlan>& plan() const { return plan_; }

  // The plan for typical digits, if the FFT's bound failed on these.
  [[nodiscard]] const std::optional<TextPlan>& refused_plan() const { return refused_plan_; }

 private:
  bool run_plan(std::string_view a, std::string_view b, bool square, const Hooks& hooks);

  std::optional<TextPlan> plan_;
  std::optional<TextPlan> refused_plan_;
  Buffer<Limb> groups_;
  std::size_t digits_ = 1;
  bool negative_ = false;
};

}  // namespace bigmul::detail

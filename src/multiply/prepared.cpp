#include "multiply/prepared.hpp"

#include <algorithm>
#include <cassert>

#include "multiply/planner.hpp"
#include "multiply/transform/product.hpp"

namespace bigmul::detail {

PreparedFactor::PreparedFactor(ConstLimbs factor, std::size_t operand_size) : factor_(factor) {
  // Longer operands all get the same chunks, so an absurd hint does no harm.
  operand_size = std::min(operand_size, 1024 * factor.size());
  // Saving one transform of three makes them pay from smaller sizes.
  const auto transform = choose_transform(operand_size * 4 / 3, factor.size() * 4 / 3, false);
  if (!transform) return;
  const auto chunks = plan_chunks({*transform, Digits::typical, operand_size, factor.size()});
  if (!chunks) return;
  spectrum_.emplace(chunks->plan, factor);
  chunk_size_ = chunks->chunk_size;
}

void PreparedFactor::multiply(Limbs product, ConstLimbs operand) const {
  assert(product.size() == factor_.size() + operand.size());
  // Short chunks of a long factor, or a second chunk that is mostly empty, would lose what the
  // spectrum saves.
  const bool fits = operand.size() <= chunk_size_ && 8 * operand.size() >= chunk_size_;
  const bool fills_chunks = chunk_size_ >= factor_.size() && operand.size() >= 2 * chunk_size_;
  if (spectrum_ && (fits || fills_chunks)) {
    multiply_by_spectrum(product, operand, factor_, *spectrum_, chunk_size_);
  } else {
    multiply_unchecked(product, factor_, operand);
  }
}

}  // namespace bigmul::detail

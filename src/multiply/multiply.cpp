// The public entry points: check the contract, and reach the smallest products in one jump.
#include <bigmul/limbs.hpp>

#include <vector>

#include "kernels/kernel_set.hpp"
#include "multiply/planner.hpp"
#include "multiply/prepared.hpp"
#include "runtime/contract.hpp"

namespace bigmul {

using detail::ConstLimbs;
using detail::Limbs;

namespace {

constexpr std::size_t kDirectSize = detail::SchoolbookKernels::kMaxCheckedSize;

// Out of line, so that the direct path saves no registers.
[[gnu::noinline]] void multiply_planned(Limbs product, ConstLimbs a, ConstLimbs b) {
  detail::check_product(product, a, b);
  detail::multiply_unchecked(product, a, b);
}

}  // namespace

void detail::multiply_limbs(Limbs product, ConstLimbs a, ConstLimbs b, Algorithm algorithm) {
  check_product(product, a, b);
  multiply_unchecked(product, a, b, algorithm);
}

[[gnu::aligned(64)]] void detail::multiply_limbs(Limbs product, ConstLimbs a, ConstLimbs b) {
  const KernelSet* const set = chosen_kernels.load(std::memory_order_relaxed);
  if (a.size() - 1 >= kDirectSize || b.size() - 1 >= kDirectSize || set == nullptr) [[unlikely]] {
    return multiply_planned(product, a, b);
  }
  set->schoolbook->checked_products[a.size() - 1][b.size() - 1](product, a, b);
}

[[gnu::aligned(64)]] void detail::square_limbs(Limbs product, ConstLimbs a) {
  const KernelSet* const set = chosen_kernels.load(std::memory_order_relaxed);
  if (a.size() - 1 >= kDirectSize || set == nullptr) [[unlikely]] {
    return multiply_planned(product, a, a);
  }
  set->schoolbook->checked_squares[a.size() - 1](product, a);
}

struct Multiplier::State {
  State(ConstLimbs factor, std::size_t operand_size)
      : limbs(factor.begin(), factor.end()), prepared(limbs, operand_size) {}

  std::vector<Limb> limbs;
  detail::PreparedFactor prepared;
};

Multiplier::Multiplier(ConstLimbs factor, std::size_t operand_size)
    : state_(std::make_shared<const State>(factor, operand_size)) {}

ConstLimbs Multiplier::factor() const noexcept { return state_->limbs; }

void Multiplier::multiply(Limbs product, ConstLimbs operand) const {
  detail::check_product(product, factor(), operand);
  state_->prepared.multiply(product, operand);
}

}  // namespace bigmul

// The public entry points: check the contract, and reach the smallest products in one jump.
#include <bigmul/limbs.hpp>

#include <cstdint>
#include <stdexcept>
#include <string>
#include <vector>

#include "kernels/kernel_set.hpp"
#include "multiply/planner.hpp"
#include "multiply/prepared.hpp"

namespace bigmul {
namespace {

using detail::ConstLimbs;
using detail::Limbs;

// Up to here, every kernel set's best is its fixed-size code.
constexpr std::size_t kDirectSize = 8;

// For spans that are not empty: whether `operand` ends within the reach of both from the product's
// start. One unsigned comparison tests both sides.
bool overlap(Limbs product, ConstLimbs operand) {
  const auto last = reinterpret_cast<std::uintptr_t>(operand.data()) + operand.size_bytes() - 1;
  return last - reinterpret_cast<std::uintptr_t>(product.data()) <
         product.size_bytes() + operand.size_bytes() - 1;
}

[[noreturn, gnu::cold]] void reject(std::size_t product_size, std::size_t a_size,
                                    std::size_t b_size) {
  if (product_size == a_size + b_size) {
    throw std::invalid_argument("the product overlaps an operand");
  }
  throw std::invalid_argument(
      "a product of " + std::to_string(a_size) + " by " + std::to_string(b_size) + " limbs needs " +
      std::to_string(a_size + b_size) + ", not " + std::to_string(product_size));
}

void check_contract(Limbs product, ConstLimbs a, ConstLimbs b) {
  if (product.size() != a.size() + b.size() || (!a.empty() && overlap(product, a)) ||
      (!b.empty() && overlap(product, b))) {
    reject(product.size(), a.size(), b.size());
  }
}

[[gnu::noinline]] void multiply_any(Limbs product, ConstLimbs a, ConstLimbs b,
                                    Algorithm algorithm) {
  check_contract(product, a, b);
  detail::multiply_unchecked(product, a, b, algorithm);
}

}  // namespace

void multiply(Limbs product, ConstLimbs a, ConstLimbs b, Algorithm algorithm) {
  const detail::KernelSet* const set = detail::chosen_kernels.load(std::memory_order_relaxed);
  if (((a.size() - 1) | (b.size() - 1)) >= kDirectSize || algorithm != Algorithm::automatic ||
      set == nullptr || product.size() != a.size() + b.size() || overlap(product, a) ||
      overlap(product, b)) [[unlikely]] {
    return multiply_any(product, a, b, algorithm);
  }
  set->schoolbook->fixed_products[a.size() - 1][b.size() - 1](product.data(), a.data(), b.data());
}

void square(Limbs product, ConstLimbs a, Algorithm algorithm) {
  const detail::KernelSet* const set = detail::chosen_kernels.load(std::memory_order_relaxed);
  if (a.size() - 1 >= kDirectSize || algorithm != Algorithm::automatic || set == nullptr ||
      product.size() != 2 * a.size() || overlap(product, a)) [[unlikely]] {
    return multiply_any(product, a, a, algorithm);
  }
  set->schoolbook->fixed_squares[a.size() - 1](product.data(), a.data());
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
  check_contract(product, factor(), operand);
  state_->prepared.multiply(product, operand);
}

}  // namespace bigmul

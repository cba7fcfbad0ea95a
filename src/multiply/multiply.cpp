// The public entry points: check the contract, and fill the tables that reach the smallest
// products.
#include <bigmul/limbs.hpp>

#include <bit>
#include <utility>
#include <vector>

#include "kernels/kernel_set.hpp"
#include "multiply/planner.hpp"
#include "multiply/prepared.hpp"
#include "runtime/contract.hpp"

namespace bigmul {

using detail::ConstLimbs;
using detail::Limbs;

namespace detail {
namespace {

static_assert(kDirectSize == SchoolbookKernels::kMaxCheckedSize &&
              std::has_single_bit(kDirectSize));

// Until this has run, every direct entry leads to a first_ function. Racing callers store the same
// values.
void install_direct_kernels() {
  const SchoolbookKernels& schoolbook = *kernels().schoolbook;
  for (std::size_t row = 0; row < kDirectSize; ++row) {
    direct_squares[row].store(schoolbook.checked_squares[row], std::memory_order_relaxed);
    unchecked_squares[row].store(schoolbook.fixed_squares[row], std::memory_order_relaxed);
    for (std::size_t column = 0; column < kDirectSize; ++column) {
      unchecked_products[row * kDirectSize + column].store(schoolbook.fixed_products[row][column],
                                                           std::memory_order_relaxed);
      direct_products[row * kDirectSize + column].store(schoolbook.checked_products[row][column],
                                                        std::memory_order_relaxed);
    }
  }
}

[[gnu::noinline]] void first_product(Limbs product, ConstLimbs a, ConstLimbs b) {
  multiply_limbs(product, a, b);
  install_direct_kernels();
}

void first_square(Limbs product, ConstLimbs a) { first_product(product, a, a); }

template <std::size_t ASize, std::size_t BSize>
void first_unchecked_product(Limb* product, const Limb* a, const Limb* b) {
  first_product({product, ASize + BSize}, {a, ASize}, {b, BSize});
}

template <std::size_t Size>
void first_unchecked_square(Limb* product, const Limb* a) {
  first_unchecked_product<Size, Size>(product, a, a);
}

template <std::size_t... I>
constexpr decltype(unchecked_products) first_products(std::index_sequence<I...> /*entries*/) {
  return {first_unchecked_product<I / kDirectSize + 1, I % kDirectSize + 1>...};
}

template <std::size_t... I>
constexpr decltype(unchecked_squares) first_squares(std::index_sequence<I...> /*entries*/) {
  return {first_unchecked_square<I + 1>...};
}

// Apart from the way to equal sizes, which then saves no registers.
[[gnu::noinline]] void multiply_other(Limbs product, ConstLimbs a, ConstLimbs b) {
  check_product(product, a, b);
  multiply_unchecked(product, a, b);
}

template <class Function, std::size_t... I>
constexpr std::array<std::atomic<Function>, sizeof...(I)> filled_with(
    Function function, std::index_sequence<I...> /*entries*/) {
  return {(static_cast<void>(I), function)...};
}

}  // namespace

constinit decltype(direct_products) direct_products =
    filled_with(first_product, std::make_index_sequence<kDirectSize * kDirectSize>());
constinit decltype(direct_squares) direct_squares =
    filled_with(first_square, std::make_index_sequence<kDirectSize>());
constinit decltype(unchecked_products) unchecked_products =
    first_products(std::make_index_sequence<kDirectSize * kDirectSize>());
constinit decltype(unchecked_squares) unchecked_squares =
    first_squares(std::make_index_sequence<kDirectSize>());

void multiply_limbs(Limbs product, ConstLimbs a, ConstLimbs b, Algorithm algorithm) {
  check_product(product, a, b);
  multiply_unchecked(product, a, b, algorithm);
}

void multiply_limbs(Limbs product, ConstLimbs a, ConstLimbs b) {
  if (a.size() != b.size() || a.size() < kLeastDigitSize) return multiply_other(product, a, b);
  check_product(product, a, b);
  multiply_equal(product, a, b);
}

void square_limbs(Limbs product, ConstLimbs a) {
  check_product(product, a, a);
  multiply_unchecked(product, a, a);
}

}  // namespace detail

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

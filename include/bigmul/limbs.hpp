// Products of magnitudes stored as 64-bit limbs, least significant first.
#pragma once

#include <bigmul/api.h>

#include <bigmul/detail/limb_products.hpp>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>

namespace bigmul {

using Limb = std::uint64_t;

// Every algorithm is exact at every size; `automatic` picks the fastest.
enum class Algorithm { automatic, schoolbook, karatsuba, fft, ntt };

// product = a * b. The operands come in either order, may be empty, may have high zero limbs and
// may be the same span. Nothing outside the three spans is read or written.
//
// Throws std::invalid_argument unless product.size() == a.size() + b.size() and the product
// overlaps neither operand. After std::bad_alloc the product's limbs are unspecified.
inline void multiply(std::span<Limb> product, std::span<const Limb> a, std::span<const Limb> b,
                     Algorithm algorithm = Algorithm::automatic) {
  if (algorithm != Algorithm::automatic) return detail::multiply_limbs(product, a, b, algorithm);
  const std::size_t row = a.size() - 1;
  const std::size_t column = b.size() - 1;
  const std::size_t both = row | column;
  if (both == 0 && detail::multiply_in_line<1>(product, a, b)) return;
  if (both == 1 && row == column && detail::multiply_in_line<2>(product, a, b)) return;
  if (both >= detail::kDirectSize) return detail::multiply_limbs(product, a, b);
  const auto& direct = detail::direct_products[row * detail::kDirectSize + column];
  direct.load(std::memory_order_relaxed)(product, a, b);
}

// product = a * a, under the contract of multiply.
inline void square(std::span<Limb> product, std::span<const Limb> a,
                   Algorithm algorithm = Algorithm::automatic) {
  if (algorithm != Algorithm::automatic) return detail::multiply_limbs(product, a, a, algorithm);
  if (a.size() - 1 >= detail::kDirectSize) return detail::square_limbs(product, a);
  detail::direct_squares[a.size() - 1].load(std::memory_order_relaxed)(product, a);
}

// One factor prepared for many products. A large factor is transformed once, which saves about a
// third of each product. Copies share the prepared state, and threads may share a multiplier.
class BIGMUL_API Multiplier {
 public:
  // Copies `factor` and prepares it for operands of about `operand_size` limbs. Operands of any
  // other size are multiplied just as exactly.
  Multiplier(std::span<const Limb> factor, std::size_t operand_size);

  // There are no move operations, so that no multiplier is ever left empty.
  Multiplier(const Multiplier&) = default;
  Multiplier& operator=(const Multiplier&) = default;
  ~Multiplier() = default;

  [[nodiscard]] std::span<const Limb> factor() const noexcept;

  // product = factor() * operand, under the contract of bigmul::multiply.
  void multiply(std::span<Limb> product, std::span<const Limb> operand) const;

 private:
  struct State;
  std::shared_ptr<const State> state_;
};

}  // namespace bigmul

#include <bigmul/limbs.hpp>
#include <stdexcept>
#include "kernels/linear.hpp"
#include "multiply/prepared.hpp"
#include "multiply/wrapped.hpp"
#include "runtime/scratch.hpp"
namespace bigmul {
void multiply(std::span<Limb> product, std::span<const Limb> a, std::span<const Limb> b,
              Algorithm algorithm) {
  using namespace detail;
  if (product.size() != a.size() + b.size())
    throw std::invalid_argument("the product's size must be the sum of the operands' sizes");
  if (a.size() < b.size()) std::swap(a, b);
  if (b.size() < 32) {
    assign(product, {});
    for (std::size_t i = 0; i < b.size(); ++i)
      product[a.size() + i] = add_multiple(product.subspan(i, a.size()), a, b[i]);
    return;
  }
  const std::size_t half = (a.size() + 1) / 2;
  const ScratchLimbs scratch(4 * half + 4);
  if (b.size() <= half) {
    const Limbs high = scratch.limbs().first(product.size() - half);
    multiply(product.first(half + b.size()), a.first(half), b, algorithm);
    multiply(high, a.subspan(half), b, algorithm);
    add(product.subspan(half), high, product.subspan(half, b.size()));
    return;
  }
  const Limbs x = scratch.limbs().first(half + 1), y = scratch.limbs().subspan(half + 1, half + 1),
              z = scratch.limbs().subspan(2 * half + 2);
  x[half] = add(x.first(half), a.first(half), a.subspan(half));
  y[half] = add(y.first(half), b.first(half), b.subspan(half));
  multiply(z, x, y, algorithm);
  multiply(product.first(2 * half), a.first(half), b.first(half), algorithm);
  multiply(product.subspan(2 * half), a.subspan(half), b.subspan(half), algorithm);
  subtract(z, z, product.first(2 * half));
  subtract(z, z, product.subspan(2 * half));
  add(product.subspan(half), product.subspan(half), trimmed(z));
}
void square(std::span<Limb> product, std::span<const Limb> a, Algorithm algorithm) {
  multiply(product, a, a, algorithm);
}
namespace detail {
PreparedFactor::PreparedFactor(ConstLimbs factor, std::size_t) : factor_(factor) {}
void PreparedFactor::multiply(Limbs product, ConstLimbs operand) const {
  bigmul::multiply(product, factor_, operand);
}
void subtract_product(Limbs difference, ConstLimbs minuend, ConstLimbs a, ConstLimbs b) {
  const ScratchLimbs product(a.size() + b.size());
  multiply(product.limbs(), a, b);
  assign(difference, minuend.first(std::min(minuend.size(), difference.size())));
  subtract(difference, difference,
           product.limbs().first(std::min(a.size() + b.size(), difference.size())));
}
void middle_product(Limbs window, std::size_t skip, ConstLimbs a, ConstLimbs b) {
  const ScratchLimbs product(a.size() + b.size());
  multiply(product.limbs(), a, b);
  assign(window, product.limbs().subspan(skip, window.size()));
}
WrappedFactor::WrappedFactor(ConstLimbs factor, std::size_t, std::size_t) : factor_(factor) {}
void WrappedFactor::subtract_product(Limbs difference, ConstLimbs minuend,
                                     ConstLimbs operand) const {
  detail::subtract_product(difference, minuend, factor_, operand);
}
void WrappedFactor::middle_product(Limbs window, std::size_t skip, ConstLimbs operand) const {
  detail::middle_product(window, skip, factor_, operand);
}
}  // namespace detail
}  // namespace bigmul

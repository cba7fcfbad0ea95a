#include "number_theory/even_ring.hpp"

#include <bigmul/number_theory.hpp>

#include <algorithm>
#include <cassert>

#include "kernels/linear.hpp"
#include "multiply/planner.hpp"

namespace bigmul::detail {
namespace {

// An element is one of the odd ring, then the residue's low limbs, then padding that keeps the next
// element aligned.
class EvenRing final : public Ring {
 public:
  EvenRing(std::unique_ptr<const Ring> odd, std::uint64_t twos)
      : Ring(odd->modulus() << twos,
             round_up(odd->element_size() + divide_up(twos, kLimbBits), kCacheLine / sizeof(Limb))),
        odd_(std::move(odd)),
        low_size_(divide_up(twos, kLimbBits)),
        low_mask_((Integer(1) << twos) - 1),
        odd_inverse_(invert_mod(odd_->modulus(), low_mask_ + 1).value()) {}

  void enter(Limbs element, const Integer& residue) const override {
    odd_->enter(odd_part(element), residue % odd_->modulus());
    assign(element.subspan(odd_->element_size()), (residue & low_mask_).limbs());
  }

  [[nodiscard]] Integer leave(ConstLimbs element) const override {
    const Integer x = odd_->leave(odd_part(element));
    const Integer gap = (Integer::from_limbs(low_part(element)) - x) & low_mask_;
    return x + (gap * odd_inverse_ & low_mask_) * odd_->modulus();
  }

  void multiply(Limbs product, ConstLimbs a, ConstLimbs b) const override {
    odd_->multiply(odd_part(product), odd_part(a), odd_part(b));
    if (low_size_ == 1) {
      low_part(product)[0] = low_part(a)[0] * low_part(b)[0];
    } else {
      const ScratchLimbs whole(2 * low_size_);
      multiply_unchecked(whole.limbs(), low_part(a), low_part(b));
      assign(low_part(product), whole.limbs().first(low_size_));
    }
  }

  void add(Limbs product, ConstLimbs constant) const override {
    odd_->add(odd_part(product), odd_part(constant));
    detail::add(low_part(product), low_part(product), low_part(constant));
  }

 private:
  template <class Span>
  [[nodiscard]] Span odd_part(Span element) const {
    return element.first(odd_->element_size());
  }
  template <class Span>
  [[nodiscard]] Span low_part(Span element) const {
    return element.subspan(odd_->element_size(), low_size_);
  }

  std::unique_ptr<const Ring> odd_;
  std::size_t low_size_;
  Integer low_mask_;
  Integer odd_inverse_;  // modulo the power of two
};

}  // namespace

std::unique_ptr<const Ring> make_even_ring(std::unique_ptr<const Ring> odd, std::uint64_t twos) {
  assert(odd->modulus().is_odd() && twos > 0);
  return std::make_unique<EvenRing>(std::move(odd), twos);
}

}  // namespace bigmul::detail

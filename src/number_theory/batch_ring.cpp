#include "number_theory/batch_ring.hpp"

#include <bigmul/number_theory.hpp>

#include <cassert>
#include <vector>

#include "integer/access.hpp"
#include "kernels/montgomery/batch_table.hpp"
#include "natural/word.hpp"
#include "number_theory/reduced_ring.hpp"

namespace bigmul::detail {
namespace {

class OneLane final : public BatchRing {
 public:
  explicit OneLane(const Integer& m) : BatchRing(m, 1, m.limbs().size()), ring_(m) {}

  void enter(Limbs element, std::size_t /*lane*/, const Integer& value) const override {
    ring_.enter(element, value % modulus());
  }
  [[nodiscard]] Integer leave(ConstLimbs element, std::size_t /*lane*/) const override {
    return ring_.leave(element);
  }
  void multiply(Limbs product, ConstLimbs a, ConstLimbs b) const override {
    ring_.multiply(product, a, b);
  }
  void add(Limbs sum, ConstLimbs a, ConstLimbs b) const override {
    const ConstLimbs m = modulus().limbs();
    if (detail::add(sum, a, b) != 0 || std::is_gteq(compare(sum, m))) detail::subtract(sum, sum, m);
  }
  void subtract(Limbs difference, ConstLimbs a, ConstLimbs b) const override {
    if (detail::subtract(difference, a, b) != 0) {
      detail::add(difference, difference, modulus().limbs());
    }
  }

 private:
  ReducedRing ring_;
};

// kernels/montgomery/batch_table.hpp describes the elements.
class ManyLanes final : public BatchRing {
 public:
  ManyLanes(const Integer& m, const BatchKernels& kernels, std::size_t digits)
      : BatchRing(m, kBatchLanes, kBatchLanes * digits),
        width_(kernels.width),
        digit_bits_(kernels.digit_bits),
        operations_(kernels.by_size[digits < kernels.by_size.size() ? digits : 0]),
        constants_(2 * digits),
        prepared_{.digits = digits,
                  .m = constants_.data(),
                  .offset = constants_.data() + digits,
                  .minus_inverse = -wrapping_inverse(m.limbs()[0]) & low_mask(digit_bits_)},
        inverse_radix_(*invert_mod(Integer(1) << radix_bits(), m)) {
    const Integer offset = 2 * m + 1;
    for (std::size_t i = 0; i < digits; ++i) {
      constants_[i] = digit_of(m, i);
      constants_[digits + i] = digit_of(offset, i) + low_mask(digit_bits_);
    }
  }

  void enter(Limbs element, std::size_t lane, const Integer& value) const override {
    const Integer form = (value << radix_bits()) % modulus();
    for (std::size_t i = 0; i < prepared_.digits; ++i) element[place(lane, i)] = digit_of(form, i);
  }

  [[nodiscard]] Integer leave(ConstLimbs element, std::size_t lane) const override {
    const Integer form = make_integer(radix_bits() / kLimbBits + 2, false, [&](Limbs limbs) {
      assign(limbs, {});
      for (std::size_t i = 0; i < prepared_.digits; ++i) {
        const std::size_t bit = i * digit_bits_;
        const DoubleLimb shifted = DoubleLimb{element[place(lane, i)]} << bit % kLimbBits;
        limbs[bit / kLimbBits] |= low_limb(shifted);
        limbs[bit / kLimbBits + 1] |= high_limb(shifted);
      }
    });
    return form * inverse_radix_ % modulus();
  }

  void multiply(Limbs product, ConstLimbs a, ConstLimbs b) const override {
    const auto operation = a.data() == b.data() ? operations_.square : operations_.multiply;
    operation(product.data(), a.data(), b.data(), prepared_);
  }
  void add(Limbs sum, ConstLimbs a, ConstLimbs b) const override {
    operations_.add(sum.data(), a.data(), b.data(), prepared_);
  }
  void subtract(Limbs difference, ConstLimbs a, ConstLimbs b) const override {
    operations_.subtract(difference.data(), a.data(), b.data(), prepared_);
  }

 private:
  [[nodiscard]] std::size_t radix_bits() const { return prepared_.digits * digit_bits_; }

  [[nodiscard]] std::size_t place(std::size_t lane, std::size_t digit) const {
    const std::size_t within = lane & (width_ - 1);
    return (lane - within) * prepared_.digits + digit * width_ + within;
  }

  [[nodiscard]] Limb digit_of(const Integer& value, std::size_t index) const {
    const auto limb = [&](std::size_t i) {
      return i < value.limbs().size() ? value.limbs()[i] : 0;
    };
    const std::size_t bit = index * digit_bits_;
    const DoubleLimb pair = join_limbs(limb(bit / kLimbBits + 1), limb(bit / kLimbBits));
    return low_limb(pair >> bit % kLimbBits) & low_mask(digit_bits_);
  }

  std::size_t width_;
  unsigned digit_bits_;
  BatchKernels::Operations operations_;
  std::vector<Limb> constants_;  // what prepared_ points to
  BatchModulus prepared_;
  Integer inverse_radix_;
};

}  // namespace

Integer BatchRing::common_divisor(ConstLimbs element) const {
  bool all_zero = true;
  for (std::size_t lane = 0; lane < lanes_; ++lane) {
    const Integer residue = leave(element, lane);
    if (residue.is_zero()) continue;
    all_zero = false;
    if (Integer divisor = gcd(residue, modulus_); divisor != 1) return divisor;
  }
  return all_zero ? modulus_ : 1;
}

std::unique_ptr<const BatchRing> make_batch_ring(const Integer& modulus) {
  assert(modulus.is_odd() && modulus > 1);
  if (const BatchKernels* const batch = kernels().montgomery.batch) {
    const std::size_t digits =
        divide_up(modulus.bit_length() + kBatchHeadroomBits, batch->digit_bits);
    if (digits <= batch->max_digits) {
      return std::make_unique<ManyLanes>(modulus, *batch, digits);
    }
  }
  return std::make_unique<OneLane>(modulus);
}

}  // namespace bigmul::detail

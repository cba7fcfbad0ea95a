#include "number_theory/montgomery.hpp"

#include <array>
#include <cassert>
#include <vector>

#include "integer/access.hpp"
#include "multiply/planner.hpp"
#include "natural/word.hpp"

namespace bigmul::detail {
namespace {

// R = B^n for a modulus of n limbs. An element is any n limbs, so it may exceed the modulus.
class LimbMontgomery : public Ring {
 public:
  void enter(Limbs element, const Integer& residue) const final {
    assign(element, ((residue << kLimbBits * element_size()) % modulus()).limbs());
  }

  [[nodiscard]] Integer leave(ConstLimbs element) const final {
    return make_integer(element_size(), false,
                        [&](Limbs residue) {
                          assign(residue, {});
                          residue[0] = 1;
                          multiply(residue, residue, element);
                        }) %
           modulus();
  }

 protected:
  explicit LimbMontgomery(const Integer& modulus)
      : Ring(modulus, modulus.limbs().size()),
        minus_inverse_(-wrapping_inverse(modulus.limbs()[0])) {}

  [[nodiscard]] Limb minus_inverse() const { return minus_inverse_; }

 private:
  Limb minus_inverse_;
};

// One limb, where a call would cost as much as the work. Its elements stay below the modulus.
class SingleMontgomery final : public LimbMontgomery {
 public:
  explicit SingleMontgomery(const Integer& modulus)
      : LimbMontgomery(modulus), m_(modulus.limbs()[0]) {}

  void multiply(Limbs product, ConstLimbs a, ConstLimbs b) const override {
    product[0] = m_.reduce(DoubleLimb{a[0]} * b[0]);
  }

 private:
  OddModulus m_;
};

// A size for which the kernel set has straight-line rows.
class FixedMontgomery final : public LimbMontgomery {
 public:
  explicit FixedMontgomery(const Integer& modulus)
      : LimbMontgomery(modulus),
        m_(this->modulus().limbs().data()),
        reduce_(kernels().montgomery.limbs[element_size() - 1]) {
    const std::size_t index = element_size() - 1;
    if (index < SchoolbookKernels::kMaxFixedSize) {
      product_ = kernels().schoolbook->fixed_products[index][index];
      square_ = kernels().schoolbook->fixed_squares[index];
    }
  }

  void multiply(Limbs product, ConstLimbs a, ConstLimbs b) const override {
    std::array<Limb, 2 * kMaxLimbReduction> whole;
    if (product_ == nullptr) {
      multiply_unchecked(Limbs(whole).first(2 * a.size()), a, b);
    } else if (a.data() == b.data()) {
      square_(whole.data(), a.data());
    } else {
      product_(whole.data(), a.data(), b.data());
    }
    reduce_(product.data(), whole.data(), m_, minus_inverse());
  }

 private:
  const Limb* m_;
  LimbReduction reduce_;
  SchoolbookKernels::FixedProduct product_ = nullptr;
  SchoolbookKernels::FixedSquare square_ = nullptr;
};

// Any size. The low k limbs of a value are shifted out by adding, above them, their product with a
// residue of B^-k. That needs no quotient, and runs at the speed of a product. It adds less than
// B^k m, which the rest of the division makes negligible if more than k limbs remain to be shifted
// out. So the folds halve in size, and the last few limbs go one at a time.
class FoldingMontgomery final : public LimbMontgomery {
 public:
  explicit FoldingMontgomery(const Integer& modulus) : LimbMontgomery(modulus) {
    const std::size_t n = element_size();
    for (std::size_t left = n; (left - 1) / 2 >= kMinFold; left -= folds_.back().size) {
      folds_.push_back({(left - 1) / 2, {}});
    }
    // (x + q m) / B is at most m if x is.
    std::vector<Limb> power(2 * n);
    power[0] = 1;
    std::size_t shifted = 0;
    for (auto fold = folds_.rbegin(); fold != folds_.rend(); ++fold) {
      for (; shifted < fold->size; ++shifted) {
        power[shifted + n] = clear_low_limb(Limbs(power).subspan(shifted, n));
      }
      const ConstLimbs factor = Limbs(power).subspan(shifted, n);
      fold->factor.assign(factor.begin(), factor.end());
    }
  }

  void multiply(Limbs product, ConstLimbs a, ConstLimbs b) const override {
    const std::size_t n = element_size();
    const ScratchLimbs scratch((2 * n + 1) + (n + n / 2));
    Limbs rest = scratch.limbs().first(2 * n + 1);
    multiply_unchecked(rest.first(2 * n), a, b);
    rest.back() = 0;
    for (const Fold& fold : folds_) {
      const Limbs term = scratch.limbs().subspan(2 * n + 1, n + fold.size);
      multiply_unchecked(term, fold.factor, rest.first(fold.size));
      rest = rest.subspan(fold.size);
      detail::add(rest, rest, term);
    }
    // Each carry waits in the limb that was cleared.
    const std::size_t left = rest.size() - (n + 1);
    for (std::size_t i = 0; i < left; ++i) rest[i] = clear_low_limb(rest.subspan(i, n));
    detail::add(rest.subspan(n), rest.subspan(n), rest.first(left));
    rest = rest.subspan(left);
    while (rest.back() != 0) subtract(rest, rest, modulus().limbs());
    assign(product, rest.first(n));
  }

 private:
  static constexpr std::size_t kMinFold = 4;

  struct Fold {
    std::size_t size;
    std::vector<Limb> factor;  // B^-size modulo m
  };

  // Adds the multiple of m that does so, and returns the carry.
  [[nodiscard]] Limb clear_low_limb(Limbs a) const {
    return add_multiple(a, modulus().limbs(), a[0] * minus_inverse());
  }

  std::vector<Fold> folds_;
};

// kernels/montgomery/table.hpp describes the elements.
class VectorMontgomery final : public Ring {
 public:
  VectorMontgomery(const Integer& modulus, const MontgomeryShape& shape)
      : Ring(modulus, shape.blocks * MontgomeryShape::kBlockDigits),
        kernels_(*kernels().montgomery.radix52),
        shape_(shape),
        table_(shape.rows * shape.row_blocks * MontgomeryShape::kBlockDigits * sizeof(Limb),
               Tenure::lasting) {
    const Elements m(*this, 1);
    split(m[0], modulus);
    kernels_.fill_table(table_.as<Limb>(), m[0].data(), -wrapping_inverse(modulus.limbs()[0]),
                        shape_);
  }

  void enter(Limbs element, const Integer& residue) const override {
    split(element, (residue << radix_bits()) % modulus());
  }

  [[nodiscard]] Integer leave(ConstLimbs element) const override {
    const Elements plain(*this, 1);
    split(plain[0], 1);
    multiply(plain[0], plain[0], element);
    return make_integer(divide_up(radix_bits(), kLimbBits), false,
                        [&](Limbs limbs) {
                          kernels_.join(limbs.data(), limbs.size(), plain[0].data(), shape_);
                        }) %
           modulus();
  }

  void multiply(Limbs product, ConstLimbs a, ConstLimbs b) const override {
    kernels_.multiply(product.data(), a.data(), b.data(), table_.as<Limb>(), shape_);
  }

  void add(Limbs product, ConstLimbs constant) const override {
    kernels_.add(product.data(), constant.data(), shape_);
  }

 private:
  [[nodiscard]] std::size_t radix_bits() const {
    return shape_.digits * MontgomeryShape::kDigitBits;
  }

  void split(Limbs element, const Integer& value) const {
    if (value.is_zero()) return assign(element, {});
    kernels_.split(element.data(), value.limbs().data(), value.limbs().size(), shape_);
  }

  const Montgomery52Kernels& kernels_;
  MontgomeryShape shape_;
  Block table_;
};

}  // namespace

std::unique_ptr<const Ring> make_limb_montgomery_ring(const Integer& modulus) {
  assert(modulus.is_odd());
  const std::size_t size = modulus.limbs().size();
  if (size == 1) return std::make_unique<SingleMontgomery>(modulus);
  if (size <= kernels().montgomery.limbs.size()) {
    return std::make_unique<FixedMontgomery>(modulus);
  }
  return std::make_unique<FoldingMontgomery>(modulus);
}

std::unique_ptr<const Ring> make_vector_montgomery_ring(const Integer& modulus) {
  assert(modulus.is_odd() && kernels().montgomery.radix52 != nullptr);
  assert(modulus.bit_length() <= MontgomeryShape::kMaxModulusBits);
  return std::make_unique<VectorMontgomery>(modulus, MontgomeryShape(modulus.bit_length()));
}

}  // namespace bigmul::detail

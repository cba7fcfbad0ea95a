#include "kernels/schoolbook/plain.hpp"

#include "kernels/schoolbook/strips.hpp"

namespace bigmul::detail::plain {
namespace {

struct Rows {
  static constexpr std::size_t kMaxWidth = 4;
  static constexpr std::size_t kMaxRegisterSquare = 0;
  static constexpr bool kStraightLine = false;
  static constexpr auto add = plain::add;
  static constexpr auto multiply_limb = plain::multiply_limb;
  static constexpr auto add_multiple = plain::add_multiple;

  template <std::size_t From = 0, std::size_t Width>
  BIGMUL_INLINE static Limb first(std::array<Limb, Width>& sum, const Limb* a, Limb factor) {
    sum = {};
    return next<false, From>(sum, a, factor, 0);
  }

  template <bool Add, std::size_t From = 0, std::size_t Width>
  BIGMUL_INLINE static Limb next(std::array<Limb, Width>& sum, const Limb* a, Limb factor,
                                 const Limb& addend) {
    a += From;
    Limb carry = Add ? addend : 0;
    const Limb lowest = multiply_add(a[0], factor, sum[0], carry);
    BIGMUL_UNROLL
    for (std::size_t i = 1; i < Width; ++i) sum[i - 1] = multiply_add(a[i], factor, sum[i], carry);
    sum[Width - 1] = carry;
    return lowest;
  }

  template <std::size_t Size>
  static void double_and_add_squares(Limb* product, const Limb* a) {
    Limb carry = 0;
    Limb shifted_out = 0;
    for (std::size_t i = 0; i < Size; ++i) {
      const Limb low = product[2 * i];
      const Limb high = product[2 * i + 1];
      product[2 * i] = multiply_add(a[i], a[i], low << 1 | shifted_out, carry);
      product[2 * i + 1] = high << 1 | low >> (kLimbBits - 1);
      carry = add_to(product[2 * i + 1], carry);
      shifted_out = high >> (kLimbBits - 1);
    }
  }
};

}  // namespace

Limb add(Limb* sum, const Limb* a, const Limb* b, std::size_t size) {
  Limb carry = 0;
  for (std::size_t i = 0; i < size; ++i) {
    Limb limb = a[i];
    const Limb first = add_to(limb, b[i]);
    carry = first + add_to(limb, carry);
    sum[i] = limb;
  }
  return carry;
}

Limb subtract(Limb* difference, const Limb* a, const Limb* b, std::size_t size) {
  Limb borrow = 0;
  for (std::size_t i = 0; i < size; ++i) {
    Limb limb = a[i];
    const Limb first = subtract_from(limb, b[i]);
    borrow = first + subtract_from(limb, borrow);
    difference[i] = limb;
  }
  return borrow;
}

Limb multiply_limb(Limb* product, const Limb* a, std::size_t size, Limb factor) {
  Limb carry = 0;
  for (std::size_t i = 0; i < size; ++i) product[i] = multiply_add(a[i], factor, 0, carry);
  return carry;
}

Limb add_multiple(Limb* sum, const Limb* a, std::size_t size, Limb factor) {
  Limb carry = 0;
  for (std::size_t i = 0; i < size; ++i) sum[i] = multiply_add(a[i], factor, sum[i], carry);
  return carry;
}

// x - y is the complement of ~x + y, and borrows what that carries.
Limb subtract_multiple(Limb* difference, const Limb* a, std::size_t size, Limb factor) {
  Limb borrow = 0;
  for (std::size_t i = 0; i < size; ++i) {
    difference[i] = ~multiply_add(a[i], factor, ~difference[i], borrow);
  }
  return borrow;
}

constinit const SchoolbookKernels kSchoolbook = Strips<Rows>::table();

}  // namespace bigmul::detail::plain

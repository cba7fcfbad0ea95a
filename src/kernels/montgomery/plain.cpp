// Word-by-word Montgomery reduction for any CPU.
#include <utility>

#include "kernels/attributes.hpp"
#include "kernels/montgomery/table.hpp"
#include "kernels/schoolbook/plain.hpp"

namespace bigmul::detail {
namespace {

// Each row adds the multiple of m that clears the lowest limb, and moves down by a limb. The low
// half ends at most m, so if adding the high half overflows, subtracting m repairs it.
template <std::size_t Size>
void reduce(Limb* result, Limb* whole, const Limb* m, Limb minus_inverse) {
  std::array<Limb, Size> t;
  BIGMUL_UNROLL
  for (std::size_t j = 0; j < Size; ++j) t[j] = whole[j];
  for (std::size_t row = 0; row < Size; ++row) {
    const Limb q = t[0] * minus_inverse;
    Limb carry = high_limb(DoubleLimb{q} * m[0]) + (t[0] != 0 ? 1 : 0);
    BIGMUL_UNROLL
    for (std::size_t j = 1; j < Size; ++j) t[j - 1] = plain::multiply_add(q, m[j], t[j], carry);
    t[Size - 1] = carry;
  }

  // t += addend(j) + carry, and returns the carry out.
  const auto add = [&t](auto addend, Limb carry) {
    BIGMUL_UNROLL
    for (std::size_t j = 0; j < Size; ++j) {
      const Limb first = plain::add_to(t[j], addend(j));
      carry = first + plain::add_to(t[j], carry);
    }
    return carry;
  };
  if (add([whole](std::size_t j) { return whole[Size + j]; }, 0) != 0) {
    add([m](std::size_t j) { return ~m[j]; }, 1);
  }
  BIGMUL_UNROLL
  for (std::size_t j = 0; j < Size; ++j) result[j] = t[j];
}

template <std::size_t... I>
constexpr std::array<LimbReduction, sizeof...(I)> reductions(std::index_sequence<I...> /*sizes*/) {
  return {reduce<I + 1>...};
}

}  // namespace

constinit const std::array<LimbReduction, 8> kPlainReductions =
    reductions(std::make_index_sequence<kPlainReductions.size()>());

}  // namespace bigmul::detail

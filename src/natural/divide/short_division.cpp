#include "natural/divide/short_division.hpp"

#include <algorithm>
#include <utility>

#include "kernels/fixed_rows.hpp"
#include "natural/divide/digit_estimator.hpp"

namespace bigmul::detail {
namespace {

// The remainder stays in registers, as its complement: ~(x - y) is ~x + y, and products are easier
// to add than to subtract. Only the limbs from which a digit is estimated are shifted.
template <class Row, std::size_t kSize>
[[gnu::noinline, gnu::flatten]] void divide_in_registers(Limb* quotient, Limb* remainder,
                                                         const Limb* dividend,
                                                         std::size_t dividend_size,
                                                         const Limb* divisor) {
  const unsigned shift = leading_zeros(divisor[kSize - 1]);
  const DigitEstimator estimate = DigitEstimator::of(
      {shifted_in(divisor[kSize - 1], divisor[kSize - 2], shift),
       shifted_in(divisor[kSize - 2], kSize > 2 ? divisor[kSize - 3] : 0, shift)});

  std::size_t place = dividend_size - kSize;
  std::array<Limb, kSize + 1> rest;
  BIGMUL_UNROLL
  for (std::size_t i = 0; i < kSize; ++i) rest[i] = ~dividend[place + i];
  rest[kSize] = ~Limb{0};

  const auto take_digit = [&] {
    LimbPair top = {rest[kSize], rest[kSize - 1]};
    if (shift != 0) {  // moduli often fill their limbs, and these shifts are on the critical path
      top = {shifted_in(rest[kSize], rest[kSize - 1], shift),
             shifted_in(rest[kSize - 1], rest[kSize - 2], shift)};
    }
    Limb digit = estimate({~top.high, ~top.low});
    Row::template add<kSize>(rest, divisor, digit);
    if (rest[kSize] == 0) [[unlikely]] {
      --digit;
      Limb borrow = 0;
      BIGMUL_UNROLL
      for (std::size_t i = 0; i < kSize; ++i) {
        borrow = plain::subtract_from(rest[i], borrow);
        borrow += plain::subtract_from(rest[i], divisor[i]);
      }
    }
    return digit;
  };
  // A product of two residues starts with a zero.
  Limb digit = ~rest[kSize - 1] < divisor[kSize - 1] ? 0 : take_digit();
  while (true) {
    if (quotient != nullptr) quotient[place] = digit;
    if (place-- == 0) break;
    BIGMUL_UNROLL
    for (std::size_t i = kSize; i != 0; --i) rest[i] = rest[i - 1];
    rest[0] = ~dividend[place];
    digit = take_digit();
  }

  if (remainder == nullptr) return;
  BIGMUL_UNROLL
  for (std::size_t i = 0; i < kSize; ++i) remainder[i] = in_register(~rest[i]);
}

// A thread's last divisor of n limbs, and once that has come a few times in a row, the residues of
// B^(n + 1), B^(n + 2), ... modulo it.
struct Residues {
  std::size_t size;
  std::size_t uses;
  std::array<Limb, kShortDivisorLimbs> divisor;
  std::array<std::array<Limb, kShortDivisorLimbs>, kShortDivisorLimbs + 1> of_powers;
};
constinit thread_local Residues last_residues{};

// Counts a use of the divisor, and returns whether its residues are ready.
template <class Row, std::size_t kSize>
bool prepare(Residues& residues, const Limb* divisor) {
  Limb changes = residues.size ^ kSize;
  for (std::size_t i = 0; i < kSize; ++i) changes |= residues.divisor[i] ^ divisor[i];
  if (changes != 0) {
    residues.size = kSize;
    residues.uses = 0;
    std::copy_n(divisor, kSize, residues.divisor.begin());
  }
  if (++residues.uses != kRepeatedDivisorUses) return residues.uses > kRepeatedDivisorUses;
  std::array<Limb, kSize + 2> power{};
  power.back() = 1;
  for (std::size_t i = 0; i <= kSize; ++i) {
    Limb* const residue = residues.of_powers[i].data();
    divide_in_registers<Row, kSize>(nullptr, residue, power.data(), power.size(), divisor);
    std::copy_n(residue, kSize, power.begin() + 1);
    power.back() = 0;
  }
  return true;
}

// For a remainder alone, a high limb can be replaced by its product with a residue. That is a row
// with no digit to find and nothing to wait for, and only two digits are left at the end.
template <class Row, std::size_t kSize>
void fold_or_divide(Limb* quotient, Limb* remainder, const Limb* dividend,
                    std::size_t dividend_size, const Limb* divisor) {
  Residues& residues = last_residues;
  if (quotient != nullptr || dividend_size < kSize + kFoldedDivisorLimbs - 1 ||
      dividend_size > 2 * kSize + 2 || !prepare<Row, kSize>(residues, divisor)) {
    return divide_in_registers<Row, kSize>(quotient, remainder, dividend, dividend_size, divisor);
  }
  std::array<Limb, kSize + 1> sum;
  BIGMUL_UNROLL
  for (std::size_t i = 0; i < kSize; ++i) sum[i] = in_register(dividend[i]);
  LimbPair above = {0, dividend[kSize]};
  for (std::size_t i = kSize + 1; i != dividend_size; ++i) {
    sum[kSize] = 0;
    Row::template add<kSize>(sum, residues.of_powers[i - kSize - 1].data(), dividend[i]);
    above = above + LimbPair{0, sum[kSize]};
  }
  std::array<Limb, kSize + 2> folded;
  BIGMUL_UNROLL
  for (std::size_t i = 0; i < kSize; ++i) folded[i] = in_register(sum[i]);
  folded[kSize] = above.low;
  folded[kSize + 1] = above.high;
  divide_in_registers<Row, kSize>(nullptr, remainder, folded.data(), folded.size(), divisor);
}

template <class Row, std::size_t kSize>
constexpr ShortDivision division() {
  if constexpr (kSize < kFoldedDivisorLimbs) {
    return divide_in_registers<Row, kSize>;
  } else {
    return fold_or_divide<Row, kSize>;
  }
}

template <class Row, std::size_t... kIndex>
constexpr std::array<ShortDivision, sizeof...(kIndex)> divisions(
    std::index_sequence<kIndex...> /*sizes*/) {
  return {division<Row, kIndex + 2>()...};
}

constexpr auto kSizes = std::make_index_sequence<kShortDivisorLimbs - 1>();

}  // namespace

constinit decltype(kShortDivisions) kShortDivisions = {
    divisions<PlainRow>(kSizes),
#if defined(__x86_64__)
    divisions<MulxRow>(kSizes),
#endif
};

}  // namespace bigmul::detail

#include "natural/divide/short_division.hpp"

#include <utility>

#include "kernels/fixed_rows.hpp"
#include "natural/divide/digit_estimator.hpp"

namespace bigmul::detail {
namespace {

// The remainder stays in registers, as its complement: ~(x - y) is ~x + y, and products are easier
// to add than to subtract. Only the limbs from which a digit is estimated are shifted.
template <class Row, std::size_t kSize>
[[gnu::flatten]] void divide_in_registers(Limb* quotient, Limb* remainder, const Limb* dividend,
                                          std::size_t dividend_size, const Limb* divisor) {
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
    Limb digit = estimate({~shifted_in(rest[kSize], rest[kSize - 1], shift),
                           ~shifted_in(rest[kSize - 1], rest[kSize - 2], shift)});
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

template <class Row, std::size_t... kIndex>
constexpr std::array<ShortDivision, sizeof...(kIndex)> divisions(
    std::index_sequence<kIndex...> /*sizes*/) {
  return {divide_in_registers<Row, kIndex + 2>...};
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

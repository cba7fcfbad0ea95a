// Many exact divisions by one odd number, each at the cost of two transforms of the dividend's
// length. Long division would take six.
//
// If X = G Y and Y is below M = B^k + 1, then Y is X times the inverse of G, modulo M. A transform
// multiplies modulo just such an M, and the inverse is found and transformed only once.
#pragma once

#include <bigmul/integer.hpp>

#include <optional>

#include "multiply/transform/convolution.hpp"
#include "runtime/buffer.hpp"

namespace bigmul::detail {

// Threads may share one.
class ExactDivisor {
 public:
  // Long division by fewer limbs is as fast.
  static constexpr std::size_t kLeastTransformedLimbs = 14;

  // The divisor is odd and positive. A dividend of more than `dividend_size` limbs does not gain.
  ExactDivisor(Integer divisor, std::size_t dividend_size, Transform transform);

  [[nodiscard]] std::size_t size() const { return divisor_.limbs().size(); }

  // The dividend is a multiple of the divisor, and has at least size() limbs. The quotient has
  // size() - 1 fewer.
  [[nodiscard]] Buffer<Limb> quotient_of(ConstLimbs dividend) const;

 private:
  Integer divisor_;
  std::optional<Spectrum> inverse_;  // of its magnitude; none if no transform suits
  bool inverse_is_negative_ = false;
};

}  // namespace bigmul::detail

#include "pi/chudnovsky.hpp"

#include "natural/divide.hpp"

namespace bigmul::detail {

void scaled_quotient(NearSpace /*space*/, Limbs quotient, ConstLimbs dividend, ConstLimbs divisor) {
  approximate_quotient(quotient, dividend, divisor, divisor.size() - 2);
}

Buffer<Limb> approximate_pi(std::size_t n, Progress& progress) {
  return Chudnovsky<NearSpace>::approximate({}, n, progress);
}

}  // namespace bigmul::detail

#include "multiply/ntt/product.hpp"

#include <cassert>

#include "multiply/karatsuba.hpp"
#include "multiply/transform/product.hpp"

namespace bigmul::detail {

void multiply_ntt(Limbs product, ConstLimbs a, ConstLimbs b, ProductTrace* trace) {
  const auto chunks = plan_chunks({Transform::ntt, Digits::extreme, a.size(), b.size()});
  if (!chunks) {
    record(trace, ProductTrace::Route::karatsuba, a, b, nullptr);
    return multiply_karatsuba(product, a, b);
  }
  [[maybe_unused]] const bool done = multiply_by_plan(product, a, b, *chunks, trace);
  assert(done);  // only the FFT refuses operands
}

}  // namespace bigmul::detail

// Plans for the tests of the transforms, and a check of their products.
#pragma once

#include "multiply/transform/convolution.hpp"
#include "support/products.hpp"

namespace bigmul::test {

using namespace detail;

inline Plan typical_plan(Transform transform, std::size_t size) {
  return plan_whole({transform, Digits::typical, size, size}).value();
}

inline Plan plan_with(Transform transform, const TransformShape& shape) {
  Plan plan{transform, shape, 0, 0};
  plan.wrap_size = shape.length() * plan.table().stripes() * shape.digit_bits / kLimbBits;
  return plan;
}

// Whether a plan that holds the whole product either refuses it, if it may, or gets it right.
inline testing::AssertionResult convolves(const Plan& plan, const LimbVector& a,
                                          const LimbVector& b, bool may_refuse) {
  LimbVector product(a.size() + b.size());
  if (!convolve(plan, product, a, b)) return testing::AssertionResult(may_refuse) << "refused";
  return same_limbs(product, gmp_product(a, b))
         << " with leaf " << plan.shape.leaf << ", " << plan.shape.levels << " levels and "
         << plan.shape.digit_bits << "-bit digits";
}

}  // namespace bigmul::test

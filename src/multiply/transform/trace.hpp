// A record of how a product by transform was computed, written by the code that computes it.
#pragma once

#include <optional>
#include <vector>

#include "multiply/transform/plan.hpp"
#include "runtime/types.hpp"

namespace bigmul::detail {

struct ProductTrace {
  enum class Route {
    convolved,  // by the plan, in one piece
    chunked,    // by the plan, with b transformed once; there is a part for each chunk of `a`
    refused,    // the FFT could not prove its rounding on this plan; the one part took its place
    too_long,   // the FFT has no plan; the one part took its place
    karatsuba,  // the NTT has no plan
    automatic,  // a short last chunk, multiplied as any other product is
  };

  Route route = Route::automatic;
  ConstLimbs a;
  ConstLimbs b;
  std::optional<Plan> plan;  // for the first three routes

  // Where a convolved product wrapped around, the low limbs whose product unwrapped it.
  ConstLimbs low_a;
  ConstLimbs low_b;

  std::vector<ProductTrace> parts;
};

// The trace may be null, and so may the plan.
inline void record(ProductTrace* trace, ProductTrace::Route route, ConstLimbs a, ConstLimbs b,
                   const Plan* plan) {
  if (trace == nullptr) return;
  trace->route = route;
  trace->a = a;
  trace->b = b;
  if (plan != nullptr) trace->plan = *plan;
}

// Records an attempt that came to nothing. Returns the trace for the next.
inline ProductTrace* record_retry(ProductTrace* trace, ProductTrace::Route route, ConstLimbs a,
                                  ConstLimbs b, const Plan* plan) {
  record(trace, route, a, b, plan);
  return trace != nullptr ? &trace->parts.emplace_back() : nullptr;
}

}  // namespace bigmul::detail

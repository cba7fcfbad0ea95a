// What chudnovsky.hpp asks of the space beyond memory.
#pragma once

#include "far/space.hpp"
#include "pi/splitting.hpp"

namespace bigmul::detail {

SumIn<FarSpace> sum_range(FarSpace space, TermRange range, Progress& progress);

inline void multiply_by_q2(FarSpace space, const FarSpan& t1_q2, const FarSpan& q1_q2,
                           const SumIn<FarSpace>& left, const FarSpan& q2, bool /*fork*/) {
  space.multiply(t1_q2, left.t, q2);
  space.multiply(q1_q2, left.q, q2);
}

void scaled_quotient(FarSpace space, const FarSpan& quotient, const FarSpan& dividend,
                     const FarSpan& divisor);

}  // namespace bigmul::detail

// The choice of a transform's length, digit width and number of primes.
#pragma once

#include <cstddef>
#include <optional>

#include "kernels/kernel_set.hpp"

namespace bigmul::detail {

enum class Transform { fft, ntt };

// What to expect of the FFT's digits. A plan for typical ones may be refused once their norms are
// known; one for extreme digits never is. The NTT always plans for the worst.
enum class Digits { typical, extreme };

struct PlanRequest {
  Transform transform;
  Digits digits;
  std::size_t a_size;  // neither is zero
  std::size_t b_size;
};

// A plan multiplies operands of fewer than wrap_size limbs, and no more than requested, modulo
// B^wrap_size + modulus_sign().
struct Plan {
  Transform transform;
  TransformShape shape;
  std::size_t wrap_size;
  std::size_t cost;  // comparable within one kind of transform

  [[nodiscard]] int modulus_sign() const {
    return transform == Transform::fft || shape.negacyclic ? 1 : -1;
  }
  [[nodiscard]] const TransformKernels& table() const {
    return transform == Transform::fft ? kernels().fft : kernels().ntt;
  }
};

// Each of these returns the cheapest plan of its kind, or nothing if the sizes are beyond the
// transform: about 2^29 limbs for the FFT and 2^35 or more for the NTT.

// One whose wrap_size is at least `least_size`.
std::optional<Plan> plan_wrapped(const PlanRequest& request, std::size_t least_size);

// The same modulo B^wrap_size + 1, for a typical Spectrum that fills it and a typical operand of
// under `least_size` limbs.
std::optional<Plan> plan_negacyclic(Transform transform, std::size_t least_size);

// One for the whole product at once. Its wrap_size may fall a little short of the product's size,
// when a small product of the low limbs makes that up more cheaply than a longer transform.
std::optional<Plan> plan_whole(const PlanRequest& request);

// A plan for transforming `b` once and multiplying `a` by it in chunks of up to chunk_size.
struct ChunkPlan {
  Plan plan;
  std::size_t chunk_size;  // a_size itself if there is one chunk, under plan_whole
};
std::optional<ChunkPlan> plan_chunks(const PlanRequest& request);

}  // namespace bigmul::detail

// The kernel set for any CPU. It uses no intrinsics.
#include "kernels/radix/carries.hpp"
#include "kernels/schoolbook/plain.hpp"
#include "kernels/transform/dft/dft.hpp"
#include "kernels/transform/fft/fft.hpp"
#include "kernels/transform/ntt/ifma_field.hpp"
#include "kernels/transform/ntt/ntt.hpp"
#include "kernels/transform/ntt/residues.hpp"
#include "kernels/vector_linear.hpp"

namespace bigmul::detail {
namespace {

// Pairs, which the compiler maps to whatever vectors the baseline has.
struct Pairs : VectorLanes<Pairs, 2> {
  static constexpr bool kFused = false;

  BIGMUL_INLINE static Reals multiply_add(Reals a, Reals b, Reals c) { return c + a * b; }
  BIGMUL_INLINE static Reals multiply_subtract(Reals a, Reals b, Reals c) { return c - a * b; }
};

// One lane of IFMA on the scalar multiplier.
struct EmulatedIfma : VectorLanes<EmulatedIfma, 1> {
  static constexpr Limb kMask = low_mask(52);

  BIGMUL_INLINE static Limb add_low52(Limb c, Limb a, Limb b) { return c + (a * b & kMask); }
  BIGMUL_INLINE static Limb add_high52(Limb c, Limb a, Limb b) {
    return c + high_limb(DoubleLimb{a & kMask} * (b << (kLimbBits - 52)));
  }
};

}  // namespace

constinit const KernelSet kPortableKernels = {
    .isa = Isa::portable,
    .name = "portable",
    .linear = {plain::add, plain::subtract, plain::multiply_limb, plain::add_multiple,
               plain::subtract_multiple, vector_shift_left<Pairs>, vector_shift_right<Pairs>},
    .schoolbook = &plain::kSchoolbook,
    .digits = nullptr,
    .fft = Fft<Pairs>::table(),
    .ntt = Ntt<IfmaField<EmulatedIfma>>::table(),
    .dft = Dft<Pairs>::table(),
    .store_residues = Residues<IfmaField<EmulatedIfma>>::store,
    .radix = kRadixKernels<Pairs, IfmaField<EmulatedIfma>>,
};

}  // namespace bigmul::detail

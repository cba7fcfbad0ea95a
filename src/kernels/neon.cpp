// The kernel set for 64-bit ARM, where NEON is part of the baseline.
#if defined(__aarch64__)

#include <arm_neon.h>

#include "kernels/radix/carries.hpp"
#include "kernels/schoolbook/plain.hpp"
#include "kernels/transform/dft/dft.hpp"
#include "kernels/transform/fft/fft.hpp"
#include "kernels/transform/ntt/float_field.hpp"
#include "kernels/transform/ntt/ntt.hpp"
#include "kernels/transform/ntt/residues.hpp"
#include "kernels/vector_linear.hpp"

namespace bigmul::detail {
namespace {

struct Neon : VectorLanes<Neon, 2> {
  static constexpr bool kFused = true;
  static constexpr std::size_t kRegisters = 32;

  BIGMUL_INLINE static Reals multiply_add(Reals a, Reals b, Reals c) { return vfmaq_f64(c, a, b); }
  BIGMUL_INLINE static Reals multiply_subtract(Reals a, Reals b, Reals c) {
    return vfmsq_f64(c, a, b);
  }
};

}  // namespace

constinit const KernelSet kNeonKernels = {
    .isa = Isa::neon,
    .name = "neon",
    .linear = {plain::add, plain::subtract, plain::multiply_limb, plain::add_multiple,
               plain::subtract_multiple, vector_shift_left<Neon>, vector_shift_right<Neon>},
    .schoolbook = &plain::kSchoolbook,
    .digits = nullptr,
    .fft = Fft<Neon>::table(),
    .ntt = Ntt<FloatField<Neon>>::table(),
    .dft = Dft<Neon>::table(),
    .store_residues = Residues<FloatField<Neon>>::store,
    .radix = kRadixKernels<Neon, FloatField<Neon>>,
};

}  // namespace bigmul::detail

#endif

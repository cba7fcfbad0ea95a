// The kernel set for AVX-512 without IFMA, as on Skylake and Cascade Lake. It multiplies as
// the avx2 set does, in doubles, but on eight lanes.
#if defined(__x86_64__)

#include <immintrin.h>

#include "kernels/prelude.hpp"

BIGMUL_BEGIN_TARGET("avx2,fma,bmi,bmi2,avx512f,avx512dq,avx512bw,avx512vl")

#include "kernels/avx2_octets.hpp"
#include "kernels/avx512_lanes.hpp"
#include "kernels/digits/float_columns.hpp"
#include "kernels/digits/products.hpp"
#include "kernels/montgomery/batch.hpp"
#include "kernels/radix/carries.hpp"
#include "kernels/transform/dft/dft.hpp"
#include "kernels/transform/fft/fft.hpp"
#include "kernels/transform/ntt/float_field.hpp"
#include "kernels/transform/ntt/ntt.hpp"
#include "kernels/transform/ntt/residues.hpp"
#include "kernels/vector_linear.hpp"

namespace bigmul::detail {
namespace {

struct Avx512f : Avx512Lanes<Avx512f> {
  // The 16-bit words that each lane needs, for fields that start at these bits.
  BIGMUL_INLINE static Words short_order(unsigned first_bit, unsigned stride) {
    return field_starts(first_bit, stride) / 16 * 0x0001'0001'0001'0001 + 0x0003'0002'0001'0000;
  }

  // 16-bit word i of the result is word order[i] of x.
  BIGMUL_INLINE static Words permute_shorts(Words x, Words order) {
    return words(_mm512_maskz_permutexvar_epi16(~__mmask32{0}, raw(order), raw(x)));
  }

  // One permute of 16-bit words for each half, which with up to 15 bits below it fits a lane. Eight
  // digits are whole bytes, so the phase is zero.
  class HalvesReader {
   public:
    BIGMUL_INLINE explicit HalvesReader(unsigned bits)
        : orders_{short_order(0, bits), short_order(bits / 2, bits)},
          shifts_{field_starts(0, bits) % 16, field_starts(bits / 2, bits) % 16} {}

    BIGMUL_INLINE Halves read(const std::byte* window, [[maybe_unused]] unsigned phase) const {
      assert(phase == 0);
      const __m512i first = raw(load(window));
      const __m512i second = raw(load(window + sizeof(Words)));
      return {words(_mm512_permutex2var_epi16(first, raw(orders_.low), second)) >> shifts_.low,
              words(_mm512_permutex2var_epi16(first, raw(orders_.high), second)) >> shifts_.high};
    }

   private:
    Halves orders_;
    Halves shifts_;
  };

  using OctetReader = Avx2OctetReader<Avx512f>;
};

// For the linear passes. They come in short bursts amid scalar code, which 512-bit instructions
// would slow by lowering the clock.
struct HalfWidth : VectorLanes<HalfWidth, 4> {
  BIGMUL_INLINE static Words multiply_low32(Words a, Words b) {
    return __builtin_bit_cast(Words, _mm256_mul_epu32(raw(a), raw(b)));
  }
  BIGMUL_INLINE static bool any_common_bit(Words a, Words b) {
    return _mm256_testz_si256(raw(a), raw(b)) == 0;
  }

 private:
  BIGMUL_INLINE static __m256i raw(Words x) { return __builtin_bit_cast(__m256i, x); }
};

constexpr DigitKernels kDigits = DigitProducts<FloatColumns<Avx512f>>::table();
constexpr BatchKernels kBatch = BatchMontgomery<HalfWordDigit<Avx512f>>::kTable;

}  // namespace

constinit const KernelSet kAvx512fKernels = {
    .isa = Isa::avx512f,
    .name = "avx512f",
    .linear = {vector_add<HalfWidth, Sign::plus, mulx::add>,
               vector_add<HalfWidth, Sign::minus, mulx::subtract>,
               vector_multiply_limb<HalfWidth, mulx::multiply_limb>, mulx::add_multiple,
               mulx::subtract_multiple, vector_shift_left<HalfWidth>,
               vector_shift_right<HalfWidth>},
    .schoolbook = &mulx::kSchoolbook,
    .digits = &kDigits,
    .fft = Fft<Avx512f>::table(),
    .ntt = Ntt<FloatField<Avx512f>>::table(),
    .dft = Dft<Avx512f>::table(),
    .store_residues = Residues<FloatField<Avx512f>>::store,
    .radix = kRadixKernels<Avx512f, FloatField<Avx512f>>,
    .montgomery = {.limbs = kMulxReductions, .batch = &kBatch},
    .has_adx = true,
};

}  // namespace bigmul::detail

BIGMUL_END_TARGET

#endif

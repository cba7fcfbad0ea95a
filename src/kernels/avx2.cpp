// The kernel set for AVX2 with FMA and BMI2.
#if defined(__x86_64__)

#include <immintrin.h>

#include "kernels/prelude.hpp"

BIGMUL_BEGIN_TARGET("avx2,fma,bmi,bmi2")

#include "kernels/avx2_octets.hpp"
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

struct Avx2 : VectorLanes<Avx2, 4> {
  static constexpr bool kFused = true;

  BIGMUL_INLINE static Reals multiply_add(Reals a, Reals b, Reals c) {
    return _mm256_fmadd_pd(a, b, c);
  }
  BIGMUL_INLINE static Reals multiply_subtract(Reals a, Reals b, Reals c) {
    return _mm256_fnmadd_pd(a, b, c);
  }

  BIGMUL_INLINE static Words multiply_low32(Words a, Words b) {
    return __builtin_bit_cast(Words, _mm256_mul_epu32(raw(a), raw(b)));
  }

  template <unsigned Bits>
  BIGMUL_INLINE static Words shift_right_signed(Words x) {
    constexpr Limb kSign = Limb{1} << (kLimbBits - 1);
    return ((x + kSign) >> Bits) - (kSign >> Bits);
  }

  BIGMUL_INLINE static bool any_common_bit(Words a, Words b) {
    return _mm256_testz_si256(raw(a), raw(b)) == 0;
  }

  template <class Vector>
  BIGMUL_INLINE static void settle(Vector& x) {
    asm volatile("" : "+x"(x));
  }

  BIGMUL_INLINE static Words load_halves(const void* low, const void* high) {
    return __builtin_bit_cast(Words, _mm256_loadu2_m128i(static_cast<const __m128i*>(high),
                                                         static_cast<const __m128i*>(low)));
  }
  // Bytes move only within their half of the vector.
  BIGMUL_INLINE static Words shuffle_halves(Words bytes, Words order) {
    return __builtin_bit_cast(Words, _mm256_shuffle_epi8(raw(bytes), raw(order)));
  }

  // Bit i of a mask stands for lane i. Comparisons are unsigned.
  BIGMUL_INLINE static unsigned less_mask(Words a, Words b) { return mask_of(a < b); }

  template <class Vector>
  BIGMUL_INLINE static void stream(Vector& to, Vector x) {
    _mm256_stream_si256(reinterpret_cast<__m256i*>(&to), __builtin_bit_cast(__m256i, x));
  }
  BIGMUL_INLINE static void end_streaming() { _mm_sfence(); }

  // GCC converts a half at a time.
  BIGMUL_INLINE static Reals load_as_reals(const std::int32_t* from) {
    return _mm256_cvtepi32_pd(_mm_loadu_si128(reinterpret_cast<const __m128i*>(from)));
  }

  // One load for both halves of each digit. Four digits are whole bytes, so the phase is zero.
  class HalvesReader {
   public:
    BIGMUL_INLINE explicit HalvesReader(unsigned bits)
        : bits_(bits),
          low_starts_(field_starts(0, bits) % 8),
          high_starts_(low_starts_ + bits / 2) {}

    BIGMUL_INLINE Halves read(const std::byte* window, [[maybe_unused]] unsigned phase) const {
      assert(phase == 0);
      const Words even = load_halves(window, window + 2 * bits_ / 8);
      const Words odd = load_halves(window + bits_ / 8, window + 3 * bits_ / 8);
      const Words first = __builtin_shufflevector(even, odd, 0, 4, 2, 6);
      const Words second = __builtin_shufflevector(even, odd, 1, 5, 3, 7);
      return {first >> low_starts_, first >> high_starts_ | second << (kLimbBits - high_starts_)};
    }

   private:
    std::size_t bits_;
    Words low_starts_;
    Words high_starts_;
  };

  using OctetReader = Avx2OctetReader<Avx2>;

 private:
  BIGMUL_INLINE static __m256i raw(Words x) { return __builtin_bit_cast(__m256i, x); }

  template <class Comparison>
  BIGMUL_INLINE static unsigned mask_of(Comparison held) {
    return static_cast<unsigned>(_mm256_movemask_pd(__builtin_bit_cast(__m256d, held)));
  }
};

constexpr DigitKernels kDigits = DigitProducts<FloatColumns<Avx2>>::table();
constexpr BatchKernels kBatch = BatchMontgomery<HalfWordDigit<Avx2>>::kTable;

}  // namespace

constinit const KernelSet kAvx2Kernels = {
    .isa = Isa::avx2,
    .name = "avx2",
    .linear = {vector_add<Avx2, Sign::plus, mulx::add>,
               vector_add<Avx2, Sign::minus, mulx::subtract>,
               vector_multiply_limb<Avx2, mulx::multiply_limb>, mulx::add_multiple,
               mulx::subtract_multiple, vector_shift_left<Avx2>, vector_shift_right<Avx2>},
    .schoolbook = &mulx::kSchoolbook,
    .digits = &kDigits,
    .fft = Fft<Avx2>::table(),
    .ntt = Ntt<FloatField<Avx2>>::table(),
    .dft = Dft<Avx2>::table(),
    .store_residues = Residues<FloatField<Avx2>>::store,
    .radix = kRadixKernels<Avx2, FloatField<Avx2>>,
    .montgomery = {.limbs = kMulxReductions, .batch = &kBatch},
    .has_adx = true,
};

constinit const KernelSet kAvx2KernelsWithoutAdx = {
    .isa = Isa::avx2,
    .name = "avx2",
    .linear = {vector_add<Avx2, Sign::plus, plain::add>,
               vector_add<Avx2, Sign::minus, plain::subtract>,
               vector_multiply_limb<Avx2, plain::multiply_limb>, plain::add_multiple,
               plain::subtract_multiple, vector_shift_left<Avx2>, vector_shift_right<Avx2>},
    .schoolbook = &plain::kSchoolbook,
    .digits = &kDigits,
    .fft = Fft<Avx2>::table(),
    .ntt = Ntt<FloatField<Avx2>>::table(),
    .dft = Dft<Avx2>::table(),
    .store_residues = Residues<FloatField<Avx2>>::store,
    .radix = kRadixKernels<Avx2, FloatField<Avx2>>,
    .montgomery = {.batch = &kBatch},
};

}  // namespace bigmul::detail

BIGMUL_END_TARGET

#endif

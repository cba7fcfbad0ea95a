// The kernel set for AVX-512 with IFMA and VBMI.
#if defined(__x86_64__)

#include <immintrin.h>

#include "kernels/prelude.hpp"

BIGMUL_BEGIN_TARGET("avx2,fma,bmi,bmi2,avx512f,avx512dq,avx512bw,avx512vl,avx512vbmi,avx512ifma")

#include "kernels/digits/ifma_columns.hpp"
#include "kernels/digits/products.hpp"
#include "kernels/montgomery/batch.hpp"
#include "kernels/montgomery/montgomery52.hpp"
#include "kernels/radix/carries.hpp"
#include "kernels/transform/dft/dft.hpp"
#include "kernels/transform/fft/fft.hpp"
#include "kernels/transform/ntt/ifma_field.hpp"
#include "kernels/transform/ntt/ntt.hpp"
#include "kernels/transform/ntt/residues.hpp"
#include "kernels/vector_linear.hpp"

namespace bigmul::detail {
namespace {

struct Avx512 : VectorLanes<Avx512, 8> {
  static constexpr bool kFused = true;
  static constexpr std::size_t kRegisters = 32;

  BIGMUL_INLINE static Reals multiply_add(Reals a, Reals b, Reals c) {
    return _mm512_fmadd_pd(a, b, c);
  }
  BIGMUL_INLINE static Reals multiply_subtract(Reals a, Reals b, Reals c) {
    return _mm512_fnmadd_pd(a, b, c);
  }
  // The intrinsics take another vector type, and GCC then copies each sum round every loop.
  BIGMUL_INLINE static Words add_low52(Words c, Words a, Words b) {
    asm("vpmadd52luq %2, %1, %0" : "+v"(c) : "%v"(a), "v"(b));
    return c;
  }
  BIGMUL_INLINE static Words add_high52(Words c, Words a, Words b) {
    asm("vpmadd52huq %2, %1, %0" : "+v"(c) : "%v"(a), "v"(b));
    return c;
  }

  // GCC makes the generic shuffle a permute, which needs a register for its order and a copy.
  template <std::size_t Count>
  BIGMUL_INLINE static Words shift_in(Words x, Words below) {
    return words(_mm512_maskz_alignr_epi64(0xff, raw(x), raw(below), kWidth - Count));
  }

  BIGMUL_INLINE static Words multiply_low32(Words a, Words b) {
    return words(_mm512_maskz_mul_epu32(0xff, raw(a), raw(b)));
  }

  template <unsigned Bits>
  BIGMUL_INLINE static Words shift_right_signed(Words x) {
    return words(raw(x) >> Bits);
  }

  BIGMUL_INLINE static bool any_common_bit(Words a, Words b) {
    return _mm512_test_epi64_mask(raw(a), raw(b)) != 0;
  }

  // Bit i of a mask stands for lane i. Comparisons are unsigned.
  BIGMUL_INLINE static unsigned less_mask(Words a, Words b) {
    return _mm512_cmplt_epu64_mask(raw(a), raw(b));
  }

  // Byte i of the result is byte order[i] of x.
  BIGMUL_INLINE static Words permute_bytes(Words x, Words order) {
    return words(_mm512_maskz_permutexvar_epi8(~__mmask64{0}, raw(order), raw(x)));
  }

  // The same from two vectors, of which `high` holds bytes 64 and up.
  BIGMUL_INLINE static Words permute_bytes(Words low, Words high, Words order) {
    return words(_mm512_permutex2var_epi8(raw(low), raw(order), raw(high)));
  }

  // The first `count` bytes, at most 64, and zeros. Masked-off bytes are not accessed.
  BIGMUL_INLINE static Words load_bytes(const void* from, std::size_t count) {
    return words(_mm512_maskz_loadu_epi8(byte_mask(count), from));
  }
  BIGMUL_INLINE static void store_bytes(void* to, Words x, std::size_t count) {
    _mm512_mask_storeu_epi8(to, byte_mask(count), raw(x));
  }

  template <class Vector>
  BIGMUL_INLINE static void stream(Vector& to, Vector x) {
    _mm512_stream_si512(reinterpret_cast<__m512i*>(&to), __builtin_bit_cast(__m512i, x));
  }
  BIGMUL_INLINE static void end_streaming() { _mm_sfence(); }

  // GCC converts a half at a time.
  BIGMUL_INLINE static Reals load_as_reals(const std::int32_t* from) {
    return _mm512_maskz_cvtepi32_pd(0xff,
                                    _mm256_loadu_si256(reinterpret_cast<const __m256i*>(from)));
  }

  // One byte permute for each half. Eight digits are whole bytes, so the phase is zero.
  class HalvesReader {
   public:
    BIGMUL_INLINE explicit HalvesReader(unsigned bits)
        : orders_{byte_order(0, bits), byte_order(bits / 2, bits)},
          shifts_{field_starts(0, bits) % 8, field_starts(bits / 2, bits) % 8} {}

    BIGMUL_INLINE Halves read(const std::byte* window, [[maybe_unused]] unsigned phase) const {
      assert(phase == 0);
      const Words first = load(window);
      const Words second = load(window + sizeof(Words));
      return {permute_bytes(first, second, orders_.low) >> shifts_.low,
              permute_bytes(first, second, orders_.high) >> shifts_.high};
    }

   private:
    Halves orders_;
    Halves shifts_;
  };

  class OctetReader {
   public:
    BIGMUL_INLINE OctetReader(unsigned first_bit, unsigned stride, unsigned bits)
        : layout_(first_bit, stride, bits, 0) {}

    BIGMUL_INLINE void read(Octet& fields, const std::byte* window) const {
      const __m256i bytes = _mm256_maskz_permutexvar_epi8(
          ~__mmask32{0}, __builtin_bit_cast(__m256i, layout_.order),
          _mm256_loadu_si256(reinterpret_cast<const __m256i*>(window)));
      fields = __builtin_bit_cast(Octet, bytes) << layout_.shifts;
    }

   private:
    OctetLayout layout_;
  };

 private:
  BIGMUL_INLINE static __m512i raw(Words x) { return __builtin_bit_cast(__m512i, x); }
  BIGMUL_INLINE static Words words(__m512i x) { return __builtin_bit_cast(Words, x); }
  BIGMUL_INLINE static __mmask64 byte_mask(std::size_t count) {
    return _bzhi_u64(~Limb{0}, static_cast<unsigned>(count));
  }
};

constexpr DigitKernels kDigits = DigitProducts<IfmaColumns<Avx512>>::table();
constexpr Montgomery52Kernels kMontgomery52 = Montgomery52<Avx512>::table();
constexpr BatchKernels kBatch = BatchMontgomery<IfmaDigit<Avx512>>::kTable;

}  // namespace

constinit const KernelSet kAvx512Kernels = {
    .isa = Isa::avx512,
    .name = "avx512",
    .linear = {vector_add<Avx512, Sign::plus, mulx::add>,
               vector_add<Avx512, Sign::minus, mulx::subtract>,
               vector_multiply_limb<Avx512, mulx::multiply_limb>, mulx::add_multiple,
               mulx::subtract_multiple, vector_shift_left<Avx512>, vector_shift_right<Avx512>},
    .schoolbook = &mulx::kSchoolbook,
    .digits = &kDigits,
    .fft = Fft<Avx512>::table(),
    .ntt = Ntt<IfmaField<Avx512>>::table(),
    .dft = Dft<Avx512>::table(),
    .store_residues = Residues<IfmaField<Avx512>>::store,
    .radix = kRadixKernels<Avx512, IfmaField<Avx512>>,
    .montgomery = {.limbs = kMulxReductions, .radix52 = &kMontgomery52, .batch = &kBatch},
    .has_adx = true,
};

}  // namespace bigmul::detail

BIGMUL_END_TARGET

#endif

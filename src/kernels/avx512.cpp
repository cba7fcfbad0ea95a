// The kernel set for AVX-512 with IFMA and VBMI.
#if defined(__x86_64__)

#include <immintrin.h>

#include "kernels/prelude.hpp"

BIGMUL_BEGIN_TARGET("avx2,fma,bmi,bmi2,avx512f,avx512dq,avx512bw,avx512vl,avx512vbmi,avx512ifma")

#include "kernels/avx512_lanes.hpp"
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

struct Avx512 : Avx512Lanes<Avx512> {
  static constexpr bool kStreamsQuickly = true;

  // The intrinsics take another vector type, and GCC then copies each sum round every loop.
  BIGMUL_INLINE static Words add_low52(Words c, Words a, Words b) {
    asm("vpmadd52luq %2, %1, %0" : "+v"(c) : "%v"(a), "v"(b));
    return c;
  }
  BIGMUL_INLINE static Words add_high52(Words c, Words a, Words b) {
    asm("vpmadd52huq %2, %1, %0" : "+v"(c) : "%v"(a), "v"(b));
    return c;
  }

  // Byte i of the result is byte order[i] of x.
  BIGMUL_INLINE static Words permute_bytes(Words x, Words order) {
    return words(_mm512_maskz_permutexvar_epi8(~__mmask64{0}, raw(order), raw(x)));
  }

  // The same from two vectors, of which `high` holds bytes 64 and up.
  BIGMUL_INLINE static Words permute_bytes(Words low, Words high, Words order) {
    return words(_mm512_permutex2var_epi8(raw(low), raw(order), raw(high)));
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
    BIGMUL_INLINE explicit OctetReader(unsigned bits) : layout_(bits, 0) {}

    BIGMUL_INLINE void read(Octet& fields, const std::byte* window) const {
      const __m256i bytes = _mm256_maskz_permutexvar_epi8(
          ~__mmask32{0}, __builtin_bit_cast(__m256i, layout_.order),
          _mm256_loadu_si256(reinterpret_cast<const __m256i*>(window)));
      fields = __builtin_bit_cast(Octet, bytes) << layout_.shifts;
    }

   private:
    OctetLayout layout_;
  };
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

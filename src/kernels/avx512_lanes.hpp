// What the two AVX-512 lane types share: all that needs only F, DQ, BW and VL. Include it within
// the target region, after <immintrin.h>.
#pragma once

#include "kernels/lanes.hpp"

namespace bigmul::detail {

template <class Self>
struct Avx512Lanes : VectorLanes<Self, 8> {
  using Words = VectorTypes<8>::Words;
  using Reals = VectorTypes<8>::Reals;

  static constexpr bool kFused = true;
  static constexpr std::size_t kRegisters = 32;

  BIGMUL_INLINE static Reals multiply_add(Reals a, Reals b, Reals c) {
    return _mm512_fmadd_pd(a, b, c);
  }
  BIGMUL_INLINE static Reals multiply_subtract(Reals a, Reals b, Reals c) {
    return _mm512_fnmadd_pd(a, b, c);
  }

  // GCC makes the generic shuffle a permute, which needs a register for its order and a copy.
  template <std::size_t Count>
  BIGMUL_INLINE static Words shift_in(Words x, Words below) {
    return words(_mm512_maskz_alignr_epi64(0xff, raw(x), raw(below), 8 - Count));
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

 protected:
  BIGMUL_INLINE static __m512i raw(Words x) { return __builtin_bit_cast(__m512i, x); }
  BIGMUL_INLINE static Words words(__m512i x) { return __builtin_bit_cast(Words, x); }

 private:
  BIGMUL_INLINE static __mmask64 byte_mask(std::size_t count) {
    return _bzhi_u64(~Limb{0}, static_cast<unsigned>(count));
  }
};

}  // namespace bigmul::detail

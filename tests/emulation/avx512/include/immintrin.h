// Stands in for the compiler's header, with those intrinsics that the AVX-512 sets use done in
// plain C++, as Intel's manual describes them. The rest are left out on purpose: if the compiler
// says that one is undeclared, add it here.
#pragma once

#include <cstdint>
#include <cstring>

using __m128i = long long __attribute__((vector_size(16)));
using __m256i = long long __attribute__((vector_size(32)));
using __m512i = long long __attribute__((vector_size(64)));
using __m512d = double __attribute__((vector_size(64)));
using __mmask8 = std::uint8_t;
using __mmask32 = std::uint32_t;
using __mmask64 = std::uint64_t;

namespace soft {

using Words = std::uint64_t __attribute__((vector_size(64)));
using Shorts = std::uint16_t __attribute__((vector_size(64)));
using Bytes = std::uint8_t __attribute__((vector_size(64)));
using HalfBytes = std::uint8_t __attribute__((vector_size(32)));

inline bool has(std::uint64_t mask, unsigned index) { return (mask >> index & 1) != 0; }
inline Words words(__m512i x) { return __builtin_bit_cast(Words, x); }
inline Shorts shorts(__m512i x) { return __builtin_bit_cast(Shorts, x); }
inline Bytes bytes(__m512i x) { return __builtin_bit_cast(Bytes, x); }

// The vector whose element i is element(i).
template <class Vector, class Element>
Vector vector_of(Element element) {
  Vector result{};
  for (unsigned i = 0; i < sizeof result / sizeof result[0]; ++i) result[i] = element(i);
  return result;
}

template <class Element>
__m512i from_words(Element element) {
  return __builtin_bit_cast(__m512i, vector_of<Words>(element));
}

template <class Element>
__m512i from_shorts(Element element) {
  return __builtin_bit_cast(__m512i, vector_of<Shorts>(element));
}

template <class Element>
__m512i from_bytes(Element element) {
  return __builtin_bit_cast(__m512i, vector_of<Bytes>(element));
}

template <class Predicate>
__mmask8 mask_of(Predicate holds) {
  unsigned mask = 0;
  for (unsigned i = 0; i < 8; ++i) mask |= unsigned{holds(i)} << i;
  return static_cast<__mmask8>(mask);
}

// c plus the 52 bits at `shift` of the product of the low 52 bits of a and b.
inline Words multiply_add52(Words c, Words a, Words b, unsigned shift) {
  constexpr std::uint64_t kMask = (std::uint64_t{1} << 52) - 1;
  return c + vector_of<Words>([&](unsigned i) {
           const auto product = static_cast<__uint128_t>(a[i] & kMask) * (b[i] & kMask);
           return static_cast<std::uint64_t>(product >> shift) & kMask;
         });
}

}  // namespace soft

inline __m512d _mm512_fmadd_pd(__m512d a, __m512d b, __m512d c) {
  return soft::vector_of<__m512d>([&](unsigned i) { return __builtin_fma(a[i], b[i], c[i]); });
}

inline __m512d _mm512_fnmadd_pd(__m512d a, __m512d b, __m512d c) {
  return _mm512_fmadd_pd(-a, b, c);
}

inline __m512i _mm512_mask_add_epi64(__m512i others, __mmask8 mask, __m512i a, __m512i b) {
  const soft::Words sum = soft::words(a) + soft::words(b);
  return soft::from_words(
      [&](unsigned i) { return soft::has(mask, i) ? sum[i] : soft::words(others)[i]; });
}

inline __m512i _mm512_maskz_mul_epu32(__mmask8 mask, __m512i a, __m512i b) {
  const soft::Words product = (soft::words(a) & 0xffff'ffff) * (soft::words(b) & 0xffff'ffff);
  return soft::from_words([&](unsigned i) { return soft::has(mask, i) ? product[i] : 0; });
}

inline __mmask8 _mm512_test_epi64_mask(__m512i a, __m512i b) {
  return soft::mask_of([&](unsigned i) { return (a[i] & b[i]) != 0; });
}

inline __mmask8 _mm512_cmplt_epu64_mask(__m512i a, __m512i b) {
  return soft::mask_of([&](unsigned i) { return soft::words(a)[i] < soft::words(b)[i]; });
}

inline __mmask8 _mm512_cmpeq_epu64_mask(__m512i a, __m512i b) {
  return soft::mask_of([&](unsigned i) { return a[i] == b[i]; });
}

inline __m512i _mm512_maskz_alignr_epi64(__mmask8 mask, __m512i high, __m512i low, unsigned count) {
  return soft::from_words([&](unsigned i) {
    const unsigned from = i + count % 8;
    return soft::has(mask, i) ? soft::words(from < 8 ? low : high)[from % 8] : 0;
  });
}

inline __m512i _mm512_maskz_permutexvar_epi8(__mmask64 mask, __m512i order, __m512i x) {
  const soft::Bytes from = soft::bytes(order);
  const soft::Bytes source = soft::bytes(x);
  return soft::from_bytes(
      [&](unsigned i) { return soft::has(mask, i) ? source[from[i] % 64] : std::uint8_t{0}; });
}

inline __m512i _mm512_permutex2var_epi8(__m512i low, __m512i order, __m512i high) {
  const soft::Bytes from = soft::bytes(order);
  const soft::Bytes sources[] = {soft::bytes(low), soft::bytes(high)};
  return soft::from_bytes([&](unsigned i) { return sources[from[i] / 64 % 2][from[i] % 64]; });
}

inline __m512i _mm512_maskz_permutexvar_epi16(__mmask32 mask, __m512i order, __m512i x) {
  const soft::Shorts from = soft::shorts(order);
  const soft::Shorts source = soft::shorts(x);
  return soft::from_shorts(
      [&](unsigned i) { return soft::has(mask, i) ? source[from[i] % 32] : std::uint16_t{0}; });
}

inline __m512i _mm512_permutex2var_epi16(__m512i low, __m512i order, __m512i high) {
  const soft::Shorts from = soft::shorts(order);
  const soft::Shorts sources[] = {soft::shorts(low), soft::shorts(high)};
  return soft::from_shorts([&](unsigned i) { return sources[from[i] / 32 % 2][from[i] % 32]; });
}

inline __m512i _mm512_maskz_loadu_epi8(__mmask64 mask, const void* from) {
  return soft::from_bytes([&](unsigned i) {
    return soft::has(mask, i) ? static_cast<const std::uint8_t*>(from)[i] : std::uint8_t{0};
  });
}

inline void _mm512_mask_storeu_epi8(void* to, __mmask64 mask, __m512i x) {
  const soft::Bytes source = soft::bytes(x);
  for (unsigned i = 0; i < 64; ++i) {
    if (soft::has(mask, i)) static_cast<std::uint8_t*>(to)[i] = source[i];
  }
}

inline __m256i _mm256_loadu_si256(const void* from) {
  __m256i x;
  std::memcpy(&x, from, sizeof x);
  return x;
}

inline __m256i _mm256_maskz_permutexvar_epi8(__mmask32 mask, __m256i order, __m256i x) {
  const auto from = __builtin_bit_cast(soft::HalfBytes, order);
  const auto source = __builtin_bit_cast(soft::HalfBytes, x);
  const auto byte = [&](unsigned i) {
    return soft::has(mask, i) ? source[from[i] % 32] : std::uint8_t{0};
  };
  return __builtin_bit_cast(__m256i, soft::vector_of<soft::HalfBytes>(byte));
}

inline __m256i _mm256_loadu2_m128i(const void* high, const void* low) {
  __m256i x;
  std::memcpy(&x, low, sizeof x / 2);
  std::memcpy(reinterpret_cast<char*>(&x) + sizeof x / 2, high, sizeof x / 2);
  return x;
}

inline __m256i _mm256_mul_epu32(__m256i a, __m256i b) {
  using Words = std::uint64_t __attribute__((vector_size(32)));
  const auto low = [](__m256i x) { return __builtin_bit_cast(Words, x) & 0xffff'ffff; };
  return __builtin_bit_cast(__m256i, low(a) * low(b));
}

inline int _mm256_testz_si256(__m256i a, __m256i b) {
  const __m256i common = a & b;
  return (common[0] | common[1] | common[2] | common[3]) == 0 ? 1 : 0;
}

inline __m256i _mm256_shuffle_epi8(__m256i x, __m256i order) {
  const auto from = __builtin_bit_cast(soft::HalfBytes, order);
  const auto source = __builtin_bit_cast(soft::HalfBytes, x);
  const auto byte = [&](unsigned i) {
    return from[i] < 128 ? source[i / 16 * 16 + from[i] % 16] : std::uint8_t{0};
  };
  return __builtin_bit_cast(__m256i, soft::vector_of<soft::HalfBytes>(byte));
}

inline __m512d _mm512_maskz_cvtepi32_pd(__mmask8 mask, __m256i x) {
  using Integers = std::int32_t __attribute__((vector_size(32)));
  const auto integers = __builtin_bit_cast(Integers, x);
  return soft::vector_of<__m512d>([&](unsigned i) { return soft::has(mask, i) ? integers[i] : 0; });
}

inline void _mm512_stream_si512(__m512i* to, __m512i x) {
  if (reinterpret_cast<std::uintptr_t>(to) % sizeof x != 0) __builtin_trap();
  std::memcpy(to, &x, sizeof x);
}
#define _mm_sfence() static_cast<void>(0)  // Clang lets no function have this name

inline std::uint64_t _bzhi_u64(std::uint64_t x, unsigned count) {
  count %= 256;
  return count < 64 ? x & ((std::uint64_t{1} << count) - 1) : x;
}

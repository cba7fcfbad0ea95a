// The OctetReader (see lanes.hpp) of the x86 lane types that cannot permute bytes across a vector.
// Include it within the target region, after <immintrin.h>.
#pragma once

#include "kernels/lanes.hpp"

namespace bigmul::detail {

// One byte shuffle, with four fields in each half of the vector.
template <class Lanes>
class Avx2OctetReader {
 public:
  BIGMUL_INLINE explicit Avx2OctetReader(unsigned bits)
      : upper_byte_((7 + 4 * bits) / 8), layout_(bits, upper_byte_) {}

  BIGMUL_INLINE void read(Octet& fields, const std::byte* window) const {
    const __m256i halves =
        _mm256_loadu2_m128i(reinterpret_cast<const __m128i*>(window + upper_byte_),
                            reinterpret_cast<const __m128i*>(window));
    const __m256i bytes = _mm256_shuffle_epi8(halves, __builtin_bit_cast(__m256i, layout_.order));
    fields = __builtin_bit_cast(Octet, bytes) << layout_.shifts;
  }

 private:
  unsigned upper_byte_;
  typename Lanes::OctetLayout layout_;
};

}  // namespace bigmul::detail

// For the ways out that leave one word for each coefficient or group.
#pragma once

#include "kernels/lanes.hpp"

namespace bigmul::detail {

// Lane s of words[i] goes to result[s * stripe_size + first + i], as far as the result reaches.
// `count` is a multiple of the lanes.
template <class Lanes>
[[gnu::noinline]] void write_stripes(Limbs result, std::size_t stripe_size, std::size_t first,
                                     const typename Lanes::Words* words, std::size_t count) {
  constexpr std::size_t kWidth = Lanes::kWidth;
  for (std::size_t column = 0; column < count; column += kWidth) {
    std::array<typename Lanes::Words, kWidth> square;
    BIGMUL_UNROLL
    for (std::size_t i = 0; i < kWidth; ++i) square[i] = words[column + i];
    Lanes::transpose(square);
    BIGMUL_UNROLL
    for (std::size_t stripe = 0; stripe < kWidth; ++stripe) {
      const std::size_t at = stripe * stripe_size + first + column;
      if (at + kWidth <= result.size()) {
        Lanes::store(result.data() + at, square[stripe]);
      } else if (at < result.size()) {
        Lanes::store_bytes(result.data() + at, square[stripe], (result.size() - at) * sizeof(Limb));
      }
    }
  }
}

}  // namespace bigmul::detail

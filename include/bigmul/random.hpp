// Uniform random Integers from any standard generator. They are as predictable as the generator is.
#pragma once

#include <bigmul/integer.hpp>
#include <cstdint>
#include <random>
#include <stdexcept>

namespace bigmul {
namespace detail {

// `bits` bits, taken from draw(source) a limb at a time, lowest first.
BIGMUL_API Integer draw_bits(std::uint64_t bits, Limb (*draw)(void* source), void* source);

}  // namespace detail

// A value in [0, 2^bits).
template <std::uniform_random_bit_generator Generator>
[[nodiscard]] Integer random_bits(Generator& generator, std::uint64_t bits) {
  const auto draw = [](void* source) {
    return std::uniform_int_distribution<Limb>()(*static_cast<Generator*>(source));
  };
  return detail::draw_bits(bits, draw, &generator);
}

// A value in [0, bound). Throws std::invalid_argument unless the bound is positive.
template <std::uniform_random_bit_generator Generator>
[[nodiscard]] Integer random_below(Generator& generator, const Integer& bound) {
  if (bound.sign() <= 0) throw std::invalid_argument("the range to draw from is empty");
  // More than half of all draws are accepted.
  const bool power_of_two = bound.trailing_zeros() + 1 == bound.bit_length();
  const std::uint64_t bits = bound.bit_length() - (power_of_two ? 1 : 0);
  for (;;) {
    Integer value = random_bits(generator, bits);
    if (value < bound) return value;
  }
}

// A value in [least, most]. Throws std::invalid_argument if least > most.
template <std::uniform_random_bit_generator Generator>
[[nodiscard]] Integer random_between(Generator& generator, const Integer& least,
                                     const Integer& most) {
  return least + random_below(generator, most - least + 1);
}

}  // namespace bigmul

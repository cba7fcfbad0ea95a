// Exact arithmetic on polynomials, given as their coefficients with the lowest degree first.
//
// No coefficients at all is the zero polynomial. High zeros are allowed and are never trimmed, so a
// result's size depends on sizes alone. Passing the same span twice makes a faster square.
#pragma once

#include <bigmul/api.h>

#include <bigmul/integer.hpp>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace bigmul::poly {

// a b, in a.size() + b.size() - 1 coefficients, or none if either operand has none.
[[nodiscard]] BIGMUL_API std::vector<Integer> multiply(std::span<const Integer> a,
                                                       std::span<const Integer> b);

// a b modulo x^n - 1 (cyclic) or x^n + 1 (negacyclic), in n coefficients. The operands may have any
// sizes. Throws std::invalid_argument if n is zero.
[[nodiscard]] BIGMUL_API std::vector<Integer> multiply_cyclic(std::span<const Integer> a,
                                                              std::span<const Integer> b,
                                                              std::size_t n);
[[nodiscard]] BIGMUL_API std::vector<Integer> multiply_negacyclic(std::span<const Integer> a,
                                                                  std::span<const Integer> b,
                                                                  std::size_t n);

// a(x).
[[nodiscard]] BIGMUL_API Integer evaluate(std::span<const Integer> a, const Integer& x);

// The same four modulo any word, prime or not. Operands need not be reduced; results are in
// [0, modulus). Each throws std::domain_error if the modulus is zero.
[[nodiscard]] BIGMUL_API std::vector<std::uint64_t> multiply_mod(std::span<const std::uint64_t> a,
                                                                 std::span<const std::uint64_t> b,
                                                                 std::uint64_t modulus);
[[nodiscard]] BIGMUL_API std::vector<std::uint64_t> multiply_cyclic_mod(
    std::span<const std::uint64_t> a, std::span<const std::uint64_t> b, std::size_t n,
    std::uint64_t modulus);
[[nodiscard]] BIGMUL_API std::vector<std::uint64_t> multiply_negacyclic_mod(
    std::span<const std::uint64_t> a, std::span<const std::uint64_t> b, std::size_t n,
    std::uint64_t modulus);
[[nodiscard]] BIGMUL_API std::uint64_t evaluate_mod(std::span<const std::uint64_t> a,
                                                    std::uint64_t x, std::uint64_t modulus);

// The same four modulo 2^64, as std::uint64_t itself wraps around.
[[nodiscard]] BIGMUL_API std::vector<std::uint64_t> multiply_mod_2_64(
    std::span<const std::uint64_t> a, std::span<const std::uint64_t> b);
[[nodiscard]] BIGMUL_API std::vector<std::uint64_t> multiply_cyclic_mod_2_64(
    std::span<const std::uint64_t> a, std::span<const std::uint64_t> b, std::size_t n);
[[nodiscard]] BIGMUL_API std::vector<std::uint64_t> multiply_negacyclic_mod_2_64(
    std::span<const std::uint64_t> a, std::span<const std::uint64_t> b, std::size_t n);
[[nodiscard]] BIGMUL_API std::uint64_t evaluate_mod_2_64(std::span<const std::uint64_t> a,
                                                         std::uint64_t x);

}  // namespace bigmul::poly

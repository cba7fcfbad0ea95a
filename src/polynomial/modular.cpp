// The public functions on polynomials modulo a word.
#include <bigmul/polynomial.hpp>

#include <array>
#include <stdexcept>

#include "natural/word.hpp"
#include "polynomial/word_product.hpp"
#include "polynomial/wrap.hpp"
#include "runtime/scratch.hpp"

namespace bigmul::detail {
namespace {

using Words = std::vector<Limb>;

Limb checked_modulus(Limb modulus) {
  if (modulus == 0) throw std::domain_error("the modulus is zero");
  return modulus;
}

Words zeros(std::size_t size) {
  Words words;
  words.reserve(size);
  prefer_huge_pages(words.data(), size * sizeof(Limb));
  words.resize(size);
  return words;
}

void wrap_residues(Words& a, std::size_t n, Wrap wrap, Limb modulus) {
  wrap_around(a, n, wrap, [modulus](Limb& sum, Limb term, bool negate) {
    sum = negate ? subtract_residues(sum, term, modulus) : add_residues(sum, term, modulus);
  });
}

// `a` in at most n coefficients, which `storage` holds if need be.
ConstLimbs shortened(ConstLimbs a, Words& storage, std::size_t n, Wrap wrap, Limb modulus) {
  if (a.size() <= n) return a;
  storage.assign(a.begin(), a.end());
  if (modulus != kWholeWord) {
    for (Limb& word : storage) word %= modulus;
  }
  wrap_residues(storage, n, wrap, modulus);
  return storage;
}

Words multiply_whole(ConstLimbs a, ConstLimbs b, Limb modulus) {
  Words result = zeros(product_size(a.size(), b.size()));
  if (!result.empty()) multiply_words(result, a, b, modulus);
  return result;
}

Words multiply_wrapped(ConstLimbs a, ConstLimbs b, std::size_t n, Wrap wrap, Limb modulus) {
  check_wrap_size(n);
  std::array<Words, 2> storage;
  a = shortened(a, storage[0], n, wrap, modulus);
  b = shortened(b, storage[1], n, wrap, modulus);
  if (wrap == Wrap::cyclic && product_size(a.size(), b.size()) > n && is_ntt_length(n)) {
    Words result = zeros(n);
    multiply_words_cyclic(result, a, b, modulus);
    return result;
  }
  Words result = multiply_whole(a, b, modulus);
  wrap_residues(result, n, wrap, modulus);
  return result;
}

}  // namespace
}  // namespace bigmul::detail

namespace bigmul::poly {

std::vector<Limb> multiply_mod(std::span<const Limb> a, std::span<const Limb> b, Limb modulus) {
  return detail::multiply_whole(a, b, detail::checked_modulus(modulus));
}

std::vector<Limb> multiply_cyclic_mod(std::span<const Limb> a, std::span<const Limb> b,
                                      std::size_t n, Limb modulus) {
  return detail::multiply_wrapped(a, b, n, detail::Wrap::cyclic, detail::checked_modulus(modulus));
}

std::vector<Limb> multiply_negacyclic_mod(std::span<const Limb> a, std::span<const Limb> b,
                                          std::size_t n, Limb modulus) {
  return detail::multiply_wrapped(a, b, n, detail::Wrap::negacyclic,
                                  detail::checked_modulus(modulus));
}

Limb evaluate_mod(std::span<const Limb> a, Limb x, Limb modulus) {
  const detail::LimbDivisor divisor(detail::checked_modulus(modulus));
  Limb value = 0;
  for (std::size_t i = a.size(); i-- != 0;) {
    const detail::DoubleLimb next = detail::DoubleLimb{value} * x + a[i];  // below B^2
    value = divisor.remainder(std::array{detail::low_limb(next), detail::high_limb(next)});
  }
  return value;
}

std::vector<Limb> multiply_mod_2_64(std::span<const Limb> a, std::span<const Limb> b) {
  return detail::multiply_whole(a, b, detail::kWholeWord);
}

std::vector<Limb> multiply_cyclic_mod_2_64(std::span<const Limb> a, std::span<const Limb> b,
                                           std::size_t n) {
  return detail::multiply_wrapped(a, b, n, detail::Wrap::cyclic, detail::kWholeWord);
}

std::vector<Limb> multiply_negacyclic_mod_2_64(std::span<const Limb> a, std::span<const Limb> b,
                                               std::size_t n) {
  return detail::multiply_wrapped(a, b, n, detail::Wrap::negacyclic, detail::kWholeWord);
}

Limb evaluate_mod_2_64(std::span<const Limb> a, Limb x) {
  Limb value = 0;
  for (std::size_t i = a.size(); i-- != 0;) value = value * x + a[i];
  return value;
}

}  // namespace bigmul::poly

// multiply and square for arrays and spans of fixed extent, whose sizes the compiler checks.
//
// No other header includes this one. With it, a product of the wrong size no longer compiles, and
// the address of `square` or `multiply` can be taken only where its type is given.
#pragma once

#include <bigmul/limbs.hpp>

#include <algorithm>
#include <concepts>
#include <type_traits>
#include <utility>

namespace bigmul {
namespace detail {

template <class Range>
using SpanOf = decltype(std::span(std::declval<Range&>()));

template <class Range>
inline constexpr std::size_t kExtent = SpanOf<Range>::extent;

template <class Range, class Element>
concept FixedLimbs =
    std::convertible_to<Range, std::span<Element>> && SpanOf<Range>::extent != std::dynamic_extent;

// Up to this many limbs of product, the work is done in the caller's own code.
inline constexpr std::size_t kMostInLine = 4;

// Arrays of different sizes are different objects. Only a span can lie within another.
template <class Product, class Operand>
[[gnu::always_inline]] inline bool may_overlap(const Product& product, const Operand& operand) {
  constexpr bool kEitherIsASpan =
      std::is_same_v<Product, SpanOf<Product>> || std::is_same_v<Operand, SpanOf<Operand>>;
  return kEitherIsASpan && overlap(product, operand);
}

// The library repeats the check, and throws. Knowing that, a compiler keeps this out of the way.
[[noreturn, gnu::cold, gnu::noinline]] inline void refuse_overlap(std::span<Limb> product,
                                                                  std::span<const Limb> a,
                                                                  std::span<const Limb> b) {
  multiply_limbs(product, a, b);
  __builtin_trap();
}

}  // namespace detail

// As the multiply of <bigmul/limbs.hpp>. An overlap still throws std::invalid_argument.
template <detail::FixedLimbs<Limb> Product, detail::FixedLimbs<const Limb> A,
          detail::FixedLimbs<const Limb> B>
[[gnu::always_inline]] inline void multiply(Product&& product, A&& a, B&& b) {
  constexpr std::size_t kShort = std::min(detail::kExtent<A>, detail::kExtent<B>);
  constexpr std::size_t kLong = std::max(detail::kExtent<A>, detail::kExtent<B>);
  if constexpr (kShort == 0 || kLong > detail::kDirectSize) {
    detail::multiply_limbs(product, a, b);
  } else if (detail::may_overlap(product, a) || detail::may_overlap(product, b)) {
    detail::refuse_overlap(product, a, b);
  } else {
    constexpr bool kInOrder = detail::kExtent<A> == kShort;
    const Limb* const shorter = kInOrder ? std::data(a) : std::data(b);
    const Limb* const longer = kInOrder ? std::data(b) : std::data(a);
    if constexpr (kShort + kLong <= detail::kMostInLine) {
      detail::product_in_line<kShort, kLong>(std::data(product), shorter, longer);
    } else {
      detail::unchecked_product(kShort, kLong)(std::data(product), shorter, longer);
    }
  }
}

template <detail::FixedLimbs<Limb> Product, detail::FixedLimbs<const Limb> A>
[[gnu::always_inline]] inline void square(Product&& product, A&& a) {
  constexpr std::size_t kSize = detail::kExtent<A>;
  if constexpr (kSize == 0 || kSize > detail::kDirectSize) {
    detail::square_limbs(product, a);
  } else if (detail::may_overlap(product, a)) {
    detail::refuse_overlap(product, a, a);
  } else if constexpr (2 * kSize <= detail::kMostInLine) {
    detail::product_in_line<kSize, kSize>(std::data(product), std::data(a), std::data(a));
  } else {
    detail::unchecked_squares[kSize - 1].load(std::memory_order_relaxed)(std::data(product),
                                                                         std::data(a));
  }
}

template <detail::FixedLimbs<Limb> Product, detail::FixedLimbs<const Limb> A,
          detail::FixedLimbs<const Limb> B>
requires(detail::kExtent<Product> != detail::kExtent<A> + detail::kExtent<B>) void multiply(
    Product&&, A&&, B&&) = delete;  // the product must have the size of both operands

template <detail::FixedLimbs<Limb> Product, detail::FixedLimbs<const Limb> A>
requires(detail::kExtent<Product> != 2 * detail::kExtent<A>) void square(Product&&, A&&) =
    delete;  // the product must have twice the operand's size

}  // namespace bigmul

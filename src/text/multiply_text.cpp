#include <bigmul/text.hpp>

#include "text/product.hpp"

namespace bigmul {

std::string multiply_text(std::string_view a, std::string_view b, int base, Algorithm algorithm) {
  using namespace detail;
  const unsigned radix = checked_base(base);
  const SignedDigits first = checked_number(a, radix, "first operand: ");
  const SignedDigits second = checked_number(b, radix, "second operand: ");
  const TextProduct product(first, second, radix, algorithm);
  std::string text;
  text.reserve(product.size());
  prefer_huge_pages(text.data(), text.capacity());
  text.resize(product.size());
  product.write(text);
  return text;
}

}  // namespace bigmul

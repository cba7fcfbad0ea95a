// An Integer from and to text.
#include <string>

#include "integer/access.hpp"
#include "natural/radix.hpp"
#include "text/syntax.hpp"

namespace bigmul {

using namespace detail;

Integer Integer::parse(std::string_view text, int base) {
  const bool negative = text.starts_with('-');
  std::size_t start = sign_length(text);
  if (base == 0) {
    const std::optional<int> named = prefix_base(text.substr(start));
    if (named) start += 2;
    base = named.value_or(10);
  }
  const unsigned radix = checked_base(base);
  const std::string_view digits = without_leading_zeros(checked_digits(text, start, radix));
  return make_integer_trimmed(limbs_for_digits(digits.size(), radix), negative,
                              [&](Limbs limbs) { from_digits(limbs, digits, radix); });
}

std::string Integer::to_string(int base) const {
  return to_digits(limbs(), is_negative(), checked_base(base));
}

Integer detail::parse_literal(std::string_view text) {
  if (text.find('\'') == std::string_view::npos) return Integer::parse(text, 0);
  std::string plain(text);
  std::erase(plain, '\'');
  return Integer::parse(plain, 0);
}

}  // namespace bigmul

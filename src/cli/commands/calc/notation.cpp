#include "cli/commands/calc/notation.hpp"

#include <bigmul/message.hpp>
#include <bigmul/number_theory.hpp>
#include <cmath>
#include <stdexcept>
#include <utility>
#include <vector>

#include "cli/commands/calc/guarded.hpp"
#include "cli/text/unicode.hpp"
#include "text/syntax.hpp"

namespace bigmul::cli::calc {
namespace {

using guarded::bits;

int checked_base(const Integer& base) {
  if (base < 2 || base > 36) throw std::domain_error("a base is from 2 to 36");
  return base.to<int>();
}

// Not a control, nor a mark that turns or breaks the line, nor something that Unicode lacks.
bool is_shown_as_it_is(char32_t code) {
  const auto within = [&](char32_t least, char32_t most) { return code >= least && code <= most; };
  return within(' ', 0x10ffff) && !within(0x7f, 0x9f) && !within(0x2028, 0x202e) &&
         !within(0x2066, 0x2069) && !within(0xd800, 0xdfff) && code != '\\';
}

// Euclid's algorithm takes the most steps, 1.44 for each bit, on Fibonacci numbers.
double pay_for_terms(const Integer& a, const Integer& b, Budget& budget) {
  const double shorter = std::min(bits(a), bits(b));
  const double terms = 1.45 * shorter + 2;
  budget.expect_values(terms);
  budget.spend(cost::quotient(std::max(bits(a), bits(b)), shorter) + terms * cost::pass(shorter));
  return terms;
}

}  // namespace

std::string paid_digits(const Integer& a, int base, Budget& budget, const char* prefix) {
  budget.spend(cost::conversion(bits(a), base));
  budget.hold(8 * static_cast<std::uint64_t>(bits(a) / std::log2(base)));
  std::string digits = a.to_string(base);
  if (*prefix != '\0') digits.insert(a.is_negative() ? 1 : 0, prefix);
  return digits;
}

std::string show_in_base(Arguments x, Context context) {
  return paid_digits(x[0], checked_base(x[1]), context.budget);
}

Values call_from_base(Arguments x, Context context) {
  const int base = x.size() == 2 ? checked_base(x[1]) : 10;
  const std::string text = to_text(x[0]);
  context.budget.spend(cost::conversion(bits(x[0]), base));
  const bool prefixed = detail::prefix_base(text.substr(detail::sign_length(text), 2)) == base;
  return values(Integer::parse(text, prefixed ? 0 : base));
}

std::string show_text(Arguments x, Context context) {
  constexpr std::uint64_t kLongestEscape = 4;
  context.budget.require_room((1 + kLongestEscape) * bits(x[0]));
  context.budget.spend(32 * cost::pass(bits(x[0])));
  const std::string bytes = to_text(x[0]);
  std::string shown;
  for (std::string_view rest = bytes; !rest.empty();) {
    const auto [code, size] = first_character(rest);
    if (is_shown_as_it_is(code)) {
      shown += rest.substr(0, size);
      rest.remove_prefix(size);
      continue;
    }
    constexpr std::string_view kHexadecimal = "0123456789abcdef";
    const auto byte = static_cast<unsigned char>(rest.front());
    if (byte == '\n' || byte == '\\') {
      shown += byte == '\n' ? "\\n" : "\\\\";
    } else {
      shown.append({'\\', 'x', kHexadecimal[byte / 16], kHexadecimal[byte % 16]});
    }
    rest.remove_prefix(1);
  }
  context.budget.hold(8 * shown.size());
  return shown;
}

Values call_to_bytes(Arguments x, Context context) {
  if (x[0].is_negative()) throw std::domain_error("a negative number has no bytes");
  const std::uint64_t size = x.size() == 2
                                 ? guarded::count(x[1], "the length")
                                 : std::max<std::uint64_t>((x[0].bit_length() + 7) / 8, 1);
  context.budget.expect_values(static_cast<double>(size));
  std::vector<std::byte> bytes(size);
  x[0].to_bytes(bytes, std::endian::big);
  Values list;
  for (const std::byte byte : bytes) list.emplace_back(std::to_integer<unsigned>(byte));
  return list;
}

Values call_from_bytes(Arguments x, Context /*context*/) {
  std::vector<std::byte> bytes;
  for (const Integer& byte : x) {
    if (!byte.fits<std::uint8_t>()) throw std::domain_error("a byte is from 0 to 255");
    bytes.push_back(std::byte{byte.to<std::uint8_t>()});
  }
  return values(Integer::from_bytes(bytes, std::endian::big));
}

Values call_continued_fraction(Arguments x, Context context) {
  pay_for_terms(x[0], x[1], context.budget);
  return continued_fraction(x[0], x[1]);
}

std::string show_convergents(Arguments x, Context context) {
  const double terms = pay_for_terms(x[0], x[1], context.budget);
  context.budget.require_room(terms * (bits(x[0]) + bits(x[1])) / 2);
  std::string shown;
  for (const auto& [numerator, denominator] : convergents(x[0], x[1])) {
    if (!shown.empty()) shown += ' ';
    shown.append(paid_digits(numerator, context.base, context.budget)) += '/';
    shown.append(paid_digits(denominator, context.base, context.budget));
  }
  return shown;
}

// Only two convergents are held at a time.
Values call_last_convergent(Arguments x, Context context) {
  if (x[2] < 1) throw std::domain_error("the bound on the denominator is less than 1");
  context.budget.spend(pay_for_terms(x[0], x[1], context.budget) * cost::pass(bits(x[0])));
  Convergent next = {0, 1};
  Convergent last = {1, 0};
  for (const Integer& term : continued_fraction(x[0], x[1])) {
    next.denominator += term * last.denominator;
    if (next.denominator > x[2]) break;
    next.numerator += term * last.numerator;
    std::swap(next, last);
  }
  return values(std::move(last.numerator), std::move(last.denominator));
}

}  // namespace bigmul::cli::calc

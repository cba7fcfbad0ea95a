// Messages as numbers, the way textbook RSA has them. Nothing is padded or checked.
#pragma once

#include <bigmul/integer.hpp>
#include <bit>
#include <cstddef>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>

namespace bigmul {

// The number whose bytes are those of the text, in whatever encoding: from_text("Hi") is 0x4869.
// Zero bytes at the most significant end leave no trace.
[[nodiscard]] inline Integer from_text(std::string_view text,
                                       std::endian order = std::endian::big) {
  return Integer::from_bytes(std::as_bytes(std::span(text)), order);
}

// The shortest text that gives the number. Throws std::domain_error if it is negative.
[[nodiscard]] inline std::string to_text(const Integer& a, std::endian order = std::endian::big) {
  if (a.is_negative()) throw std::domain_error("a negative number has no text");
  std::string text(static_cast<std::size_t>((a.bit_length() + 7) / 8), '\0');
  a.to_bytes(std::as_writable_bytes(std::span(text)), order);
  return text;
}

}  // namespace bigmul

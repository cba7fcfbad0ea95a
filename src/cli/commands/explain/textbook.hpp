// Each algorithm in its textbook form, on the digits that the reader sees. These are models of the
// library's code, small enough to follow, and they compute every number that they show.
#pragma once

#include <bigmul/integer.hpp>

#include <cstddef>
#include <string>

#include "cli/commands/explain/page.hpp"

namespace bigmul::cli::explain {

// Coefficients are then below 2^18, far within what doubles round correctly.
inline constexpr std::size_t kMostDigits = 128;

struct Problem {
  Integer a;  // both are at least 0, and have at most kMostDigits digits
  Integer b;
  int base;

  [[nodiscard]] std::string written(const Integer& n) const { return n.to_string(base); }

  [[nodiscard]] std::string title(const char* method) const {
    return join(written(a), " * ", written(b), " by ", method, ", in base ", base);
  }
};

// Each returns the product that its steps arrive at.
Integer show_schoolbook(Page& page, const Problem& problem);
Integer show_karatsuba(Page& page, const Problem& problem);
Integer show_fft(Page& page, const Problem& problem);
Integer show_ntt(Page& page, const Problem& problem);

}  // namespace bigmul::cli::explain

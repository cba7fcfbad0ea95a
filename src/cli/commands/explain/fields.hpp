// The lines that the plans of binary and text products have in common.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "cli/commands/explain/page.hpp"
#include "multiply/fft/measured_error.hpp"

namespace bigmul::cli::explain {

// Lines of "label: value", at some depth.
class Fields {
 public:
  explicit Fields(Page& page, std::size_t margin = 0) : page_(page), margin_(margin) {}

  template <class... Parts>
  void add(std::string_view label, const Parts&... value) const {
    constexpr std::size_t kLabelWidth = 16;
    std::string head(label);
    if (!label.empty()) head += ':';
    head.resize(kLabelWidth, ' ');
    page_.line(std::string(margin_, ' '), head, value...);
  }

  [[nodiscard]] Fields indented() const { return Fields(page_, margin_ + 4); }

 private:
  Page& page_;
  std::size_t margin_;
};

std::string_view name_of(Algorithm algorithm);
std::size_t points(const detail::Plan& plan);

void show_algorithm(const Fields& fields, Algorithm algorithm, bool chosen);

// `units` names what a complex point holds two of.
void show_length(const Fields& fields, const detail::Plan& plan, std::string_view units);

// There is an error for each chunk, and at least one.
void show_fft_bound(const Fields& fields, std::span<const detail::FftError> errors);

// A coefficient sums at most `terms` products of digits below 2^digit_bits.
void show_ntt_bound(const Fields& fields, const detail::Plan& plan, std::size_t terms,
                    double digit_bits);

}  // namespace bigmul::cli::explain

// Warnings of what is accepted, but from its spelling was probably meant otherwise.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string_view>

#include "cli/commands/calc/lexer.hpp"
#include "cli/commands/calc/listener.hpp"
#include "cli/commands/calc/steps.hpp"

namespace bigmul::cli::calc {

// Each index is that of one of the line's tokens, other than the end.
class Doubts {
 public:
  Doubts(std::string_view line, std::span<const Token> tokens, std::optional<int> base,
         Listener& listener)
      : line_(line), tokens_(tokens), base_(base), listener_(listener) {}

  // Whether this token, which may also be the end, could be the comma of 1,071.
  [[nodiscard]] bool may_group_digits(std::size_t index) const;

  // Of one call, of one number, and of one statement.
  void check_commas(std::span<const std::size_t> commas, const Function& function) const;
  void check_exponent(std::size_t index) const;
  void check_carets(std::span<const Step> steps) const;

 private:
  [[nodiscard]] bool is_tight(std::size_t index) const;
  [[nodiscard]] bool ends_indian_groups(std::size_t index) const;

  std::string_view line_;
  std::span<const Token> tokens_;
  std::optional<int> base_;
  Listener& listener_;
};

}  // namespace bigmul::cli::calc

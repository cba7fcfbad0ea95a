#include "cli/commands/calc/doubts.hpp"

#include <algorithm>
#include <string>

#include "cli/commands/calc/error.hpp"
#include "cli/text/unicode.hpp"
#include "natural/radix.hpp"
#include "text/syntax.hpp"

namespace bigmul::cli::calc {

// Whether this token, which is not the first, has a neighbour hard against it on either side.
bool Doubts::is_tight(std::size_t index) const {
  const Token& before = tokens_[index - 1];
  return before.offset + before.text.size() == tokens_[index].offset &&
         tokens_[index].offset + 1 == tokens_[index + 1].offset;
}

bool Doubts::may_group_digits(std::size_t index) const {
  if (!tokens_[index].is(",") || !is_tight(index)) return false;
  const Token& before = tokens_[index - 1];
  const Token& after = tokens_[index + 1];
  return is_written_in(before, 10) && before.text.size() <= 3 && is_written_in(after, 10) &&
         (after.text.size() == 3 || (after.text.size() == 2 && ends_indian_groups(index + 2)));
}

// Whether the rest of 1,23,45,678 begins at this token.
bool Doubts::ends_indian_groups(std::size_t index) const {
  constexpr std::size_t kMostGroups = 8;
  for (std::size_t i = index; i < index + 2 * kMostGroups; i += 2) {
    if (!tokens_[i].is(",") || !is_tight(i) || !is_written_in(tokens_[i + 1], 10)) return false;
    if (tokens_[i + 1].text.size() != 2) return tokens_[i + 1].text.size() == 3;
  }
  return false;
}

// gcd(123,456) is plain enough. A leading zero tells otherwise, and so does a space after some of
// the commas only.
void Doubts::check_commas(std::span<const std::size_t> commas, const Function& function) const {
  const bool some_spaced = !std::ranges::all_of(commas, [&](std::size_t comma) {
    return tokens_[comma].offset + 1 == tokens_[comma + 1].offset;
  });
  const bool too_many = commas.size() >= function.most_arguments;
  const bool could_be_fewer = commas.size() >= function.least_arguments;
  for (const std::size_t comma : commas) {
    const std::string_view before = tokens_[comma - 1].text;
    const std::string_view after = tokens_[comma + 1].text;
    if (!may_group_digits(comma)) continue;
    const bool thousands = after.size() == 3 && after.starts_with('0') && base_.value_or(10) == 10;
    if (!too_many && !(some_spaced && could_be_fewer) && !thousands) continue;
    const auto joined = [&](char separator) { return (std::string(before) += separator) += after; };
    return listener_.warn(tokens_[comma].offset,
                          quote(joined(',')) +
                              " was read as two arguments; to group the digits "
                              "of one number, write " +
                              joined('_'));
  }
}

// Where e is a digit, 5e+21 is a sum.
void Doubts::check_exponent(std::size_t index) const {
  const std::string_view text = tokens_[index].text;
  if (base_.value_or(10) <= 0xe || !(tokens_[index + 1].is("+") || tokens_[index + 1].is("-")))
    return;
  if (text.size() < 2 || detail::count_digits(text, 10) + 1 != text.size()) return;
  if (detail::digit_value(text.back()) != 0xe || !is_tight(index + 1)) return;
  if (!is_written_in(tokens_[index + 2], 10)) return;
  listener_.warn(tokens_[index].offset, "'e' is a digit in base " + std::to_string(*base_) +
                                            ", so this was not read as scientific notation");
}

// 0xf0 ^ 0x0f is more often an exclusive or. A power that is reduced has left no such step.
void Doubts::check_carets(std::span<const Step> steps) const {
  const auto has_prefix = [&](const Step& step) {
    const auto* const literal = std::get_if<Literal>(&step.action);
    return literal != nullptr &&
           detail::prefix_base(line_.substr(step.offset)) == literal->numeral.base;
  };
  for (std::size_t i = 2; i < steps.size(); ++i) {
    if (!calls(steps[i], "^") || line_[steps[i].offset] != '^') continue;
    if (!has_prefix(steps[i - 2]) || !has_prefix(steps[i - 1])) continue;
    listener_.warn(steps[i].offset, "'^' was read as a power; an exclusive or is written 'xor'");
  }
}

}  // namespace bigmul::cli::calc

#include "cli/commands/explain/command.hpp"

#include <algorithm>
#include <stdexcept>

#include "cli/commands/explain/plan.hpp"
#include "cli/commands/explain/text_plan.hpp"
#include "cli/commands/explain/textbook.hpp"
#include "cli/commands/mul.hpp"
#include "cli/system/output.hpp"
#include "cli/text/operand.hpp"
#include "text/syntax.hpp"

namespace bigmul::cli {
namespace {

// The most digits for which steps are shown unasked: the tables then have up to 32 rows.
constexpr std::size_t kSmallDigits = 16;

// Whether it has at most so many digits when written in `base`. A long number is not converted.
bool has_at_most(const Numeral& numeral, std::size_t digits, int base) {
  constexpr std::size_t kMostBitsPerDigit = 6;
  return detail::without_leading_zeros(numeral.digits).size() <= kMostBitsPerDigit * digits &&
         abs(numeral.value()) < pow(base, digits);
}

Integer show_working(explain::Page& page, const explain::Problem& problem, Algorithm algorithm) {
  switch (algorithm) {
    case Algorithm::schoolbook:
      return show_schoolbook(page, problem);
    case Algorithm::karatsuba:
      return show_karatsuba(page, problem);
    case Algorithm::ntt:
      return show_ntt(page, problem);
    case Algorithm::automatic:
    case Algorithm::fft:
      break;
  }
  return show_fft(page, problem);
}

void show_steps(explain::Page& page, const Integer& a, const Integer& b, int base,
                Algorithm algorithm) {
  Integer product = show_working(page, {abs(a), abs(b), base}, algorithm);
  if (a.is_negative() != b.is_negative()) product.negate();
  if (product != a * b) throw std::logic_error("the steps do not lead to the product");
  page.line();
  if (a.is_negative() && b.is_negative()) {
    page.line("Both factors are negative, so their signs cancel.");
  } else if (product.is_negative()) {
    page.line("One factor is negative, and so is the product.");
  }
  page.line(a.to_string(base), " * ", b.to_string(base), " = ", product.to_string(base));
}

}  // namespace

void run_explain(const ExplainOptions& options) {
  Output output(options.output);
  const OperandPair operands = read_operands(options.first, options.second, options.base);
  const int base = options.base.value_or(10);
  const auto have_at_most = [&](std::size_t digits) {
    return has_at_most(operands.first, digits, base) && has_at_most(operands.second, digits, base);
  };
  if (options.steps && !have_at_most(explain::kMostDigits)) {
    throw std::invalid_argument("--steps takes operands of up to " +
                                std::to_string(explain::kMostDigits) + " digits");
  }

  explain::Page page;
  if (options.steps || (!options.plan && have_at_most(kSmallDigits))) {
    show_steps(page, operands.first.value(), operands.second.value(), base, options.algorithm);
  } else if (is_binary_product(operands, base)) {
    show_plan(page, operands.first.value(), operands.second.value(), options.algorithm);
  } else {
    const Numeral a = operands.first.in_base(base);
    const Numeral b = operands.second.in_base(base);
    show_text_plan(page, a.digits, b.digits, base, options.algorithm);
  }
  output.write(page.text());
  output.commit();
}

}  // namespace bigmul::cli

// Schoolbook and Karatsuba. All numbers but exponents are written in the problem's base.
#include <algorithm>

#include "cli/commands/explain/textbook.hpp"

namespace bigmul::cli::explain {
namespace {

// a = a1 X + a0 and b = b1 X + b0, where X is base^half.
struct Split {
  explicit Split(const Problem& problem)
      : half((std::max(problem.written(problem.a).size(), problem.written(problem.b).size()) + 1) /
             2),
        unit(pow(problem.base, half)) {
    const auto [a1, a0] = divmod(problem.a, unit);
    const auto [b1, b0] = divmod(problem.b, unit);
    high = {a1, b1, problem.base};
    low = {a0, b0, problem.base};
    sums = {a1 + a0, b1 + b0, problem.base};
  }

  std::size_t half;
  Integer unit;
  Problem high{};
  Problem low{};
  Problem sums{};
};

bool can_split(const Problem& problem) { return std::min(problem.a, problem.b) >= problem.base; }

std::string factors(const Problem& problem) {
  return join(problem.written(problem.a), " * ", problem.written(problem.b));
}

struct Working {
  Integer product;
  std::string lines;
};

// A line for the product, and below it those of its own three, down to `levels` more splits.
Working work_out(const Problem& problem, unsigned levels, const std::string& margin) {
  const auto written = [&](const Integer& n) { return problem.written(n); };
  if (levels == 0 || !can_split(problem)) {
    const Integer product = problem.a * problem.b;
    return {product, join(margin, factors(problem), " = ", written(product), "\n")};
  }
  const Split split(problem);
  const std::string deeper = margin + "   ";
  const Working high = work_out(split.high, levels - 1, deeper);
  const Working low = work_out(split.low, levels - 1, deeper);
  const Working sums = work_out(split.sums, levels - 1, deeper);
  const Integer middle = sums.product - high.product - low.product;
  const Integer product = (high.product * split.unit + middle) * split.unit + low.product;
  return {product,
          join(margin, factors(problem), " = ", written(high.product), " * 10^", 2 * split.half,
               " + (", written(sums.product), " - ", written(high.product), " - ",
               written(low.product), ") * 10^", split.half, " + ", written(low.product), " = ",
               written(product), "\n", high.lines, low.lines, sums.lines)};
}

}  // namespace

Integer show_schoolbook(Page& page, const Problem& problem) {
  const std::string a = problem.written(problem.a);
  const std::string b = problem.written(problem.b);
  page.line(problem.title("the schoolbook method"));

  page.step("Multiply ", a, " by each digit of ", b, ", starting from the right.");
  std::vector<Row> products;
  std::vector<Row> rows;
  Integer sum;
  for (std::size_t place = 0; place < b.size(); ++place) {
    const std::string digit = b.substr(b.size() - 1 - place, 1);
    const Integer row = problem.a * Integer::parse(digit, problem.base);
    products.push_back({join(a, " * ", digit, " ="), problem.written(row)});
    rows.push_back({problem.written(row).append(place, ' ')});
    sum += row * pow(problem.base, place);
  }
  page.table(products);

  page.step("Move each row one place further to the left than the last, and add them up.");
  const std::string total = problem.written(sum);
  const Row rule = {std::string(std::max({total.size(), a.size(), b.size() + 2}), '-')};
  rows.insert(rows.begin(), {Row{a}, Row{join("* ", b)}, rule});
  rows.insert(rows.end(), {rule, Row{total}});
  page.table(rows);
  return sum;
}

Integer show_karatsuba(Page& page, const Problem& problem) {
  constexpr unsigned kInnerLevels = 2;
  const auto written = [&](const Integer& n) { return problem.written(n); };
  page.line(problem.title("Karatsuba's method"));

  const Split split(problem);
  page.step("Split each number at X = ", written(split.unit), ".");
  page.line("   a = a1 X + a0 = ", written(split.high.a), " X + ", written(split.low.a));
  page.line("   b = b1 X + b0 = ", written(split.high.b), " X + ", written(split.low.b));

  page.step("Take three products, where the schoolbook method would take four.");
  const Working high = work_out(split.high, kInnerLevels, "   ");
  const Working low = work_out(split.low, kInnerLevels, "   ");
  const Working sums = work_out(split.sums, kInnerLevels, "   ");
  page.line("   z2 = a1 b1 = ", factors(split.high), " = ", written(high.product));
  page.line("   z0 = a0 b0 = ", factors(split.low), " = ", written(low.product));
  page.line("   s  = (a1 + a0)(b1 + b0) = ", factors(split.sums), " = ", written(sums.product));
  if (can_split(split.high) || can_split(split.low) || can_split(split.sums)) {
    page.line("\n   They are found in the same way, each from the three indented below it:\n");
    std::string lines = join(high.lines, low.lines, sums.lines);
    lines.pop_back();
    page.line(lines);
  }

  page.step("The middle term, a1 b0 + a0 b1, now needs no multiplication.");
  const Integer middle = sums.product - high.product - low.product;
  page.line("   z1 = s - z2 - z0 = ", written(sums.product), " - ", written(high.product), " - ",
            written(low.product), " = ", written(middle));

  page.step("Shift the three terms into place, and add them up.");
  const Integer top = high.product * split.unit * split.unit;
  Integer product = top + middle * split.unit + low.product;
  page.table({{"z2 X^2", written(top)},
              {"z1 X", written(middle * split.unit)},
              {"z0", written(low.product)},
              {"", std::string(written(product).size(), '-')},
              {"", written(product)}});
  return product;
}

}  // namespace bigmul::cli::explain
